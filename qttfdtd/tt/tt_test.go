package tt_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/qttfdtd/lab/qttfdtd/tt"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func drawModes(t *rapid.T) []int { return rapid.SliceOfN(rapid.IntRange(1, 3), 1, 5).Draw(t, "modes") }

// drawTrain returns a random, zero or rank-deficient train.
func drawTrain(t *rapid.T, modes []int) *tt.Train {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	kind := rapid.SampledFrom([]string{"full", "full", "zero", "deficient"}).Draw(t, "kind")
	cores, left := make([]tt.Core, len(modes)), 1
	for k, n := range modes {
		right := 1
		if k < len(modes)-1 {
			right = rapid.IntRange(1, 5).Draw(t, "rank")
		}
		data := make([]float64, left*n*right)
		for i := range data {
			switch {
			case kind == "deficient" && i%right > 0:
				data[i] = data[i-1]
			case kind != "zero" || k != len(modes)/2:
				data[i] = random.Float64()*2 - 1
			}
		}
		cores[k], left = tt.Core{Left: left, Mode: n, Right: right, Data: data}, right
	}
	return must(tt.New(cores...))
}

func drawOperator(t *rapid.T, modes []int) *tt.Operator {
	if rapid.Bool().Draw(t, "diagonal") {
		return tt.Diagonal(drawTrain(t, modes))
	}
	squares := slices.Clone(modes)
	for k := range squares {
		squares[k] *= squares[k]
	}
	return must(tt.NewOperator(drawTrain(t, squares)))
}

func digits(e int, modes []int) []int {
	index := make([]int, len(modes))
	for k := len(modes) - 1; k >= 0; k-- {
		index[k], e = e%modes[k], e/modes[k]
	}
	return index
}

// element multiplies out one element from the definition.
func element(cores []tt.Core, index []int) float64 {
	v := []float64{1}
	for k, c := range cores {
		next := make([]float64, c.Right)
		for e := range c.Left * c.Right {
			next[e%c.Right] += v[e/c.Right] * c.Data[(e/c.Right*c.Mode+index[k])*c.Right+e%c.Right]
		}
		v = next
	}
	return v[0]
}

func elements(x *tt.Train) []float64 {
	n, cores := 1, x.Cores()
	for _, m := range x.Modes() {
		n *= m
	}
	out := make([]float64, n)
	for e := range out {
		out[e] = element(cores, digits(e, x.Modes()))
	}
	return out
}

func applied(op *tt.Operator, x []float64) []float64 {
	out, cores, modes := make([]float64, len(x)), op.Train().Cores(), op.Modes()
	for i := range out {
		for j, v := range x {
			index := digits(i, modes)
			for k, d := range digits(j, modes) {
				index[k] = index[k]*modes[k] + d
			}
			out[i] += element(cores, index) * v
		}
	}
	return out
}

func near(t interface{ Fatalf(string, ...any) }, what string, got, want []float64, tolerance float64) {
	if d := floats.Distance(got, want, 2); !(d <= tolerance*(1+floats.Norm(want, 2))) {
		t.Fatalf("%s is off by %g", what, d)
	}
}

func TestAlgebra(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		modes := drawModes(t)
		x, y, op := drawTrain(t, modes), drawTrain(t, modes), drawOperator(t, modes)
		a, b := elements(x), elements(y)
		scratch := make([]float64, len(a))
		near(t, "Dense", must(x.Dense()), a, 1e-13)
		near(t, "Add", elements(must(x.Add(y.Scale(-2)))), floats.AddScaledTo(scratch, a, -2, b), 1e-13)
		near(t, "Hadamard", elements(must(x.Hadamard(y))), floats.MulTo(scratch, a, b), 1e-13)
		near(t, "Dot, Norm", []float64{must(x.Dot(y)), x.Norm()}, []float64{floats.Dot(a, b), floats.Norm(a, 2)}, 1e-13)
		near(t, "Apply", elements(must(op.Apply(x))), applied(op, a), 1e-13)
		near(t, "Mul", elements(must(must(op.Mul(tt.Diagonal(y))).Apply(x))), applied(op, floats.MulTo(scratch, a, b)), 1e-12)
		near(t, "Transpose", []float64{must(must(op.Transpose().Apply(y)).Dot(x))}, []float64{floats.Dot(b, applied(op, a))}, 1e-12)

		index := digits(rapid.IntRange(0, len(a)-1).Draw(t, "element"), modes)
		near(t, "At", []float64{must(x.At(index...))}, []float64{element(x.Cores(), index)}, 1e-13)
		free := rapid.IntRange(0, len(modes)-1).Draw(t, "free")
		var line []float64
		for index[free] = 0; index[free] < modes[free]; index[free]++ {
			line = append(line, element(x.Cores(), index))
		}
		index[free] = tt.Free
		near(t, "Slice", elements(must(x.Slice(index...))), line, 1e-13)

		regauged := must(tt.FromDense(a, modes, tt.Truncation{}))
		if d := must(x.Add(regauged.Scale(-1))).Norm(); !(d < 1e-13*(1+x.Norm())) {
			t.Fatalf("x - x has norm %g", d)
		}
	})
}

