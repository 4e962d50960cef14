package monitor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scene"
)

// phasors accumulates Fourier transforms at some points: for each frequency the real parts, then the imaginary parts.
// It samples at twice the rate at which the sources' band would alias onto a frequency, not in every step.
type phasors struct {
	record
	points      *Points
	frequencies []float64
	every       int
	values      []float64
}

func newPhasors(p *Points, frequencies []float64) *phasors {
	m := p.model
	return &phasors{points: p, frequencies: frequencies, every: max(1, int(min(1e6, 0.5/((m.Band.Limit+slices.Max(frequencies))*m.Grid.Dt))))}
}

func (p *phasors) length(int) int { return 2 * len(p.frequencies) * p.points.size() }

func (p *phasors) take(e program.Engine, step int) error {
	if step == 0 {
		p.data = make([]float64, p.length(0))
	}
	if step%p.every != 0 {
		return nil
	}
	m, n := p.points.model, p.points.size()
	p.values = dense.Grow(p.values, n)
	p.points.read(e, step, p.values)
	span := float64(p.every) * m.Grid.Dt
	for k, f := range p.frequencies {
		sin, cos := math.Sincos(2 * math.Pi * f * m.Time(p.points.component, step))
		floats.AddScaled(p.data[2*k*n:][:n], span*cos, p.values)
		floats.AddScaled(p.data[(2*k+1)*n:][:n], span*sin, p.values)
	}
	return nil
}

func (p *phasors) at(frequency, point int) complex128 {
	n := p.points.size()
	return complex(p.data[2*frequency*n+point], p.data[(2*frequency+1)*n+point])
}

// sourceSpectrum returns one over the transform of the first source so far; zero while it has been silent.
func (s *Set) sourceSpectrum(frequencies []float64) []complex128 {
	var t analysis.Trace
	w, dt := s.model.Scene.Sources[0].Signal(), s.model.Grid.Dt
	for n := 0; n < s.step && float64(n)*dt <= w.End(); n++ {
		t.Times, t.Values = append(t.Times, (float64(n)+0.5)*dt), append(t.Values, w.At((float64(n)+0.5)*dt))
	}
	values := t.Transform(frequencies...).Values
	for k, v := range values {
		if v != 0 {
			values[k] = 1 / v
		}
	}
	return values
}

// Spectrum returns the phasors of a probe, or the power through a flux monitor.
func (x *Monitor) Spectrum() (analysis.Spectrum, error) {
	switch g := x.Monitor.(type) {
	case scene.Probe:
		if len(g.Frequencies) == 0 {
			break
		}
		t := x.trace()
		s := t.Transform(slices.Clone(g.Frequencies)...)
		for k, divisor := range x.set.sourceSpectrum(g.Frequencies) {
			s.Values[k] *= divisor
		}
		s.Unit = t.Unit
		return s, nil
	case scene.Flux:
		s := analysis.Spectrum{Name: g.Name, Quantity: "power", Unit: "W", Frequencies: slices.Clone(g.Frequencies)}
		for _, f := range x.surfaces() {
			s.Values = append(s.Values, complex(f.Power(), 0))
		}
		return s, nil
	}
	return analysis.Spectrum{}, x.lacks("spectrum", "a probe with frequencies, or a flux monitor")
}
