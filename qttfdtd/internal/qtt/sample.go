package qtt

import (
	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/fused"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
	"github.com/qttfdtd/lab/qttfdtd/tt"
)

// A sampler reads trains on lattices, at a cost that follows the lattice and not the grid.
type sampler[T dense.Float] struct {
	bits   []Bit
	bounds [4]int // the cores of the nth axis are bounds[n] to bounds[n+1]

	partial                  [][]T // products of cores, kept while consecutive indices share their leading bits
	left, right, sum, values []T
}

func newSampler[T dense.Float](bits []Bit) *sampler[T] {
	s := &sampler[T]{bits: bits, partial: make([][]T, len(bits))}
	n := 0
	for k, b := range bits {
		if k > 0 && b.Axis != bits[k-1].Axis {
			n++
		}
		s.bounds[n+1] = k + 1
	}
	return s
}

func (s *sampler[T]) axis(n int) scheme.Axis { return s.bits[s.bounds[n]].Axis }

func (s *sampler[T]) sample(t *fused.Train[T], at *program.Lattice, out []float64) {
	first, middle, last := at[s.axis(0)], at[s.axis(1)], at[s.axis(2)]
	m, n := len(first), len(last)
	r1, r2 := t.Cores[s.bounds[1]].Left, t.Cores[s.bounds[2]].Left
	s.left, s.right = dense.Grow(s.left, m*r1), dense.Grow(s.right, r2*n)
	s.sum, s.values = dense.Grow(s.sum, max(m, n)*r2), dense.Grow(s.values, m*n)
	s.values[0] = 1
	previous := -1
	for i := range first {
		s.walk(t, 0, &first[i], s.values[:1], &previous, s.left[i*r1:][:r1])
	}
	previous = -1
	for k := range last {
		s.walk(t, 2, &last[k], s.values[:1], &previous, s.sum[k*r2:][:r2])
	}
	dense.Transpose(s.right, s.sum, n, r2)
	strides := [3]int{len(at[1]) * len(at[2]), len(at[2]), 1}
	previous = -1
	for j := range middle {
		s.walk(t, 1, &middle[j], s.left, &previous, s.sum[:m*r2])
		dense.Mul(s.values, s.sum, s.right, m, n, r2)
		for i := range m {
			base, stride := i*strides[s.axis(0)]+j*strides[s.axis(1)], strides[s.axis(2)]
			for k, v := range s.values[i*n:][:n] {
				out[base+k*stride] = t.Scale * float64(v)
			}
		}
	}
}

// walk sets out to the stencil's sum of start times the cores of the nth axis. The last axis is walked from the far end.
func (s *sampler[T]) walk(t *fused.Train[T], n int, stencil *program.Stencil, start []T, previous *int, out []T) {
	clear(out)
	for point, weight := range stencil.Weight {
		if weight == 0 {
			continue
		}
		index, product, known := stencil.Index[point], start, *previous >= 0
		for step := range s.bounds[n+1] - s.bounds[n] {
			k := s.bounds[n] + step
			if n == 2 {
				k = len(s.bits) - 1 - step
			}
			c, bit := &t.Cores[k], index>>s.bits[k].Shift&1
			if known = known && bit == *previous>>s.bits[k].Shift&1; !known {
				s.partial[k] = through(c, bit, product, s.partial[k], n == 2)
			}
			product = s.partial[k]
		}
		*previous = index
		for i, v := range product {
			out[i] += T(weight) * v
		}
	}
}

// through multiplies rows by one matrix of a core, or the matrix by a column, reusing the memory of out.
func through[T dense.Float](c *fused.Core[T], bit int, in, out []T, column bool) []T {
	if column {
		out = dense.Grow(out, c.Left)
		for l := range out {
			out[l] = dense.Dot(in, c.Data[(2*l+bit)*c.Right:])
		}
		return out
	}
	rows := len(in) / c.Left
	out = dense.Grow(out, rows*c.Right)
	dense.Gemm(out, in, c.Data[bit*c.Right:], &dense.Product{
		M: rows, N: c.Right, K: c.Left, ARow: c.Left, ACol: 1, LdB: 2 * c.Right, LdC: c.Right,
	})
	return out
}

func fromTT[T dense.Float](t *tt.Train) fused.Train[T] {
	out := fused.Train[T]{Scale: 1}
	for _, c := range t.Cores() {
		out.Cores = append(out.Cores, fused.Core[T]{Left: c.Left, Mode: c.Mode, Right: c.Right, Data: dense.Convert[T](c.Data)})
	}
	return out
}

func toTT[T dense.Float](t *fused.Train[T]) (*tt.Train, error) {
	cores := make([]tt.Core, len(t.Cores))
	for k, c := range t.Cores {
		cores[k] = tt.Core{Left: c.Left, Mode: c.Mode, Right: c.Right, Data: dense.Convert[float64](c.Data)}
	}
	out, err := tt.New(cores...)
	if err != nil {
		return nil, err
	}
	return out.Scale(t.Scale), nil
}
