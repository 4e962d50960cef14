package monitor

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/internal/geom"
	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// A face is a rectangle with Gauss-Legendre points. Their number follows the wavelength and the distance to the nearest
// object, not the cell, so a surface costs the same on any grid.
type face struct {
	normal  scheme.Axis
	weights [3][]float64 // along the normal, the sign of the outward direction
	fields  []*phasors   // the four tangential components
}

// addBox adds the faces of a box, or one face if it is flat. detail is the finest scale of the field on it.
func (x *Monitor) addBox(box geom.Bounds, frequencies []float64, detail float64, scattered bool) {
	m, size := x.set.model, box.Max.Sub(box.Min)
	wavelength := scheme.SpeedOfLight / slices.Max(frequencies)
	var points, weights [3][]float64
	for a, length := range size {
		n := int(min(max(5*length/wavelength, min(2*length/detail, 48))+8, 1.6*length/m.Grid.Step[a]+2))
		if length > 0 {
			points[a], weights[a] = make([]float64, n), make([]float64, n)
			quad.Legendre{}.FixedLocations(points[a], weights[a], box.Min[a], box.Max[a])
		}
	}
	for a := scheme.X; a <= scheme.Z; a++ {
		for side, at := range []float64{box.Max[a], box.Min[a]} {
			if size.Least() == 0 && (size[a] > 0 || side > 0) {
				continue
			}
			f, axes := face{normal: a, weights: weights}, points
			axes[a], f.weights[a] = []float64{at}, []float64{float64(1 - 2*side)}
			for _, c := range scheme.Components() {
				if c.Axis() != a {
					f.fields = append(f.fields, newPhasors(newPoints(m, c, axes, scattered, m.Cubic), frequencies))
				}
			}
			x.faces, x.phasors = append(x.faces, f), append(x.phasors, f.fields...)
		}
	}
}

// addFlux samples finely, since the surface may pass close to an object or through it.
func (x *Monitor) addFlux(g scene.Flux) {
	box := geom.Box{Center: g.Center, Size: g.Size}.Bounds()
	x.addBox(box, g.Frequencies, min(slices.Max(g.Size[:])/12, scheme.SpeedOfLight/slices.Max(g.Frequencies)/(4*x.set.model.Index)), g.Scattered)
}

// addEnclosure puts a box around all that radiates, half a wavelength off if the domain has room.
func (x *Monitor) addEnclosure(frequencies []float64) {
	m := x.set.model
	inner, step := m.Scene.Radiators(), geom.Vec(m.Grid.Step)
	room := geom.Bounds{Min: m.Scene.Domain.Min, Max: m.Scene.Domain.Max}.Grow(step.Scale(-2))
	gap := max(scheme.SpeedOfLight/slices.Max(frequencies)/2, 4*slices.Max(step[:]))
	box := geom.Bounds{Min: inner.Min, Max: inner.Max}.Grow(scene.Same(gap)).Intersect(room)
	x.addBox(box, frequencies, min(box.Max.Sub(inner.Max).Least(), geom.Vec(inner.Min).Sub(box.Min).Least()), true)
}

// surfaces returns the fields on the faces at each frequency.
func (x *Monitor) surfaces() (all []analysis.FarField) {
	frequencies := x.phasors[0].frequencies
	for k, divisor := range x.set.sourceSpectrum(frequencies) {
		surface := analysis.FarField{Frequency: frequencies[k]}
		for _, f := range x.faces {
			points, ny, nz := f.fields[0].points, len(f.weights[1]), len(f.weights[2])
			for e := range points.size() {
				patch := analysis.Patch{Position: points.position(e)}
				patch.Area[f.normal] = f.weights[0][e/nz/ny] * f.weights[1][e/nz%ny] * f.weights[2][e%nz]
				for _, p := range f.fields {
					target := &patch.H
					if p.points.component.Electric() {
						target = &patch.E
					}
					target[p.points.component.Axis()] = p.at(k, e) * divisor
				}
				surface.Surface = append(surface.Surface, patch)
			}
		}
		all = append(all, surface)
	}
	return all
}

// FarFields returns what is radiated at each frequency.
func (x *Monitor) FarFields() ([]analysis.FarField, error) {
	switch x.Monitor.(type) {
	case scene.FarField, scene.CrossSection:
		return x.surfaces(), nil
	}
	return nil, x.lacks("far field", "a far_field or a cross_section monitor")
}

// CrossSections returns the cross-sections. Extinction is the power that the scattered field takes from the incident one.
func (x *Monitor) CrossSections() (analysis.CrossSections, error) {
	if _, ok := x.Monitor.(scene.CrossSection); !ok {
		return analysis.CrossSections{}, x.lacks("cross-sections", "a cross_section monitor")
	}
	const intensity = 1 / (2 * scheme.Impedance)
	c, w := analysis.CrossSections{Name: x.Label()}, &x.set.model.Incident[0]
	for _, f := range x.surfaces() {
		taken := 0.0
		for _, p := range f.Surface {
			withE, withH := p, p
			phase := cmplx.Rect(1, 2*math.Pi*f.Frequency*w.Delay(p.Position))
			for a := range 3 {
				withE.E[a], withH.H[a] = phase*complex(w.Fields[a], 0), phase*complex(w.Fields[3+a]/scheme.Impedance, 0)
			}
			taken -= withE.Power() + withH.Power()
		}
		c.Frequencies = append(c.Frequencies, f.Frequency)
		c.Scattering, c.Extinction = append(c.Scattering, f.Power()/intensity), append(c.Extinction, taken/intensity)
		c.Absorption, c.Backscatter = append(c.Absorption, (taken-f.Power())/intensity), append(c.Backscatter, f.RCS(w.Direction.Scale(-1)))
	}
	return c, nil
}
