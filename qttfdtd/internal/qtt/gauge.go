package qtt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/tt"
)

// Coefficients are held in an interpolating gauge, in which each bond's basis is a choice among the train's own blocks.
// A coefficient that is one throughout the domain is then a product of exact ones there, in float32 too. In an
// orthogonal gauge it would be off by 1e-7, with the same sign in every step: a slow gain or loss.

// interpolate picks rows of a matrix until every other row is a combination of them to within limit. It returns the
// weights (rows by picked) and the picked rows. Constant rows are picked first, and so stay exact.
func interpolate(data []float64, rows int, limit float64) (weights, picked []float64, rank int) {
	width := len(data) / rows
	rest := slices.Clone(data)
	row := func(m []float64, i int) []float64 { return m[i*width:][:width] }
	var columns [][]float64
	for len(columns) < min(rows, width) {
		best, longest := 0, 0.0
		for i := range rows {
			length := floats.Norm(row(rest, i), 2)
			if original := row(data, i); len(columns) == 0 && length > limit && slices.Min(original) == slices.Max(original) {
				length *= 100
			}
			if length > longest {
				best, longest = i, length
			}
		}
		if longest <= limit && len(columns) > 0 {
			break
		}
		pivot, column := slices.Clone(row(rest, best)), make([]float64, rows)
		for i, square := 0, floats.Dot(pivot, pivot); i < rows && square > 0; i++ {
			column[i] = floats.Dot(row(rest, i), pivot) / square
			floats.AddScaled(row(rest, i), -column[i], pivot)
		}
		for _, earlier := range columns {
			floats.AddScaled(earlier, -earlier[best], column)
		}
		columns, picked = append(columns, column), append(picked, row(data, best)...)
	}
	weights = make([]float64, rows*len(columns))
	dense.Transpose(weights, slices.Concat(columns...), len(columns), rows)
	return weights, picked, len(columns)
}

// quantize returns the cores of a profile of 2^bits values, each within about tolerance times the largest.
func quantize(values []float64, tolerance float64) (cores []tt.Core) {
	rank, limit := 1, tolerance*floats.Norm(values, math.Inf(1))
	for len(values) > 2*rank {
		core := tt.Core{Left: rank, Mode: 2}
		core.Data, values, rank = interpolate(values, 2*rank, limit*math.Sqrt(float64(len(values)/(2*rank))))
		core.Right = rank
		cores = append(cores, core)
	}
	return append(cores, tt.Core{Left: rank, Mode: 2, Right: 1, Data: values})
}

// compact removes a train's redundant ranks and puts it in the interpolating gauge.
func compact(t *tt.Train) (*tt.Train, error) {
	mirror, err := tt.New(reversed(t.Cores())...)
	if err != nil {
		return nil, err
	}
	rounded, err := mirror.Round(tt.Rounding{Truncation: tt.Truncation{Tolerance: 1e-12}})
	if err != nil {
		return nil, err
	}
	cores := reversed(rounded.Cores()) // with orthonormal rows, so a core's rows have the lengths of the blocks
	for k := range len(cores) - 1 {
		c, next := &cores[k], &cores[k+1]
		weights, picked, rank := interpolate(c.Data, c.Left*c.Mode, 0)
		product := make([]float64, rank*next.Mode*next.Right)
		dense.Mul(product, picked, next.Data, rank, next.Mode*next.Right, next.Left)
		c.Data, c.Right, next.Data, next.Left = weights, rank, product, rank
	}
	return tt.New(cores...)
}
