package dense

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func random[T Float](n int, seed Random) []T {
	x := make([]T, n)
	Fill(x, 1, &seed)
	return x
}

func epsilon[T Float]() float64 { return map[int]float64{4: 1.2e-7, 8: 2.3e-16}[Size[T]()] }

// everyKernel runs both precisions with each suffix of the families, which ends with the Go twins.
func everyKernel(t *testing.T, single, double func(*testing.T)) {
	all := families
	defer func() { families = all }()
	for i := range len(all) + 1 {
		families = all[i:]
		t.Run(fmt.Sprint(Kernels(), i, "/float32"), single)
		t.Run(fmt.Sprint(Kernels(), i, "/float64"), double)
	}
}

func TestGemm(t *testing.T) { everyKernel(t, testGemm[float32], testGemm[float64]) }

func testGemm[T Float](t *testing.T) {
	for m := 1; m <= 13; m++ {
		for n := 1; n <= 140; n++ {
			k, variant := 1+(m+n)%7, m*3+n/3
			p := Product{M: m, N: n, K: k, ARow: k + 1, ACol: 1, LdB: n + 3, LdC: n + 2, Add: n%2 == m%2}
			if variant&1 != 0 {
				p.ARow, p.ACol = 1, m+2
			}
			if variant&2 != 0 {
				p.Batch, p.BStep, p.CStep = 2, k*p.LdB+1, m*p.LdC+1
			}
			a, b, c := random[T]((m+2)*(k+1), 1), random[T](2*k*p.LdB+1, 2), random[T](2*m*p.LdC+1, 3)
			want := Convert[float64](c)
			for batch := range max(1, p.Batch) {
				for e := range m * n {
					out := &want[batch*p.CStep+e/n*p.LdC+e%n]
					if !p.Add {
						*out = 0
					}
					for q := range k {
						*out += float64(a[e/n*p.ARow+q*p.ACol]) * float64(b[batch*p.BStep+q*p.LdB+e%n])
					}
				}
			}
			Gemm(c, a, b, &p)
			for i := range c {
				if !(math.Abs(float64(c[i])-want[i]) < 20*epsilon[T]()) {
					t.Fatalf("%+v: element %d is %g, want %g", p, i, c[i], want[i])
				}
			}
		}
	}
}

func TestOrthonormalize(t *testing.T) {
	everyKernel(t, testOrthonormalize[float32], testOrthonormalize[float64])
}

func testOrthonormalize[T Float](t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.IntRange(1, 70).Draw(t, "m")
		n := rapid.IntRange(1, m).Draw(t, "n")
		rank := rapid.IntRange(0, n).Draw(t, "rank")
		seed := Random(rapid.Uint64().Draw(t, "seed"))
		y := make([]T, n*m)
		if rank > 0 {
			right := random[T](rank*m, seed+99)
			for i := range right {
				right[i] *= T(math.Pow(0.5, float64(i/m)))
			}
			Mul(y, random[T](n*rank, seed), right, n, m, rank)
		}
		original, q, gram, limit := slices.Clone(y), make([]T, m*n), make([]T, n*n), 200*epsilon[T]()
		Orthonormalize(y, q, n, m, make([]float64, n), make([]T, n), &seed)
		Mul(gram, y, q, n, n, m)
		for i, v := range gram {
			if i/n == i%n {
				v--
			}
			if !(math.Abs(float64(v)) < limit) {
				t.Fatalf("Q'Q - I has %g at %d", v, i)
			}
		}
		back := make([]T, n*m)
		Mul(gram, original, q, n, n, m)
		Mul(back, gram, y, n, m, n)
		for i := range back {
			if !(math.Abs(float64(back[i]-original[i])) < limit) {
				t.Fatalf("the basis misses element %d: %g, want %g", i, back[i], original[i])
			}
		}
	})
}

func TestStencil(t *testing.T) { everyKernel(t, testStencil[float32], testStencil[float64]) }

func testStencil[T Float](t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, columns := rapid.IntRange(1, 5).Draw(t, "rows"), Lanes*rapid.IntRange(1, 4).Draw(t, "vectors")
		seed := Random(rapid.Uint64().Draw(t, "seed"))
		view := func(stride int) Rows[T] {
			seed++
			return Rows[T]{random[T](rows*stride+columns, seed), stride}
		}
		var terms [3]StencilTerm[T]
		for i := range terms {
			terms[i] = StencilTerm[T]{T(i) - 0.5, view(1).Data, view(i * columns), view(columns + i), view(columns + 5)}
		}
		out, saved := terms[0].Plus, view(columns)
		old, want := slices.Clone(out.Data), slices.Clone(out.Data)
		for e := range rows * columns {
			at := func(r Rows[T]) T { return r.Data[e/columns*r.Stride+e%columns] }
			want[e] = 0
			for i, term := range terms {
				want[e] += term.Scale * term.PerRow[e/columns] * at(term.Weight) * (at(term.Plus) - T(min(i, 1))*at(term.Minus))
			}
		}
		s := NewStencil(out, saved, terms, rows, columns)
		s.Run()
		for i := range want {
			if !(math.Abs(float64(out.Data[i]-want[i])) < 20*epsilon[T]()) {
				t.Fatalf("element %d is %g, want %g", i, out.Data[i], want[i])
			}
		}
		if !slices.Equal(saved.Data[:rows*columns], old[:rows*columns]) {
			t.Fatal("the old values were not saved")
		}
	})
}

func BenchmarkOrthonormalize(b *testing.B) {
	const n, m = 50, 100
	source, y, q := random[float32](n*m, 1), make([]float32, n*m), make([]float32, n*m)
	lengths, work, seed := make([]float64, n), make([]float32, n), Random(1)
	for b.Loop() {
		copy(y, source)
		Orthonormalize(y, q, n, m, lengths, work, &seed)
	}
}

func BenchmarkGemm(b *testing.B) {
	for _, s := range [][3]int{{50, 150, 50}, {150, 50, 100}, {50, 100, 150}, {48, 96, 96}} {
		m, n, k := s[0], s[1], s[2]
		x, y, z := random[float32](m*k, 1), random[float32](k*n, 2), make([]float32, m*n)
		b.Run(fmt.Sprint(s), func(b *testing.B) {
			for b.Loop() {
				Mul(z, x, y, m, n, k)
			}
			b.ReportMetric(float64(2*m*n*k*b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
		})
	}
}
