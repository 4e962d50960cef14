package qtt

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
	"github.com/qttfdtd/lab/qttfdtd/tt"
)

// lossless is the tolerance at which a map loses nothing that its Gram matrices can see.
const lossless = 1e-7

// Limits on the runs of a map, each of which is evaluated.
const (
	maxRuns   = 4096
	maxValues = 1<<31 - 1
)

// ErrTooDetailed means that a map would take hours to compress.
var ErrTooDetailed = errors.New("the materials are too detailed to compress")

// A mapBuilder compresses a material map, holding one plane of it at a time. It reads every run, so unlike cross
// interpolation it cannot miss a small feature. Axes are numbered in the order of the train.
type mapBuilder struct {
	m         *program.Map
	grid      scheme.Grid
	order     Order
	breaks    [3][]int
	roots     [3][]float64 // the square root of each run's length
	low, high float64      // the range of the map
}

// compressMap returns a map as a train, within tolerance of its norm and within the limits that keep a run stable.
func compressMap(m *program.Map, g scheme.Grid, order Order, tolerance float64) (*tt.Train, error) {
	b := mapBuilder{m: m, grid: g, order: order}
	for n, a := range order.Axes {
		b.breaks[n] = m.Breaks[a]
		for r := range len(m.Breaks[a]) - 1 {
			b.roots[n] = append(b.roots[n], math.Sqrt(float64(m.Breaks[a][r+1]-m.Breaks[a][r])))
		}
	}
	if n := [3]int{len(b.roots[0]), len(b.roots[1]), len(b.roots[2])}; max(n[0], n[2]) > maxRuns || n[0]*n[1]*n[2] > maxValues {
		return nil, fmt.Errorf("%w: they change over %d x %d x %d cells, and the limits are %d along a side and 2^31 in all; "+
			"use larger cells, or boxes in place of large curved shapes", ErrTooDetailed, n[0], n[1], n[2], maxRuns)
	}
	first, last, err := b.bases()
	if err != nil {
		return nil, err
	}
	for tolerance = max(tolerance, lossless); ; tolerance = max(tolerance/4, lossless) {
		t, err := b.project(first.leading(tolerance/3), last.leading(tolerance/3), tolerance)
		if err != nil || tolerance == lossless || b.respectsLimits(t) {
			return t, err
		}
	}
}

// plane writes the map on one run of the middle axis, weighted so that its norm is that of the samples in a plane.
func (b *mapBuilder) plane(run int, out []float64) {
	var at [3]int
	axes := b.order.Axes
	at[axes[1]] = b.breaks[1][run]
	for i, wi := range b.roots[0] {
		at[axes[0]] = b.breaks[0][i]
		for k, wk := range b.roots[2] {
			at[axes[2]] = b.breaks[2][k]
			v := b.m.At(at[0], at[1], at[2])
			b.low, b.high = min(b.low, v), max(b.high, v)
			out[i*len(b.roots[2])+k] = v * wi * wk
		}
	}
}

// A spectrum holds the eigenvectors of a Gram matrix, by increasing eigenvalue.
type spectrum struct {
	vectors mat.Dense
	values  []float64
}

// bases returns the singular vectors of the map along the first and the last axis.
func (b *mapBuilder) bases() (first, last *spectrum, err error) {
	m, n := len(b.roots[0]), len(b.roots[2])
	plane, flipped, left, right := make([]float64, m*n), make([]float64, m*n), make([]float64, m*m), make([]float64, n*n)
	for run, w := range b.roots[1] {
		b.plane(run, plane)
		floats.Scale(w, plane)
		dense.Transpose(flipped, plane, m, n)
		dense.Gemm(left, plane, flipped, &dense.Product{M: m, N: m, K: n, ARow: n, ACol: 1, LdB: m, LdC: m, Add: true})
		dense.Gemm(right, flipped, plane, &dense.Product{M: n, N: n, K: m, ARow: m, ACol: 1, LdB: n, LdC: n, Add: true})
	}
	if size := b.high - b.low; math.IsNaN(size) || math.IsInf(size, 0) {
		return nil, nil, fmt.Errorf("%s is NaN or infinite somewhere", b.m.Name)
	}
	diagonalise := func(gram []float64, n int) *spectrum {
		var eigen mat.EigenSym
		if !eigen.Factorize(mat.NewSymDense(n, gram), true) {
			err = errors.New("the eigendecomposition of a material map did not converge")
			return nil
		}
		s := &spectrum{values: eigen.Values(nil)}
		eigen.VectorsTo(&s.vectors)
		return s
	}
	first, last = diagonalise(left, m), diagonalise(right, n)
	return first, last, err
}

