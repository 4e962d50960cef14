package scene

import (
	"fmt"
	"math"
	"slices"

	"github.com/qttfdtd/lab/internal/text"
	"github.com/qttfdtd/lab/qttfdtd/internal/geom"
)

// inDomain requires a coordinate to lie in the domain.
func (c *checker) inDomain(x float64, a Axis, key string) bool {
	low, high := c.Scene.Domain.Min[a], c.Scene.Domain.Max[a]
	slack := 1e-9 * (high - low)
	return c.problems.touch("domain") || c.require(x >= low-slack && x <= high+slack, key,
		"%v = %s is outside the domain, which spans %s to %s (layers lie beyond that); move it or enlarge the domain", a, length(x), length(low), length(high))
}

func (c *checker) point(p Vec, key string) bool {
	return c.inDomain(p[0], X, key) && c.inDomain(p[1], Y, key) && c.inDomain(p[2], Z, key)
}

func (p Plane) checkPlane(c *checker, key string) bool {
	return c.require(p.Normal >= X && p.Normal <= Z, key+".normal", "must be x, y or z") && c.inDomain(p.At, p.Normal, key+".at")
}

func (d Dipole) check(c *checker, key string) {
	c.point(d.Position, key+".position")
	c.direction(d.Direction, key+".direction")
}

func (d MagneticDipole) check(c *checker, key string) { Dipole(d).check(c, key) }

func (s CurrentSheet) check(c *checker, key string) {
	if !s.checkPlane(c, key) || !c.direction(s.Direction, key+".direction") {
		return
	}
	c.require(s.Direction[s.Normal] == 0, key+".direction", "must lie in the sheet; make its %v part zero", s.Normal)
	for a, faces := range c.Scene.Boundary {
		if Axis(a) != s.Normal && (faces[0].IsLayer() || faces[1].IsLayer()) {
			c.warn(key, "ends at the domain's edge along %v, where it diffracts; for an endless wave use periodic sides or a plane_wave", Axis(a))
			return
		}
	}
}

func (p PlaneWave) check(c *checker, key string) {
	if !c.direction(p.Direction, key+".direction") || !c.direction(p.Polarization, key+".polarization") {
		return
	}
	k, e := geom.Vec(p.Direction).Unit(), geom.Vec(p.Polarization).Unit()
	c.require(math.Abs(k.Dot(e)) < 1e-3, key+".polarization", "must be at right angles to the direction; its part across it is %.4g", e.Sub(k.Scale(k.Dot(e))))
	for a := X; a <= Z; a++ {
		for _, b := range c.Scene.Boundary[a] {
			fits := b.IsLayer() || (math.Abs(k[a]) < 1e-9 && (b.Kind != PEC || math.Abs(e[a]) > 1-1e-9) && (b.Kind != PMC || math.Abs(e[a]) < 1e-9))
			if !c.require(fits, key+".direction", "does not suit the %v face along %v: the wave must run along it, with E normal to a pec wall and parallel to a pmc wall; "+
				"use an open boundary there, and model a mirror as a pec object", b.Kind, a) {
				return
			}
		}
	}
}

func (c *checker) component(component Component, key string) {
	c.require(component >= Ex && component <= Hz, key+".component", "must be Ex, Ey, Ez, Hx, Hy or Hz")
}

func (c *checker) frequencies(list []float64, required bool, key string) {
	key += ".frequencies"
	c.require(len(list) > 0 || !required, key, "is empty; list at least one frequency")
	warned := false
	each(c, key, list, func(f float64, key string) {
		if !c.positive(f, key) || c.Band.Center == 0 || c.problems.touch("sources[0]") {
			return
		}
		if c.highest = max(c.highest, f); warned {
			return
		}
		if b := c.first; f < b.Low || f > b.High {
			warned = true
			c.warn(key, "%s is outside the first source's band, %s, so its result is mostly noise; widen the source", text.Format(f, text.Frequency), formatBand(b.Low, b.High))
		}
	})
}

func (m Probe) check(c *checker, key string) {
	c.point(m.Position, key+".position")
	c.component(m.Component, key)
	c.frequencies(m.Frequencies, false, key)
}

func (m Slice) check(c *checker, key string) {
	m.checkPlane(c, key)
	c.component(m.Component, key)
	c.frequencies(m.Frequencies, false, key)
	c.require(len(m.Times)+len(m.Frequencies) > 0, key+".times", "is empty; give times or frequencies")
	c.require(len(m.Times)+len(m.Frequencies) <= 1000, key+".times", "asks for more than 1000 pictures; use fewer")
	each(c, key+".times", m.Times, func(t float64, key string) {
		if c.notNegative(t, key) && c.laidOut() && t > c.Scene.Duration+c.Grid.Dt/2 {
			c.warn(key, "%s is after the end of the run, and is not recorded", text.Format(t, text.Time))
		}
	})
}