func TestRoundSum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		modes := drawModes(t)
		x, y, op := drawTrain(t, modes), drawTrain(t, modes), drawOperator(t, modes)
		want := applied(op, elements(x))
		floats.Add(want, elements(y))
		rank := rapid.IntRange(1, 4).Draw(t, "limit")
		best := floats.Distance(elements(must(tt.FromDense(want, modes, tt.Truncation{MaxRank: rank}))), want, 2)
		for algorithm, noise := range map[tt.Algorithm]float64{tt.SVD: 1e-12, tt.DensityMatrix: 1e-6, tt.Fused: 1e-11} {
			round := func(tr tt.Truncation) tt.Rounded {
				return must(tt.RoundSum(tt.Rounding{Algorithm: algorithm, Truncation: tr}, tt.Term{Operator: op, Train: x}, tt.Term{Train: y}))
			}
			near(t, fmt.Sprint("lossless ", algorithm), elements(round(tt.Truncation{MaxRank: 99}).Train), want, noise)
			near(t, fmt.Sprint("tolerance ", algorithm), elements(round(tt.Truncation{MaxRank: 99, Tolerance: 0.2}).Train), want, 0.2)
			r, norm := round(tt.Truncation{MaxRank: rank}), floats.Norm(want, 2)
			miss := floats.Distance(elements(r.Train), want, 2)
			if r.MaxRank() > rank || !(miss <= 2*best+noise*(1+norm)) {
				t.Fatalf("algorithm %d: rank %d and error %g, against %d and %g by TT-SVD", algorithm, r.MaxRank(), miss, rank, best)
			}
			if bound := floats.Norm(r.Discarded, 2) * norm; algorithm == tt.SVD && miss > bound+noise*(1+norm) {
				t.Fatalf("the error %g exceeds the reported %g", miss, bound)
			}
		}
	})
}

func TestZeroStaysAtRankOne(t *testing.T) {
	zero := must(tt.Quantize(make([]float64, 64), tt.Truncation{}))
	ramp := must(tt.Quantize(floats.Span(make([]float64, 64), 0, 1), tt.Truncation{}))
	if r := must(ramp.Add(zero)).MaxRank(); r != 2 {
		t.Errorf("a ramp plus zero has rank %d, want 2", r)
	}
	for _, algorithm := range []tt.Algorithm{tt.SVD, tt.DensityMatrix, tt.Fused} {
		r := must(must(zero.Hadamard(ramp)).Round(tt.Rounding{Algorithm: algorithm, Truncation: tt.Truncation{MaxRank: 5}}))
		if r.MaxRank() != 1 || r.Norm() != 0 {
			t.Errorf("algorithm %d: rank %d, norm %g", algorithm, r.MaxRank(), r.Norm())
		}
	}
}

func TestScalesStayApart(t *testing.T) {
	big, small := tt.Core{Left: 1, Mode: 2, Right: 1, Data: []float64{3e200, 4e200}}, tt.Core{Left: 1, Mode: 2, Right: 1, Data: []float64{3e-200, 4e-200}}
	x := must(tt.New(big, big, small, small))
	near(t, "Norm, Dot", []float64{x.Norm(), must(x.Dot(x))}, []float64{625, 625 * 625}, 1e-13)
	for _, algorithm := range []tt.Algorithm{tt.SVD, tt.DensityMatrix, tt.Fused} {
		r := must(x.Round(tt.Rounding{Algorithm: algorithm, Truncation: tt.Truncation{MaxRank: 2}}))
		near(t, "the rounded norm", []float64{r.Norm()}, []float64{625}, 1e-13)
	}
}

