package scheme

import (
	"math"
	"slices"
)

// UPML is the uniaxial perfectly matched layer, with one auxiliary field per component. The zero value is the parabolic
// layer of the SAT-QTT-FDTD paper.
type UPML struct {
	// Sigma is the conductivity in S/m. Nil means Parabolic(1e-6).
	Sigma func(Depth) float64
	// Kappa is the real stretch, at least one. Nil means one.
	Kappa func(Depth) float64
}

// At returns the conductivity and the stretch at a depth, with the defaults filled in.
func (l UPML) At(d Depth) (sigma, kappa float64) {
	if l.Sigma == nil {
		l.Sigma = Parabolic(1e-6)
	}
	if l.Kappa == nil {
		return l.Sigma(d), 1
	}
	return l.Sigma(d), l.Kappa(d)
}

// Parabolic returns the conductivity that grows with the square of the depth and, on an ideal grid, reflects that
// fraction of a wave's amplitude at normal incidence.
func Parabolic(reflection float64) func(Depth) float64 {
	return func(d Depth) float64 {
		return -1.5 * math.Log(reflection) * d.Fraction * d.Fraction / (d.Thickness * Impedance)
	}
}

// Apply implements Rule. With beta± = kappa ± Z0 sigma c dt / 2 along each axis, the x component becomes
//
//	D = (beta-y D + curl) / beta+y
//	E = (beta-z E + beta+x D - beta-x D_previous) / beta+z
//
// which is Yee's update where sigma is zero and kappa one. For truncated fields it substitutes the first equation into
// the second and stores (beta+x beta-y / beta+y - beta-x) D, which is zero outside the layers and is cleared there in
// every step. E is the same in exact arithmetic, but the domain's update no longer passes through a truncated D.
func (l UPML) Apply(s *Scheme, in Region) {
	beta := func(d Depth, sign float64) float64 {
		sigma, kappa := l.At(d)
		return kappa + sign*Impedance*sigma*SpeedOfLight*in.Grid.Dt/2
	}
	plus := func(d Depth) float64 { return beta(d, 1) }
	minus := func(d Depth) float64 { return beta(d, -1) }
	inverse := func(d Depth) float64 { return 1 / plus(d) }
	ratio := func(d Depth) float64 { return minus(d) / plus(d) }
	for _, c := range Components() {
		own, first, second := c.Axis(), (c.Axis()+1)%3, (c.Axis()+2)%3
		if !in.HasLayer(second) { // the axes commute; one layer alone needs no auxiliary field across it
			first, second = second, first
		}
		u := s.Update(c)
		curl := slices.DeleteFunc(slices.Clone(u.Terms), isMaterial)
		u.Terms = slices.DeleteFunc(u.Terms, func(t Term) bool { return !isMaterial(t) })
		if in.HasLayer(own) || in.HasLayer(first) {
			d := s.Auxiliary(c, "upml")
			d.Keep, curl = in.Profile(c, first, 1, ratio), times(curl, in.Profile(c, first, 1, inverse))
			if in.Truncated {
				none := func(Depth) float64 { return 0 }
				d.Terms = slices.Concat(
					times(curl, in.Profile(c, own, 0, func(d Depth) float64 { return plus(d) - minus(d) }).Times(d.Keep)),
					times(curl, in.Profile(c, first, 0, func(d Depth) float64 { return ratio(d) - 1 }).Times(in.Profile(c, own, 1, minus))),
					[]Term{d.Previous(in.Profile(c, own, 1, none).Times(in.Profile(c, first, 1, none)).Scaled(-1))})
				curl = append(times(curl, in.Profile(c, own, 1, plus)), d.Previous(Constant(1)))
			} else {
				d.Terms = curl
				curl = []Term{d.Latest(in.Profile(c, own, 1, plus)), d.Previous(in.Profile(c, own, 1, minus).Scaled(-1))}
			}
		}
		u.Keep = u.Keep.Times(in.Profile(c, second, 1, ratio))
		u.Terms = times(append(curl, u.Terms...), in.Profile(c, second, 1, inverse))
	}
}

func isMaterial(t Term) bool { return t.Coefficient.Map != nil }

func times(terms []Term, c Coefficient) []Term {
	out := make([]Term, len(terms))
	for i, t := range terms {
		out[i] = t.Times(c)
	}
	return out
}

// Absorber is a graded loss that acts equally on E and H, so that its impedance matches the medium's. It has no
// auxiliary fields, which makes it stable under truncation and cheap on tensor trains. Unlike a PML it reflects oblique
// waves unless it is thick: two wavelengths or more.
type Absorber struct {
	// Loss is the attenuation of a wave in vacuum, in nepers per metre. Nil means a cubic profile that attenuates by
	// 7 nepers across the layer.
	Loss func(Depth) float64
}

// At returns the loss at a depth, with the default filled in.
func (l Absorber) At(d Depth) float64 {
	if l.Loss == nil {
		return 28 * d.Fraction * d.Fraction * d.Fraction / d.Thickness
	}
	return l.Loss(d)
}

// Apply implements Rule.
func (l Absorber) Apply(s *Scheme, in Region) {
	distance, courant := SpeedOfLight*in.Grid.Dt, in.Grid.Courant()
	decay := func(c Component, power float64) Coefficient {
		product := Constant(1)
		for a := X; a <= Z; a++ {
			product = product.Times(in.Profile(c, a, 1, func(d Depth) float64 { return math.Exp(-power * distance * l.At(d)) }))
		}
		return product
	}
	// Centring the loss in time puts half a step's decay on the curl. Leaving it off keeps the curl's rank low and the
	// layer matched, but speeds waves up by 2/(1+keep); that is done when the Courant number has room for it.
	keep := 1.0
	for a, p := range decay(Hx, 1).Profiles {
		if p != nil {
			keep *= min(slices.Min(p), slices.Min(decay(Ex, 1).Profiles[a]))
		}
	}
	for _, c := range Components() {
		u := s.Update(c)
		u.Keep = u.Keep.Times(decay(c, 1))
		if (1+keep)/2 < max(courant, 0.9)+0.02 { // a shortened step still leaves 0.9 in the medium that needed it
			u.Terms = times(u.Terms, decay(c, 0.5))
		}
	}
}