func (Energy) check(*checker, string) {}

func (m Flux) check(c *checker, key string) {
	c.frequencies(m.Frequencies, true, key)
	sorted := slices.Sorted(slices.Values(m.Size[:]))
	if c.require(sorted[0] >= 0 && sorted[1] > 0, key+".size", "must be three lengths, of which one may be zero") {
		half := geom.Vec(m.Size).Scale(0.5)
		_ = c.point(geom.Vec(m.Center).Sub(half), key+".size") && c.point(half.Add(m.Center), key+".size")
	}
}

// clearance is the room, in cells, that a far-field surface needs between the objects and the domain's faces.
const clearance = 4

func (m FarField) check(c *checker, key string) {
	c.frequencies(m.Frequencies, true, key)
	for _, faces := range c.Scene.Boundary {
		if !c.require(faces[0].IsLayer() && faces[1].IsLayer(), key, "needs absorbing layers on all faces; with walls or periodic faces use flux") {
			return
		}
	}
	if !c.laidOut() || c.problems.touch("objects", "sources") {
		return
	}
	room := c.Scene.Domain.bounds().Grow(geom.Vec(c.Grid.Step).Scale(-clearance * (1 - 1e-6)))
	all := c.Scene.Radiators().bounds()
	c.require(all.Union(room) == room, key, "needs %d cells (%s) between the faces of the domain and every object and current, which span %.4g to %.4g m; enlarge the domain",
		clearance, length(clearance*slices.Max(c.Grid.Step[:])), all.Min, all.Max)
}

func (m CrossSection) check(c *checker, key string) {
	FarField(m).check(c, key)
	alone := len(c.Scene.Sources) == 1
	if alone {
		_, alone = c.Scene.Sources[0].(PlaneWave)
	}
	c.require(alone || c.problems.touch("sources"), key, "needs one plane_wave as the only source; for other sources use far_field")
}

// Radiators returns a box around all objects and currents of a checked scene, or the domain's centre if there are none.
func (s Scene) Radiators() Domain {
	b := geom.Nothing()
	for _, o := range s.Objects {
		if own := o.Shape.solid().Bounds(); !own.Empty() {
			b = b.Union(own.Grow(Same(o.Smoothing / 2)))
		}
	}
	for _, source := range s.Sources {
		switch source := source.(type) {
		case Dipole:
			b = b.Union(geom.Bounds{Min: source.Position, Max: source.Position})
		case MagneticDipole:
			b = b.Union(geom.Bounds{Min: source.Position, Max: source.Position})
		case CurrentSheet:
			b = b.Union(s.Domain.bounds())
		}
	}
	if b.Empty() {
		center := geom.Vec(s.Domain.Min).Add(s.Domain.Max).Scale(0.5)
		return Domain{center, center}
	}
	return Domain{b.Min, b.Max}
}

// checkPlacement checks where the objects are.
func (c *checker) checkPlacement() {
	if c.problems.touch("objects") {
		return
	}
	s, g := &c.Scene, c.Grid
	incident := slices.ContainsFunc(s.Sources, func(s Source) bool { _, ok := s.(PlaneWave); return ok })
	whole := geom.Bounds{Min: g.Min}
	for a, n := range g.Cells {
		whole.Max[a] = g.Min[a] + float64(n)*g.Step[a]
	}
	for i, o := range s.Objects {
		key, b := fmt.Sprintf("objects[%d]", i), o.Shape.solid().Bounds()
		if b.Intersect(s.Domain.bounds()).Empty() {
			c.warn(key, "lies outside the domain; check its position and units")
		}
		if b.Intersect(whole).Empty() {
			continue
		}
		inLayer, inUPML := false, false
		for a, faces := range s.Boundary {
			beyond := [2]bool{b.Min[a] < s.Domain.Min[a]-1e-6*g.Step[a], b.Max[a] > s.Domain.Max[a]+1e-6*g.Step[a]}
			for side, face := range faces {
				inLayer, inUPML = inLayer || (beyond[side] && face.IsLayer()), inUPML || (beyond[side] && face.Kind == UPML)
			}
			if g.Periodic[a] && beyond[0] != beyond[1] {
				c.warn(key, "is cut off at a periodic face along %v; to continue it, add a copy at the opposite face", Axis(a))
			}
		}
		c.require(!incident || !inLayer, key+".shape", "reaches into an absorbing layer, but a plane wave must arrive through vacuum; "+
			"keep it inside the domain, or give an endless slab periodic sides")
		if m := o.Material; inUPML && (len(m.Poles) > 0 || m.Rule != nil || m.Conductivity != Vec{}) {
			c.warn(key, "is lossy or dispersive and reaches into a upml, which then reflects more and may grow; an absorber is safer")
		}
	}
}
