package main

import "fmt"

// x86 emits kernels for registers of one class, of which width bytes are used, and elements of size bytes.
type x86 struct {
	*file
	class       string
	width, size int
}

func (x x86) reg(n int) string { return fmt.Sprintf("%s%d", x.class, n) }
func (x x86) letter() string   { return map[int]string{4: "S", 8: "D"}[x.size] }

// ins completes an arithmetic mnemonic: packed or scalar, single or double.
func (x x86) ins(stem string) string {
	if x.width == x.size {
		return stem + "S" + x.letter()
	}
	return stem + "P" + x.letter()
}

func (x x86) move() string {
	if x.width == x.size {
		return x.ins("VMOV")
	}
	return x.ins("VMOVU")
}

func (x x86) broadcast() string {
	switch {
	case x.width == x.size:
		return x.move()
	case x.width == 16 && x.size == 8:
		return "VMOVDDUP"
	}
	return "VBROADCASTS" + x.letter()
}

func (x x86) zero(n int) {
	xor := "VXORPS"
	if x.class == "Z" {
		xor = "VPXORD"
	}
	x.op("%s %s, %[2]s, %[2]s", xor, x.reg(n))
}

func (x x86) end() {
	x.op("VZEROUPPER")
	x.op("RET")
}

func (x x86) tile(family string, rows []int) {
	x.begin(fmt.Sprintf("tile%s%d", family, 8*x.size), "tile")
	x.op("MOVQ p+0(FP), DI")
	for i, field := range []string{"aRow", "aCol", "ldb", "last"} {
		x.op("MOVQ tile_%s(DI), R%d", field, 8+i)
	}
	x.op("MOVQ tile_ldc(DI), R13")
	x.op("XORQ R12, R12")
	x.eachTile(rows, func(field string, value int, target string) {
		x.op("CMPQ tile_%s(DI), $%d", field, value)
		x.op("JEQ %s", target)
	}, x.tileBody)
}

func (x x86) tileBody(name string, mr, nv int) {
	vector := func(base string, v int) string {
		if v == nv-1 {
			return "(" + base + ")(R11*1)"
		}
		return fmt.Sprintf("%d(%s)", v*x.width, base)
	}
	start := func(field, register string) {
		x.op("MOVQ tile_%sStep(DI), %s", field, register)
		x.op("IMULQ R12, %s", register)
		x.op("ADDQ tile_%s(DI), %s", field, register)
	}
	eachOutput := func(visit func(address, register string)) {
		x.op("MOVQ SI, AX")
		grid(mr, nv, func(i, v, n int) {
			if v == 0 && i > 0 {
				x.op("ADDQ R13, AX")
			}
			visit(vector("AX", v), x.reg(n))
		})
	}
	start("a", "AX")
	start("b", "BX")
	start("c", "SI")
	x.op("LEAQ (AX)(R8*2), DX")
	x.op("ADDQ R8, DX")
	x.op("MOVQ tile_k(DI), CX")
	grid(mr, nv, func(_, _, n int) { x.zero(n) })
	x.op("PCALIGN $32")
	x.label(name + "_k")
	left := x.reg(mr * nv)
	grid(mr, nv, func(i, v, n int) {
		if v == 0 {
			x.op("%s %s, %s", x.broadcast(), []string{"(AX)", "(AX)(R8*1)", "(AX)(R8*2)", "(DX)", "(DX)(R8*1)", "(DX)(R8*2)"}[i], left)
		}
		right := vector("BX", v)
		if mr > 1 {
			if i == 0 {
				x.op("%s %s, %s", x.move(), right, x.reg(mr*nv+1+v))
			}
			right = x.reg(mr*nv + 1 + v)
		}
		x.op("%s %s, %s, %s", x.ins("VFMADD231"), right, left, x.reg(n))
	})
	x.op("ADDQ R9, AX")
	if mr > 3 {
		x.op("ADDQ R9, DX")
	}
	x.op("ADDQ R10, BX")
	x.op("DECQ CX")
	x.op("JNE %s_k", name)
	// All of C is read before any is written, since the last vector may overlap the one before it.
	x.op("CMPB tile_add(DI), $0")
	x.op("JEQ %s_store", name)
	eachOutput(func(address, r string) { x.op("%s %s, %s, %[3]s", x.ins("VADD"), address, r) })
	x.label(name + "_store")
	eachOutput(func(address, r string) { x.op("%s %s, %s", x.move(), r, address) })
	x.op("INCQ R12")
	x.op("CMPQ R12, tile_count(DI)")
	x.op("JLT %s", name)
	x.end()
}

