package qttfdtd

import (
	"errors"
	"fmt"
	"math"

	"github.com/qttfdtd/lab/internal/text"
	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/internal/monitor"
	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/tt"
)

// current returns the main run at the handle's time.
func (s *Simulation) current() (*run, error) {
	r := s.main()
	return r, r.at(s.status.Step)
}

func result[T any](s *Simulation, name string, read func(*monitor.Monitor) (T, error)) (none T, err error) {
	r, err := s.current()
	if err != nil {
		return none, err
	}
	m, err := r.monitors.Find(name)
	if err != nil {
		return none, err
	}
	return read(m)
}

// Trace returns the record so far of a probe or an energy monitor.
func (s *Simulation) Trace(name string) (analysis.Trace, error) {
	return result(s, name, (*monitor.Monitor).Trace)
}

// Slices returns what a slice monitor has recorded: its times so far, then its frequencies.
func (s *Simulation) Slices(name string) ([]analysis.Field, error) {
	return result(s, name, (*monitor.Monitor).Slices)
}

// Spectrum returns the phasors of a probe with frequencies, or the power through a flux monitor.
func (s *Simulation) Spectrum(name string) (analysis.Spectrum, error) {
	return result(s, name, (*monitor.Monitor).Spectrum)
}

// FarFields returns what a far-field or cross-section monitor radiates, one for each frequency.
func (s *Simulation) FarFields(name string) ([]analysis.FarField, error) {
	return result(s, name, (*monitor.Monitor).FarFields)
}

// CrossSections returns the result of a cross-section monitor.
func (s *Simulation) CrossSections(name string) (analysis.CrossSections, error) {
	return result(s, name, (*monitor.Monitor).CrossSections)
}

func checkComponent(c scene.Component) error {
	if c < scene.Ex || c > scene.Hz {
		return fmt.Errorf("%v is not one of the six components", c)
	}
	return nil
}

func (s *Simulation) read(c scene.Component, axes [3][]float64) (analysis.Field, error) {
	if err := checkComponent(c); err != nil {
		return analysis.Field{}, err
	}
	r, err := s.current()
	if err != nil {
		return analysis.Field{}, err
	}
	return monitor.NewPoints(s.model, c, axes).Field(r.engine, r.step), nil
}

// Slice returns the present total field on a plane across the domain, at most 257 points along a side.
func (s *Simulation) Slice(c scene.Component, plane scene.Plane) (analysis.Field, error) {
	d := s.model.Scene.Domain
	if a := plane.Normal; a < scene.X || a > scene.Z || !(plane.At >= d.Min[a] && plane.At <= d.Max[a]) {
		return analysis.Field{}, fmt.Errorf("the plane %v = %s does not cross the domain, which spans %g to %g m", a, text.Format(plane.At, text.Length), d.Min, d.Max)
	}
	return s.read(c, monitor.PlaneAxes(s.model, plane, monitor.Pixels))
}

// maxPoints bounds a Field: 1 GB.
const maxPoints = 1 << 27

// Field returns the present total field at every stride-th of the component's own samples in a region, which may reach
// into the layers. Along an axis on which the region is thinner than a cell, it is interpolated at the region's middle.
func (s *Simulation) Field(c scene.Component, region scene.Domain, stride int) (analysis.Field, error) {
	if stride < 1 {
		return analysis.Field{}, fmt.Errorf("the stride must be at least 1, not %d", stride)
	}
	g, points := s.model.Grid, 1.0
	var axes [3][]float64
	for a := scene.X; a <= scene.Z; a++ {
		slack, top := 1e-6*g.Step[a], g.Min[a]+float64(g.Cells[a])*g.Step[a]
		low, high := max(region.Min[a], g.Min[a])-slack, min(region.Max[a], top)+slack
		if !(low <= high) {
			return analysis.Field{}, fmt.Errorf("the region is empty or off the grid along %v, which spans %g to %g m", a, g.Min[a], top)
		}
		first := int(math.Ceil((low - g.Position(c, a, 0)) / g.Step[a]))
		for i := first; g.Position(c, a, i) <= high; i += min(stride, g.Cells[a]+1) {
			axes[a] = append(axes[a], g.Position(c, a, i))
		}
		if high-low < g.Step[a] {
			axes[a] = []float64{(low + high) / 2}
		}
		points *= float64(len(axes[a]))
	}
	if points > maxPoints {
		return analysis.Field{}, fmt.Errorf("the region has %.3g points, and the limit is %.3g; use a smaller region or a larger stride", points, float64(maxPoints))
	}
	return s.read(c, axes)
}

// Bit is one core of a field's train: the bit of value 2^Shift in the sample's index along Axis.
type Bit struct {
	Axis  scene.Axis
	Shift int
}

// Train returns a copy of a component's tensor train in V/m or A/m, layers included, and the meaning of its cores. With
// a plane wave it is the scattered field.
func (s *Simulation) Train(c scene.Component) (*tt.Train, []Bit, error) {
	if !s.trains() {
		return nil, nil, errors.New("the full grid holds no trains; open the scene with a Rank or a Tolerance on solver kind qtt")
	}
	if err := checkComponent(c); err != nil {
		return nil, nil, err
	}
	r, err := s.current()
	if err != nil {
		return nil, nil, err
	}
	t, err := r.engine.(trainEngine).Train(c)
	if err != nil {
		return nil, nil, err
	}
	var bits []Bit
	for _, b := range s.order().Bits(s.model.Grid) {
		bits = append(bits, Bit(b))
	}
	return t.Scale(s.model.SI(c)), bits, nil
}