func TestQuantizeTrain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := drawTrain(t, rapid.SliceOfN(rapid.SampledFrom([]int{2, 4, 8}), 1, 3).Draw(t, "modes"))
		near(t, "Quantize", elements(must(x.Quantize(tt.Truncation{}))), elements(x), 1e-13)
	})
}

func TestDifference(t *testing.T) {
	for bits := 1; bits <= 5; bits++ {
		n := 1 << bits
		x := make([]float64, n)
		for i := range x {
			x[i] = math.Cos(float64(i * i))
		}
		for _, c := range []struct {
			low, high tt.End
			rank      int
			nodes     []float64
		}{
			{tt.PMC, tt.PEC, 2, append(slices.Clone(x), 0)},
			{tt.PEC, tt.PMC, 2, append([]float64{0}, x...)},
			{tt.Periodic, tt.Periodic, 2, append(slices.Clone(x), x[0])},
			{tt.PEC, tt.PEC, 3, slices.Concat([]float64{0}, x[1:], []float64{0})},
			{tt.PMC, tt.PMC, 3, append(slices.Clone(x), x[n-1])},
		} {
			d := must(tt.Difference(bits, c.low, c.high))
			near(t, fmt.Sprint(bits, c.low, c.high), applied(d, x), floats.SubTo(make([]float64, n), c.nodes[1:], c.nodes[:n]), 1e-15)
			if d.Train().MaxRank() > c.rank {
				t.Errorf("ends %d, %d: ranks %v exceed %d", c.low, c.high, d.Ranks(), c.rank)
			}
		}
	}
}

func TestCross(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := drawTrain(t, drawModes(t))
		cores := x.Cores()
		got := must(tt.Cross(func(i []int) float64 { return element(cores, i) }, x.Modes(), tt.Truncation{}))
		near(t, "Cross", elements(got), elements(x), 1e-10)
	})
}

func TestCrossFindsASeededSpeck(t *testing.T) {
	modes := slices.Repeat([]int{2}, 30)
	f := func(bits []int) float64 {
		i := 0
		for _, b := range bits {
			i = 2*i + b
		}
		if i >= 123456789 && i < 123456792 {
			return 5
		}
		return math.Sin(float64(i) * 1e-8)
	}
	x := must(tt.Cross(f, modes, tt.Truncation{Tolerance: 1e-9}, digits(123456790, modes)))
	for i := 123456780; i < 123456800; i++ {
		near(t, fmt.Sprint("element ", i), []float64{must(x.At(digits(i, modes)...))}, []float64{f(digits(i, modes))}, 1e-8)
	}
	if _, err := tt.Cross(f, modes, tt.Truncation{MaxRank: 1}); !errors.Is(err, tt.ErrNotConverged) {
		t.Errorf("a sine at rank one gave %v", err)
	}
}

func TestBadInput(t *testing.T) {
	x, y := must(tt.Quantize([]float64{1, 2}, tt.Truncation{})), must(tt.Quantize([]float64{1, 2, 3, 4}, tt.Truncation{}))
	second := func(_ any, err error) error { return err }
	for i, err := range []error{
		second(tt.New()), second(tt.New(tt.Core{Left: 1, Mode: 2, Right: 2, Data: make([]float64, 4)})),
		second(tt.Quantize(make([]float64, 3), tt.Truncation{})), second(tt.Quantize([]float64{1, math.NaN()}, tt.Truncation{})),
		second(x.Add(y)), second(x.Dot(y)), second(x.At(2)), second(tt.Diagonal(x).Apply(y)), second(tt.NewOperator(x)),
		second(x.Round(tt.Rounding{Algorithm: tt.Fused})), second(tt.RoundSum(tt.Rounding{})), second(tt.Difference(3, tt.PEC, tt.Periodic)),
		second(tt.Cross(func([]int) float64 { return math.NaN() }, []int{2, 2}, tt.Truncation{})),
	} {
		if err == nil {
			t.Errorf("case %d was accepted", i)
		}
	}
}