func (x x86) dot() {
	x.begin(fmt.Sprintf("dot%d", 8*x.size), "dotArgs")
	x.op("MOVQ p+0(FP), DI")
	x.op("MOVQ dotArgs_x(DI), AX")
	x.op("MOVQ dotArgs_y(DI), BX")
	x.op("MOVQ dotArgs_bytes(DI), CX")
	x.zero(0)
	x.label("loop")
	x.op("%s -32(AX)(CX*1), Y1", x.move())
	x.op("%s -32(BX)(CX*1), Y1, Y0", x.ins("VFMADD231"))
	x.op("SUBQ $32, CX")
	x.op("JNE loop")
	x.op("VEXTRACTF128 $1, Y0, X1")
	x.op("%s X1, X0, X0", x.ins("VADD"))
	for range 8 / x.size {
		x.op("%s X0, X0, X0", x.ins("VHADD"))
	}
	x.op("VMOVSD X0, dotArgs_sum(DI)")
	x.end()
}

// ahead is how far a stencil prefetches, in bytes: about one tile.
const ahead = 16896

func (x x86) stencil() {
	x.begin(fmt.Sprintf("stencil%d", 8*x.size), "stencilArgs")
	x.op("MOVQ p+0(FP), DI")
	streams := []string{"AX", "BX", "DX", "SI", "R8", "R9", "R10", "R11", "R12", "R13"} // in the order of stencilArgs.at
	for i, r := range streams {
		x.op("MOVQ stencilArgs_at+%d(DI), %s", 8*i, r)
	}
	for t := range 3 {
		x.op("%s stencilArgs_scale+%d(DI), Y%d", x.broadcast(), 8*t, 10+t)
	}
	x.op("XORQ R14, R14")
	x.label("row")
	for t := range 3 {
		x.op("MOVQ stencilArgs_perRow+%d(DI), CX", 8*t)
		x.op("%s (CX)(R14*%d), Y%d", x.broadcast(), x.size, 7+t)
		x.op("%s Y%d, Y%d, Y%[3]d", x.ins("VMUL"), 10+t, 7+t)
	}
	x.op("XORQ CX, CX")
	x.op("MOVQ stencilArgs_bytes(DI), R15")
	x.op("PCALIGN $32")
	x.label("column")
	at := func(i int) string { return "(" + streams[i] + ")(CX*1)" }
	// The rows are too short for the processor to see the pattern, so fetch the memory that later tiles will need.
	for _, i := range []int{0, 5, 8} {
		x.op("PREFETCHT1 %d%s", ahead, at(i))
	}
	x.op("%s %s, Y3", x.move(), at(3))
	x.op("%s %s, Y7, Y0", x.ins("VMUL"), at(2))
	x.op("%s Y3, Y0, Y0", x.ins("VMUL"))
	for t := 1; t < 3; t++ {
		x.op("%s %s, Y1", x.move(), at(3*t+2))
		x.op("%s %s, Y1, Y1", x.ins("VSUB"), at(3*t+3))
		x.op("%s %s, Y%d, Y2", x.ins("VMUL"), at(3*t+1), 7+t)
		x.op("%s Y1, Y2, Y0", x.ins("VFMADD231"))
	}
	x.op("%s Y3, %s", x.move(), at(1))
	x.op("%s Y0, %s", x.move(), at(0))
	x.op("ADDQ $32, CX")
	x.op("CMPQ CX, R15")
	x.op("JLT column")
	for i, r := range streams {
		x.op("ADDQ stencilArgs_stride+%d(DI), %s", 8*i, r)
	}
	x.op("INCQ R14")
	x.op("CMPQ R14, stencilArgs_rows(DI)")
	x.op("JLT row")
	x.end()
}
