package main

import "fmt"

// neon emits arm64 kernels for elements of size bytes.
type neon struct {
	*file
	size int
}

func (n neon) reg(i int) string {
	return fmt.Sprintf("V%d.%s", i, map[int]string{4: "S4", 8: "D2"}[n.size])
}

// Vector instructions that Go's assembler has no mnemonic for, by their encodings.
const (
	fadd  = 0x4E20D400
	fsub  = 0x4EA0D400
	fmul  = 0x6E20DC00
	faddp = 0x6E20D400
)

// raw emits dst = a (operation) b.
func (n neon) raw(code, dst, a, b int) {
	name := map[int]string{fadd: "fadd", fsub: "fsub", fmul: "fmul", faddp: "faddp"}[code]
	n.op("WORD $0x%08x // %s v%d, v%d, v%d", code|(n.size/8)<<22|b<<16|a<<5|dst, name, dst, a, b)
}

func (n neon) zero(i int)        { n.op("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", i) }
func (n neon) fma(dst, a, b int) { n.op("VFMLA %s, %s, %s", n.reg(a), n.reg(b), n.reg(dst)) }
func (n neon) dup(base, dst int) { n.op("VLD1R (R%d), [%s]", base, n.reg(dst)) }

func (n neon) tile(rows []int) {
	n.begin(fmt.Sprintf("tileNEON%d", 8*n.size), "tile")
	n.op("MOVD p+0(FP), R0")
	for i, field := range []string{"aRow", "aCol", "ldb", "last", "ldc", "a", "b", "c", "count"} {
		n.op("MOVD tile_%s(R0), R%d", field, 1+i)
	}
	n.eachTile(rows, func(field string, value int, target string) {
		n.op("MOVD tile_%s(R0), R10", field)
		n.op("CMP $%d, R10", value)
		n.op("BEQ %s", target)
	}, n.tileBody)
}

func (n neon) tileBody(name string, mr, nv int) {
	// vector returns the address of vector v of the row at base; the last one goes through R14.
	vector := func(base string, v int) string {
		if v == nv-1 {
			n.op("ADD R4, %s, R14", base)
			return "(R14)"
		}
		return fmt.Sprintf("%d(%s)", 16*v, base)
	}
	eachOutput := func(visit func(address string, register int)) {
		n.op("MOVD R8, R10")
		grid(mr, nv, func(i, v, r int) {
			if v == 0 && i > 0 {
				n.op("ADD R5, R10")
			}
			visit(vector("R10", v), r)
		})
	}
	n.op("MOVD R6, R10")
	n.op("MOVD R7, R11")
	n.op("MOVD tile_k(R0), R12")
	grid(mr, nv, func(_, _, r int) { n.zero(r) })
	n.label(name + "_k")
	for v := range nv {
		n.op("FMOVQ %s, F%d", vector("R11", v), mr*nv+v)
	}
	n.op("MOVD R10, R13")
	grid(mr, nv, func(i, v, r int) {
		if v == 0 {
			n.dup(13, 30+i%2)
			n.op("ADD R1, R13")
		}
		n.fma(r, mr*nv+v, 30+i%2)
	})
	n.op("ADD R2, R10")
	n.op("ADD R3, R11")
	n.op("SUB $1, R12")
	n.op("CBNZ R12, %s_k", name)
	n.op("MOVBU tile_add(R0), R12")
	n.op("CBZ R12, %s_store", name)
	eachOutput(func(address string, r int) {
		n.op("FMOVQ %s, F31", address)
		n.raw(fadd, r, r, 31)
	})
	n.label(name + "_store")
	eachOutput(func(address string, r int) { n.op("FMOVQ F%d, %s", r, address) })
	for i, field := range []string{"a", "b", "c"} {
		n.op("MOVD tile_%sStep(R0), R10", field)
		n.op("ADD R10, R%d", 6+i)
	}
	n.op("SUB $1, R9")
	n.op("CBNZ R9, %s", name)
	n.op("RET")
}

func (n neon) dot() {
	n.begin(fmt.Sprintf("dot%d", 8*n.size), "dotArgs")
	n.op("MOVD p+0(FP), R0")
	n.op("MOVD dotArgs_x(R0), R1")
	n.op("MOVD dotArgs_y(R0), R2")
	n.op("MOVD dotArgs_bytes(R0), R3")
	n.zero(0)
	n.zero(1)
	n.label("loop")
	n.op("VLD1.P 32(R1), [%s, %s]", n.reg(2), n.reg(3))
	n.op("VLD1.P 32(R2), [%s, %s]", n.reg(4), n.reg(5))
	n.fma(0, 2, 4)
	n.fma(1, 3, 5)
	n.op("SUB $32, R3")
	n.op("CBNZ R3, loop")
	n.raw(fadd, 0, 0, 1)
	for range 8 / n.size {
		n.raw(faddp, 0, 0, 0)
	}
	n.op("FMOVD F0, dotArgs_sum(R0)")
	n.op("RET")
}

func (n neon) stencil() {
	n.begin(fmt.Sprintf("stencil%d", 8*n.size), "stencilArgs")
	n.op("MOVD p+0(FP), R0")
	for i := range 10 {
		n.op("MOVD stencilArgs_at+%d(R0), R%d", 8*i, 1+i)
	}
	for t := range 3 {
		n.op("ADD $(stencilArgs_scale+%d), R0, R11", 8*t)
		n.dup(11, 10+t)
		n.op("MOVD stencilArgs_perRow+%d(R0), R%d", 8*t, 19+t)
	}
	n.op("MOVD stencilArgs_rows(R0), R12")
	n.op("MOVD stencilArgs_bytes(R0), R13")
	n.label("row")
	for t := range 3 {
		n.dup(19+t, 7+t)
		n.op("ADD $%d, R%d", n.size, 19+t)
		n.raw(fmul, 7+t, 7+t, 10+t)
	}
	n.op("MOVD R13, R14")
	n.label("column")
	load := func(stream, dst int) { n.op("VLD1.P 16(R%d), [%s]", 1+stream, n.reg(dst)) }
	load(2, 0)
	load(3, 3)
	n.raw(fmul, 0, 0, 7)
	n.raw(fmul, 0, 0, 3)
	for t := 1; t < 3; t++ {
		load(3*t+1, 2)
		load(3*t+2, 1)
		load(3*t+3, 4)
		n.raw(fsub, 1, 1, 4)
		n.raw(fmul, 2, 2, 7+t)
		n.fma(0, 1, 2)
	}
	n.op("VST1.P [%s], 16(R2)", n.reg(3))
	n.op("VST1.P [%s], 16(R1)", n.reg(0))
	n.op("SUB $16, R14")
	n.op("CBNZ R14, column")
	for i := range 10 {
		n.op("MOVD stencilArgs_stride+%d(R0), R11", 8*i)
		n.op("SUB R13, R11")
		n.op("ADD R11, R%d", 1+i)
	}
	n.op("SUB $1, R12")
	n.op("CBNZ R12, row")
	n.op("RET")
}
