package compile

import (
	"math"

	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// debyeShare is the part of a Debye pole's polarisation that the trapezoidal rule takes from the new E. It is added to
// the permittivity, which makes the update explicit and stable for any relaxation time.
func debyeShare(p scene.Debye, dt float64) float64 { return p.Delta * dt / (2*p.Tau + dt) }

// addPoles writes the auxiliary equations of the poles, with the same means that a user's rule has. Polarisations are
// divided by epsilon0, and a current is the change of its polarisation in one step.
func addPoles(s *scheme.Scheme, in scheme.Region, poles []scene.Pole) {
	dt, minus := in.Grid.Dt, scheme.Constant(-1)
	for c := scheme.Ex; c <= scheme.Ez; c++ {
		e := s.Update(c)
		oscillator := func(name string, strength, damping float64) (current *scheme.Update, gain float64) {
			friction := math.Pi * damping * dt
			gain = 4 * math.Pi * math.Pi * dt * dt / (1 + friction)
			current = s.Auxiliary(c, name)
			current.Keep = scheme.Constant((1 - friction) / (1 + friction))
			current.Terms = []scheme.Term{e.Previous(in.Fill(c).Scaled(gain * strength))}
			e.Terms = append(e.Terms, current.Latest(minus))
			return current, gain
		}
		for _, pole := range poles {
			switch p := pole.(type) {
			case scene.Debye:
				keep := (2*p.Tau - dt) / (2*p.Tau + dt)
				rest := s.Auxiliary(c, "debye")
				rest.Keep = scheme.Constant(keep)
				rest.Terms = []scheme.Term{e.Previous(in.Fill(c).Scaled((1 + keep) * debyeShare(p, dt)))}
				e.Terms = append(e.Terms, rest.Latest(minus), rest.Previous(scheme.Constant(1)))
			case scene.Drude:
				oscillator("drude", p.Plasma*p.Plasma, p.Damping)
			case scene.Lorentz:
				current, gain := oscillator("lorentz current", p.Delta*p.Frequency*p.Frequency, p.Damping)
				polarisation := s.Auxiliary(c, "lorentz")
				polarisation.Terms = []scheme.Term{current.Latest(scheme.Constant(1))}
				current.Terms = append(current.Terms, polarisation.Previous(scheme.Constant(-gain*p.Frequency*p.Frequency)))
			}
		}
	}
}
