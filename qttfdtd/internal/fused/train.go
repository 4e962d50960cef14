// Package fused rounds a sum of operator-times-train terms to given ranks without forming the sum. It is the inner
// loop of the QTT engine: only small matrix products and thin QR factorisations, and no allocation once warm.
package fused

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/qttfdtd/lab/internal/dense"
)

// Core is an array indexed [left][mode][right].
type Core[T dense.Float] struct {
	Left, Mode, Right int
	Data              []T
}

// Resize gives the core a shape and arbitrary content.
func (c *Core[T]) Resize(left, mode, right int) {
	*c = Core[T]{left, mode, right, dense.Grow(c.Data, left*mode*right)}
}

// Train is Scale times a product of cores. Keeping the scale apart holds the cores near one, so that a field can decay
// or grow over hundreds of decades in float32. After a rounding, Scale is the norm.
type Train[T dense.Float] struct {
	Cores []Core[T]
	Scale float64
}

// SetZero makes t the zero train of rank one with the given mode sizes.
func (t *Train[T]) SetZero(modes []int) {
	t.Cores, t.Scale = dense.Grow(t.Cores, len(modes)), 0
	for k, n := range modes {
		t.Cores[k].Resize(1, n, 1)
		clear(t.Cores[k].Data)
		t.Cores[k].Data[0] = 1
	}
}

// Operator is Scale times a product of operator cores, laid out for the sweeps.
type Operator[T dense.Float] struct {
	cores []operatorCore[T]
	Scale float64
}

type form uint8

const (
	identity form = iota
	diagonal
	general
)

type operatorCore[T dense.Float] struct {
	form   form
	rank   [2]int // of the bond through which a sweep in each direction enters
	matrix [2][]T // general: [leave][out][in][enter]; diagonal: [mode][leave][enter]
}

// Identity returns the identity on trains of that many cores.
func Identity[T dense.Float](cores int) *Operator[T] {
	op := &Operator[T]{cores: make([]operatorCore[T], cores), Scale: 1}
	for k := range op.cores {
		op.cores[k].rank = [2]int{1, 1}
	}
	return op
}

// NewOperator prepares an operator from cores indexed [left][out*n + in][right], where n is the train's mode size.
// Cores that are identities or diagonal are recognised, and cost nothing or half.
func NewOperator[T dense.Float](cores []Core[float64]) *Operator[T] {
	op := &Operator[T]{cores: make([]operatorCore[T], len(cores)), Scale: 1}
	for k, c := range cores {
		n := int(math.Round(math.Sqrt(float64(c.Mode))))
		out := &op.cores[k]
		out.form, out.rank = classify(c, n), [2]int{c.Left, c.Right}
		if out.form == identity {
			op.Scale *= c.Data[0]
			continue
		}
		if k == len(cores)-1 { // it carries the units, which may be outside float32's range
			_, exponent := math.Frexp(floats.Norm(c.Data, math.Inf(1)))
			op.Scale = math.Ldexp(op.Scale, exponent)
			c.Data = floats.ScaleTo(make([]float64, len(c.Data)), math.Ldexp(1, -exponent), c.Data)
		}
		for direction := range 2 {
			out.matrix[direction] = arrange[T](c, n, out.form, direction)
		}
	}
	return op
}

func classify(c Core[float64], n int) form {
	largest, offDiagonal, spread := 0.0, 0.0, 0.0
	for e, v := range c.Data {
		largest = max(largest, math.Abs(v))
		if mode := e / c.Right % c.Mode; mode/n != mode%n {
			offDiagonal = max(offDiagonal, math.Abs(v))
		} else {
			spread = max(spread, math.Abs(v-c.Data[0]))
		}
	}
	switch noise := 1e-14 * largest; {
	case offDiagonal > noise:
		return general
	case spread > noise || c.Left*c.Right > 1:
		return diagonal
	}
	return identity
}

func arrange[T dense.Float](c Core[float64], n int, f form, direction int) []T {
	rank := [2]int{c.Left, c.Right}
	enters, leaves, size := rank[direction], rank[1-direction], len(c.Data)
	if f == diagonal {
		size /= n
	}
	matrix := make([]T, size)
	for e, v := range c.Data {
		bond, mode := [2]int{e / c.Right / c.Mode, e % c.Right}, e/c.Right%c.Mode
		enter, leave := bond[direction], bond[1-direction]
		if math.Abs(v) < 1e-25 { // rounding noise that would breed denormals
			continue
		}
		if f == general {
			matrix[(leave*c.Mode+mode)*enters+enter] = T(v)
		} else if mode/n == mode%n {
			matrix[(mode/n*leaves+leave)*enters+enter] = T(v)
		}
	}
	return matrix
}

// Term is Weight times Operator applied to Train.
type Term[T dense.Float] struct {
	Weight   float64
	Operator *Operator[T]
	Train    *Train[T]
}

func (t Term[T]) scale() float64 { return t.Weight * t.Operator.Scale * t.Train.Scale }
