package compile

import (
	"math"
	"slices"
	"sort"

	"github.com/qttfdtd/lab/qttfdtd/internal/geom"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// A cell is the medium that one sample sees.
type cell struct {
	epsilon float64   // or mu
	loss    float64   // sigma dt / epsilon0
	fills   []float64 // by material: the weight of its poles and its rule; nil for none
	pec     bool
}

// parts is how many pieces a cell is cut into along an axis when a curved surface passes through it.
const parts = 4

// A piece is part of a cell's extent along an axis.
type piece struct{ center, share float64 }

// average returns the medium of a sample, and marks in seen, if not nil, the objects that have a part in it.
// Permittivity is averaged arithmetically along an interface and harmonically across it. Between flat faces that is
// done exactly, as capacitors in parallel and in series. A curved surface is taken as a plane through the cell.
func (m *medium) average(c scheme.Component, at [3]int, seen []bool) (out cell, costly bool) {
	var p geom.Vec
	for a := range p {
		p[a] = m.grid.Position(c, scheme.Axis(a), at[a])
	}
	if c.Electric() && m.conducts(p, at, seen) {
		return cell{epsilon: 1, pec: true}, false
	}
	var buffer [8]*object
	near, curved := m.near(p, at, buffer[:0])
	if len(near) == 0 {
		return cell{epsilon: 1}, false
	}
	var pieces [3][]piece
	var store [3][2 * parts]piece
	for a := range pieces {
		pieces[a] = m.cut(a, p[a], near, curved != nil, store[a][:0])
	}
	own := int(c.Axis())
	// Each slab is one piece along the component: its mean permittivity, and the share of each object in it.
	var mean, meanInverse, series complex128
	var meanStatic, inverseStatic, seriesStatic float64
	var arrays [3][8]float64
	scratch := func(i int) []float64 { return slices.Grow(arrays[i][:0], len(near))[:len(near)] }
	shares, fills, weighted := scratch(0), scratch(1), scratch(2)
	for _, slab := range pieces[own] {
		var q geom.Vec
		var epsilon complex128
		q[own] = slab.center
		clear(shares)
		for _, u := range pieces[(own+1)%3] {
			for _, v := range pieces[(own+2)%3] {
				q[(own+1)%3], q[(own+2)%3] = u.center, v.center
				left := u.share * v.share
				for i := 0; i < len(near) && left > 0; i++ {
					if share := left * m.fill(near[i], q); share > 0 {
						e := m.value(near[i], c, q)
						shares[i], left = shares[i]+share, left-share
						epsilon += complex(share, 0) * e
						meanInverse += complex(share*slab.share, 0) / e
						inverseStatic += share * slab.share / real(e)
					}
				}
				epsilon, meanInverse, inverseStatic = epsilon+complex(left, 0), meanInverse+complex(left*slab.share, 0), inverseStatic+left*slab.share
			}
		}
		mean, series = mean+complex(slab.share, 0)*epsilon, series+complex(slab.share, 0)/epsilon
		meanStatic, seriesStatic = meanStatic+slab.share*real(epsilon), seriesStatic+slab.share/real(epsilon)
		for i, share := range shares {
			fills[i] += slab.share * share
			weighted[i] += slab.share * share / (real(epsilon) * real(epsilon))
		}
	}
	if curved != nil {
		across := m.normalSquare(curved, p, own)
		series = complex(across, 0)*meanInverse + complex(1-across, 0)/mean
		seriesStatic = across*inverseStatic + (1-across)/meanStatic
		for i, o := range near {
			e := real(m.value(o, c, p))
			weighted[i] = fills[i] * (across/(e*e) + (1-across)/(meanStatic*meanStatic))
		}
	}
	// Conductivity is averaged as part of the permittivity at the centre frequency. Poles are weighted by the first-order
	// change that they make to the average.
	out = cell{epsilon: real(1 / series), loss: max(0, imag(1/series)) * m.omega * m.grid.Dt}
	for i, o := range near {
		if seen != nil && fills[i] > 1e-9 {
			seen[o.index] = true
		}
		if o.responds >= 0 && fills[i] > 0 {
			if out.fills == nil {
				out.fills = make([]float64, len(m.responding))
			}
			out.fills[o.responds] += weighted[i] / (seriesStatic * seriesStatic)
		}
	}
	return out, curved != nil
}

// conducts reports whether a sample lies in or on a perfect conductor that no later object covers.
func (m *medium) conducts(p geom.Vec, at [3]int, seen []bool) bool {
	if !m.hasPEC {
		return false
	}
	slack := 1e-6 * geom.Vec(m.grid.Step).Least()
	for _, o := range slices.Backward(m.objects) {
		d := o.solid.Distance(p)
		for a, periodic := range m.grid.Periodic {
			if image := p; periodic && at[a] == 0 {
				image[a] += float64(m.grid.Cells[a]) * m.grid.Step[a]
				d = min(d, o.solid.Distance(image))
			}
		}
		if o.Material.PEC && d <= slack {
			if seen != nil {
				seen[o.index] = true
			}
			return true
		}
		if d < -slack {
			break
		}
	}
	return false
}

// near lists the objects that may reach into a cell, from the top down to the first that fills it. It also returns the
// uppermost whose curved surface may pass through.
func (m *medium) near(p geom.Vec, at [3]int, near []*object) (_ []*object, curved *object) {
	wraps := false
	for a, periodic := range m.grid.Periodic {
		wraps = wraps || (periodic && at[a] == 0)
	}
	for _, o := range slices.Backward(m.objects) {
		if o.Material.PEC || (!wraps && o.reach.Distance(p) > 0) {
			continue
		}
		if !o.flat {
			d, radius := o.solid.Distance(p), 0.6*m.diagonal+o.Smoothing/2
			if d > radius && !wraps {
				continue
			}
			if d < -radius && !wraps {
				return append(near, o), curved
			}
			if curved == nil {
				curved = o
			}
		}
		near = append(near, o)
	}
	return near, curved
}

// cut divides a cell's extent along an axis at every flat face. What lies beyond the grid is wrapped or mirrored.
func (m *medium) cut(a int, center float64, near []*object, curved bool, pieces []piece) []piece {
	h, low := m.grid.Step[a], m.grid.Min[a]
	period := float64(m.grid.Cells[a]) * h
	add := func(from, to float64) {
		var buffer [16]float64
		cuts := append(buffer[:0], from, to)
		for i := 1; curved && i < parts; i++ {
			cuts = append(cuts, from+(to-from)*float64(i)/parts)
		}
		for _, o := range near {
			cuts = append(cuts, o.faces[a][sort.SearchFloat64s(o.faces[a], from):sort.SearchFloat64s(o.faces[a], to)]...)
		}
		slices.Sort(cuts)
		for i, x := range cuts[1:] {
			if x-cuts[i] > 1e-8*h {
				pieces = append(pieces, piece{(x + cuts[i]) / 2, x - cuts[i]})
			}
		}
	}
	center = min(center, low+period)
	add(max(center-h/2, low), min(center+h/2, low+period))
	if m.grid.Periodic[a] && center < low+h/4 {
		add(low+period-h/2, low+period)
	}
	total := 0.0
	for _, p := range pieces {
		total += p.share
	}
	for i := range pieces {
		pieces[i].share /= total
	}
	return pieces
}

// fill returns how much of a small piece around p lies in an object.
func (m *medium) fill(o *object, p geom.Vec) float64 {
	d := o.solid.Distance(p)
	switch {
	case o.flat && d <= 0:
		return 1
	case o.flat:
		return 0
	case o.Smoothing > m.ramp:
		x := max(-1, min(1, -2*d/o.Smoothing))
		return 0.5 + x*(15+x*x*(3*x*x-10))/16
	}
	return max(0, min(1, 0.5-d/m.ramp))
}

// value returns an object's permeability, or its permittivity with the conductivity at the centre frequency.
func (m *medium) value(o *object, c scheme.Component, p geom.Vec) complex128 {
	v := o.values[c]
	if o.Material.Graded != nil && c.Electric() {
		v = complex(real(v)*o.Material.Graded(p), imag(v))
	}
	return v
}

// normalSquare returns the square of one component of an object's unit normal.
func (m *medium) normalSquare(o *object, p geom.Vec, axis int) float64 {
	var gradient geom.Vec
	for a := range gradient {
		var step geom.Vec
		step[a] = m.ramp
		gradient[a] = o.solid.Distance(p.Add(step)) - o.solid.Distance(p.Sub(step))
	}
	if square := gradient.Dot(gradient); square > 0 && !math.IsInf(square, 0) {
		return gradient[axis] * gradient[axis] / square
	}
	return 1.0 / 3
}
