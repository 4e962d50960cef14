package monitor

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/internal/compile"
	"github.com/qttfdtd/lab/qttfdtd/internal/geom"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// Points reads one component on a rectangular set of points.
type Points struct {
	model     *compile.Model
	component scheme.Component
	axes      [3][]float64
	lattice   program.Lattice
	scattered bool
}

type interpolation func(scheme.Component, scheme.Axis, float64) program.Stencil

func newPoints(m *compile.Model, c scheme.Component, axes [3][]float64, scattered bool, stencil interpolation) *Points {
	p := &Points{model: m, component: c, axes: axes, scattered: scattered}
	for a, list := range axes {
		for _, x := range list {
			p.lattice[a] = append(p.lattice[a], stencil(c, scheme.Axis(a), x))
		}
	}
	return p
}

// NewPoints returns a reader of the total field at the given coordinates.
func NewPoints(m *compile.Model, c scheme.Component, axes [3][]float64) *Points {
	return newPoints(m, c, axes, false, m.Linear)
}

// Pixels is the most points along a side of a picture.
const Pixels = 257

// PlaneAxes spreads points over a plane across the domain, one for each node if that makes at most limit along a side.
func PlaneAxes(m *compile.Model, plane scene.Plane, limit int) (axes [3][]float64) {
	d := m.Scene.Domain
	for a := range axes {
		n := int(math.Round((d.Max[a]-d.Min[a])/m.Grid.Step[a])) + 1
		axes[a] = floats.Span(make([]float64, max(2, min(n, limit))), d.Min[a], d.Max[a])
	}
	axes[plane.Normal] = []float64{plane.At}
	return axes
}

func (p *Points) size() int { return p.lattice.Size() }

func (p *Points) position(e int) geom.Vec {
	ny, nz := len(p.axes[1]), len(p.axes[2])
	return geom.Vec{p.axes[0][e/nz/ny], p.axes[1][e/nz%ny], p.axes[2][e%nz]}
}

// read writes the values in SI after that many steps.
func (p *Points) read(e program.Engine, step int, out []float64) {
	m, c := p.model, p.component
	e.Sample(c, &p.lattice, out)
	floats.Scale(m.SI(c), out)
	for i := 0; i < len(m.Incident) && !p.scattered; i++ {
		w := &m.Incident[i]
		for k := 0; k < len(out) && w.Fields[c] != 0; k++ {
			out[k] += w.Fields[c] * m.SI(c) / m.Unit * w.Waveform.At(m.Time(c, step)-w.Delay(p.position(k)))
		}
	}
}

// Field returns the values after that many steps.
func (p *Points) Field(e program.Engine, step int) analysis.Field {
	f := p.field(step, make([]float64, p.size()))
	p.read(e, step, f.Values)
	return f
}

func (p *Points) field(step int, values []float64) analysis.Field {
	f := analysis.Field{Component: p.component, Time: p.model.Time(p.component, step), Values: values}
	for a, list := range p.axes {
		f.Axes[a] = append(f.Axes[a], list...)
	}
	return f
}
