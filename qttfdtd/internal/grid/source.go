package grid

import (
	"math"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// perStep is how finely a travelling source is tabulated, in entries per time step.
const perStep = 32

// A table holds a source's values for the current step. A uniform source has two rows, old and new. A travelling one
// has its waveform at Lead + (first + i) Dt / perStep, so that a step moves it by a whole number of entries.
type table[T dense.Float] struct {
	*program.Source
	rows   [2][]T
	values []T
	first  int
	step   int // that the values are for
}

func newTable[T dense.Float](s *program.Source, g scheme.Grid) *table[T] {
	t := &table[T]{Source: s, step: -2}
	if s.Uniform() {
		t.rows = [2][]T{make([]T, padded(g.Samples[2])), make([]T, padded(g.Samples[2]))}
		return t
	}
	low, high := 0.0, 0.0
	for a, lag := range s.Lag {
		reach := -lag * float64(padded(g.Samples[a])) / g.Dt * perStep
		low, high = low+min(reach, 0), high+max(reach, 0)
	}
	t.first = int(math.Floor(low)) - 1
	t.values = make([]T, int(high)-t.first+perStep+3)
	return t
}

func (t *table[T]) moveTo(n int, dt float64) {
	for age, row := range t.rows {
		if row != nil {
			v := T(t.Wave(float64(n+age)*dt + t.Lead))
			for k := range row {
				row[k] = v
			}
		}
	}
	known := 0
	if n == t.step+1 && t.values != nil {
		known = copy(t.values, t.values[perStep:])
	}
	for i := known; i < len(t.values); i++ {
		t.values[i] = T(t.Wave(t.Lead + float64(n*perStep+t.first+i)*dt/perStep))
	}
	t.step = n
}

// given returns a source's values in a tile, and appends the operation that computes them if need be.
func (c *compiler[T]) given(t tile, field int, fresh bool) dense.Rows[T] {
	source := c.tables[field]
	if source.Uniform() {
		return dense.Rows[T]{Data: source.rows[map[bool]int{true: 1}[fresh]]}
	}
	before, after := c.scratchTile(t, field, false), c.scratchTile(t, field, true)
	rows, unit := t.y.len(), perStep/c.program.Grid.Dt
	if source.Lag[1] == 0 {
		rows, before.Stride, after.Stride = 1, 0, 0
	}
	if !c.fresh[field] {
		c.fresh[field] = true
		c.operations = append(c.operations, operation[T]{do: func() {
			for j := range rows {
				start := -(float64(t.x)*source.Lag[0]+float64(t.y.from+j)*source.Lag[1])*unit - float64(source.first)
				for k := range t.z.len() {
					at := start - float64(t.z.from+k)*source.Lag[2]*unit
					v, f := source.values[int(at):], T(at-float64(int(at)))
					before.Data[j*before.Stride+k] = v[0] + f*(v[1]-v[0])
					after.Data[j*after.Stride+k] = v[perStep] + f*(v[perStep+1]-v[perStep])
				}
			}
		}})
	}
	if fresh {
		return after
	}
	return before
}
