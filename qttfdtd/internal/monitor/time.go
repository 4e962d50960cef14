package monitor

import (
	"fmt"
	"math"
	"slices"

	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scene"
)

// A series appends the values at some points, or the energy if it has none, every so many steps.
type series struct {
	record
	points []*Points
	every  int
	unit   float64 // of the energy
}

func (s *series) length(step int) int {
	n := 0
	for _, p := range s.points {
		n += p.size()
	}
	return max(n, 1) * (step / s.every)
}

func (s *series) take(e program.Engine, step int) error {
	if step == 0 || step%s.every != 0 {
		return nil
	}
	for _, p := range s.points {
		s.append(p, e, step)
	}
	if s.points != nil {
		return nil
	}
	energy, err := e.Energy()
	s.data = append(s.data, energy*s.unit)
	return err
}

func (r *record) append(p *Points, e program.Engine, step int) {
	n := len(r.data)
	r.data = slices.Grow(r.data, p.size())[:n+p.size()]
	p.read(e, step, r.data[n:])
}

// frames holds pictures at chosen steps.
type frames struct {
	record
	points *Points
	steps  []int // increasing
}

func newFrames(p *Points, times []float64) *frames {
	f, m := &frames{points: p}, p.model
	for _, t := range times {
		f.steps = append(f.steps, int(min(math.MaxInt32, math.Round((t-m.Time(p.component, 0))/m.Grid.Dt))))
	}
	slices.Sort(f.steps)
	return f
}

func (f *frames) length(step int) int {
	taken, _ := slices.BinarySearch(f.steps, step+1)
	return taken * f.points.size()
}

func (f *frames) take(e program.Engine, step int) error {
	for len(f.data) < f.length(step) {
		f.append(f.points, e, step)
	}
	return nil
}

func (x *Monitor) lacks(what, remedy string) error {
	return fmt.Errorf("the monitor %q records no %s; that needs %s", x.Label(), what, remedy)
}

// Trace returns the record of a probe or of the energy.
func (x *Monitor) Trace() (analysis.Trace, error) {
	if x.series == nil {
		return analysis.Trace{}, x.lacks("trace", "a probe or an energy monitor")
	}
	return x.trace(), nil
}

func (x *Monitor) trace() analysis.Trace {
	t, c := analysis.Trace{Name: x.Label(), Quantity: "energy", Unit: "J", Values: slices.Clone(x.series.data)}, scene.Ex
	if p, ok := x.Monitor.(scene.Probe); ok {
		c = p.Component
		t.Quantity, t.Unit = c.String(), analysis.Field{Component: c}.Unit()
	}
	for i := range t.Values {
		t.Times = append(t.Times, x.set.model.Time(c, (i+1)*x.series.every))
	}
	return t
}

// Slices returns the pictures taken so far, then the phasors.
func (x *Monitor) Slices() (fields []analysis.Field, err error) {
	if x.frames == nil {
		return nil, x.lacks("slices", "a slice monitor")
	}
	p := x.frames.points
	for values := range slices.Chunk(x.frames.data, p.size()) {
		fields = append(fields, p.field(x.frames.steps[len(fields)], slices.Clone(values)))
	}
	for _, waves := range x.phasors {
		for k, divisor := range x.set.sourceSpectrum(waves.frequencies) {
			f := waves.points.field(0, nil)
			f.Time, f.Frequency = 0, waves.frequencies[k]
			for i := range waves.points.size() {
				v := waves.at(k, i) * divisor
				f.Values, f.Imaginary = append(f.Values, real(v)), append(f.Imaginary, imag(v))
			}
			fields = append(fields, f)
		}
	}
	return fields, nil
}
