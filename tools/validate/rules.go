package main

import (
	"math"

	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// unconfined is the UPML in the paper's form, whatever the engine.
type unconfined struct{}

func (unconfined) Apply(s *scheme.Scheme, in scheme.Region) {
	in.Truncated = false
	scheme.UPML{}.Apply(s, in)
}

// cpml is a convolutional PML with a frequency shift of 30 MHz.
type cpml struct{}

func (cpml) Apply(s *scheme.Scheme, in scheme.Region) {
	shift := 2 * math.Pi * 30e6 * in.Grid.Dt
	loss := func(d scheme.Depth) float64 {
		return scheme.Parabolic(1e-6)(d) * scheme.Impedance * scheme.SpeedOfLight * in.Grid.Dt
	}
	keep := func(d scheme.Depth) float64 { return math.Exp(-loss(d) - shift) }
	feed := func(d scheme.Depth) float64 { return (keep(d) - 1) * loss(d) / (loss(d) + shift) }
	for _, c := range scheme.Components() {
		u := s.Update(c)
		for _, t := range u.Terms {
			if a, ok := t.Read.Axis(); ok {
				memory := s.Auxiliary(c, "memory")
				memory.Keep, memory.Terms = in.Profile(c, a, 0, keep), []scheme.Term{t.Times(in.Profile(c, a, 0, feed))}
				u.Terms = append(u.Terms, memory.Latest(scheme.Constant(1)))
			}
		}
	}
}