// leading returns the fewest vectors that hold all but that fraction of the norm.
func (s *spectrum) leading(tolerance float64) *mat.Dense {
	n, dropped, allowed := len(s.values), 0, tolerance*tolerance*floats.Sum(s.values)
	for ; dropped < n-1 && s.values[dropped] <= allowed; dropped++ {
		allowed -= max(s.values[dropped], 0)
	}
	return mat.DenseCopyOf(s.vectors.Slice(0, n, dropped, n))
}

// project builds the train of three cores on the two bases, and splits them into bits.
func (b *mapBuilder) project(first, last *mat.Dense, tolerance float64) (*tt.Train, error) {
	m, r := first.Dims()
	n, s := last.Dims()
	var cores [3]tt.Core
	for i, rank := range [3][2]int{{1, r}, {r, s}, {s, 1}} {
		size := 1 << bitsOf(b.grid, b.order.Axes[i])
		cores[i] = tt.Core{Left: rank[0], Mode: size, Right: rank[1], Data: make([]float64, rank[0]*size*rank[1])}
	}
	// spread writes a matrix, times a factor, at every sample of a run.
	spread := func(axis, run int, matrix []float64, factor float64) {
		c := cores[axis]
		for i := b.breaks[axis][run]; i < b.breaks[axis][run+1]; i++ {
			at := i
			if axis == 0 && b.order.Folded {
				at = int(bits.Reverse64(uint64(i)) >> (64 - bitsOf(b.grid, b.order.Axes[0])))
			}
			for l := range c.Left {
				floats.ScaleTo(c.Data[(l*c.Mode+at)*c.Right:][:c.Right], factor, matrix[l*c.Right:][:c.Right])
			}
		}
	}
	for run, w := range b.roots[0] {
		spread(0, run, first.RawRowView(run), 1/w)
	}
	for run, w := range b.roots[2] {
		spread(2, run, last.RawRowView(run), 1/w)
	}
	plane, half, small := make([]float64, m*n), make([]float64, m*s), make([]float64, r*s)
	for run := range b.roots[1] {
		b.plane(run, plane)
		dense.Mul(half, plane, last.RawMatrix().Data, m, s, n)
		dense.MulT(small, first.RawMatrix().Data, half, r, s, m)
		spread(1, run, small, 1)
	}
	t, err := tt.New(cores[:]...)
	if err != nil {
		return nil, err
	}
	if tolerance == lossless {
		tolerance = 1e-12
	}
	return t.Quantize(tt.Truncation{Tolerance: 0.85 * tolerance})
}

// respectsLimits checks the compressed map at the start of every run.
func (b *mapBuilder) respectsLimits(t *tt.Train) bool {
	slack := 1e-3 * (b.high - b.low)
	low, high := b.low-slack, math.Inf(1)
	if b.m.Contrast {
		low, high = (b.low-1)/2-1e-6, b.high+(1/b.grid.Courant()-1)*(1+b.high)+1e-6
	}
	var at program.Lattice
	for n, a := range b.order.Axes {
		for run := range b.roots[n] {
			at[a] = append(at[a], program.Stencil{Index: [4]int{b.breaks[n][run]}, Weight: [4]float64{1}})
		}
	}
	middle, train := b.order.Axes[1], fromTT[float64](t)
	planes, reader := at[middle], newSampler[float64](b.order.Bits(b.grid))
	values := make([]float64, 8*len(b.roots[0])*len(b.roots[2]))
	for from := 0; from < len(planes); from += 8 {
		at[middle] = planes[from:min(from+8, len(planes))]
		reader.sample(&train, &at, values)
		if got := values[:at.Size()]; floats.Min(got) < low || floats.Max(got) > high {
			return false
		}
	}
	return true
}
