package qtt

import (
	"math"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/fused"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
)

// A wave is a source as a train. Its value is the waveform at a delay that is a sum over the bits of the position.
// Up to some bond the train simply spells the bits out. Beyond it, a bond carries the waveform at Chebyshev points of
// the delay still to come, and a core interpolates from one such set to the next. Only the core between the two parts
// holds the waveform itself, so a step fills that one alone, and any direction costs the same.
type wave[T dense.Float] struct {
	*program.Source
	train  fused.Train[T]
	pivot  int       // the core that holds the waveform
	delays []float64 // of its elements
}

func newWave[T dense.Float](s *program.Source, bits []Bit) *wave[T] {
	n := len(bits)
	lag := func(k int) float64 { return s.Lag[bits[k].Axis] * float64(int(1)<<bits[k].Shift) }
	points := make([][]float64, n+1)
	for k, low, high := n, 0.0, 0.0; k > 0; k-- {
		points[k] = chebyshev(low, high, math.Pi*s.Frequency*(high-low))
		low, high = low+min(lag(k-1), 0), high+max(lag(k-1), 0)
	}
	w := &wave[T]{Source: s, train: fused.Train[T]{Cores: make([]fused.Core[T], n)}, pivot: n}
	spelled := []float64{0}
	for k := range n {
		c := &w.train.Cores[k]
		switch {
		case k > w.pivot:
			c.Resize(len(points[k]), 2, len(points[k+1]))
			for e := range 2 * c.Right {
				for l, v := range lagrange(points[k], float64(e/c.Right)*lag(k)+points[k+1][e%c.Right]) {
					c.Data[l*2*c.Right+e] = T(v)
				}
			}
		case 2*len(spelled) >= len(points[k+1]):
			c.Resize(len(spelled), 2, len(points[k+1]))
			w.pivot = k
			for e := range c.Data {
				w.delays = append(w.delays, spelled[e/c.Right/2]+float64(e/c.Right%2)*lag(k)+points[k+1][e%c.Right])
			}
		default:
			var next []float64
			for e := range 2 * len(spelled) {
				if e%2 == 0 || lag(k) != 0 {
					next = append(next, spelled[e/2]+float64(e%2)*lag(k))
				}
			}
			c.Resize(len(spelled), 2, len(next))
			for row := range 2 * c.Left {
				c.Data[row*c.Right+row*c.Right/(2*c.Left)] = 1
			}
			spelled = next
		}
	}
	return w
}

// chebyshev returns enough points on an interval to interpolate a wave whose phase turns by 2*phase across it.
func chebyshev(low, high, phase float64) []float64 {
	if low == high {
		return []float64{low}
	}
	points := make([]float64, int(phase+6*math.Cbrt(phase))+4)
	for i := range points {
		points[i] = (low+high)/2 + (high-low)/2*math.Cos(math.Pi*float64(i)/float64(len(points)-1))
	}
	return points
}

// lagrange returns the weights that interpolate from Chebyshev points to x, by the barycentric formula.
func lagrange(points []float64, x float64) []float64 {
	weights, total := make([]float64, len(points)), 0.0
	for i, p := range points {
		if x == p || len(points) == 1 {
			clear(weights)
			weights[i] = 1
			return weights
		}
		if weights[i] = float64(1-i%2*2) / (x - p); i == 0 || i == len(points)-1 {
			weights[i] /= 2
		}
		total += weights[i]
	}
	for i := range weights {
		weights[i] /= total
	}
	return weights
}

// at returns the source at a time. The train is valid until the next call.
func (w *wave[T]) at(seconds float64, scratch *[]float64) *fused.Train[T] {
	*scratch, w.train.Scale = (*scratch)[:0], 0
	for _, delay := range w.delays {
		v := w.Wave(seconds + w.Lead - delay)
		*scratch, w.train.Scale = append(*scratch, v), max(w.train.Scale, math.Abs(v))
	}
	for i, v := range *scratch {
		if math.Abs(v) <= 1e-20*w.train.Scale {
			w.train.Cores[w.pivot].Data[i] = 0
		} else {
			w.train.Cores[w.pivot].Data[i] = T(v / w.train.Scale)
		}
	}
	return &w.train
}
