package optics

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Pole adds Strength / (Resonance^2 - f^2 - i f Damping) to the permittivity. A Drude pole has no resonance. A Debye
// pole has no inertia: it adds Strength / (1 - i f / Damping).
type Pole struct {
	Strength, Damping, Resonance float64
	Debye                        bool
}

// At returns the pole's susceptibility, for fields that go as exp(-i 2 pi f t).
func (p Pole) At(f float64) complex128 {
	if p.Debye {
		return complex(p.Strength, 0) / complex(1, -f/p.Damping)
	}
	return complex(p.Strength, 0) / complex(p.Resonance*p.Resonance-f*f, -f*p.Damping)
}

// Model is a permittivity. With positive parameters it is passive at every frequency.
type Model struct {
	Epsilon float64
	Poles   []Pole
}

// At returns the permittivity.
func (m Model) At(f float64) complex128 {
	sum := complex(m.Epsilon, 0)
	for _, p := range m.Poles {
		sum += p.At(f)
	}
	return sum
}

type fitter struct {
	frequencies []float64 // in units of the band's centre
	target      []complex128
}

// Fit adds poles one at a time, each time keeping the best of several starts, until the root-mean-square relative error
// is below goal or there are most of them. It returns that error. The frequencies are in units of the band's centre.
func Fit(frequencies []float64, epsilon []complex128, goal float64, most int) (Model, float64) {
	f := fitter{frequencies, epsilon}
	low, high := frequencies[0], frequencies[len(frequencies)-1]
	best, least := f.refine(Model{Epsilon: 1 + max(0.01, real(epsilon[len(epsilon)-1])-1)})
	for len(best.Poles) < most && least > goal {
		size := cmplx.Abs(epsilon[0] - best.At(low))
		starts := []Pole{{size * low * low, low / 10, 0, false}, {size * low * low, 3 * low, 0, false}, {size, low, 0, true}, {size, high, 0, true}}
		for _, at := range append(floats.LogSpan(make([]float64, 6), low, high), low/3, 1.3*high, 3*high) {
			starts = append(starts, Pole{0.3 * at * at, at / 4, at, false}, Pole{0.05 * at * at, at / 50, at, false})
		}
		next, after := best, least
		for _, p := range starts {
			if m, miss := f.refine(Model{best.Epsilon, append(slices.Clone(best.Poles), p)}); miss < after {
				next, after = m, miss
			}
		}
		if after > 0.95*least { // every pole costs two fields a component
			break
		}
		best, least = next, after
	}
	return best, least
}

// parameters lists the numbers to be fitted. They are varied by their logarithms, which keeps them positive.
func (m *Model) parameters() []*float64 {
	all := []*float64{&m.Epsilon}
	for i := range m.Poles {
		p := &m.Poles[i]
		if all = append(all, &p.Strength, &p.Damping); p.Resonance > 0 {
			all = append(all, &p.Resonance)
		}
	}
	return all
}

// moved returns the model after a step, within bounds that keep the time step from shrinking much.
func (f fitter) moved(m Model, step []float64) Model {
	m.Poles = slices.Clone(m.Poles)
	for i, p := range m.parameters() {
		*p = max(1e-9, *p*math.Exp(max(-2, min(2, step[i]))))
	}
	m.Epsilon = max(1, m.Epsilon)
	for i := range m.Poles {
		m.Poles[i].Resonance = min(m.Poles[i].Resonance, 4*f.frequencies[len(f.frequencies)-1])
	}
	return m
}

func (f fitter) residuals(m Model) []float64 {
	r := make([]float64, 0, 2*len(f.target))
	for i, want := range f.target {
		d, scale := m.At(f.frequencies[i])-want, max(cmplx.Abs(want), 0.1)*math.Sqrt(float64(len(f.target)))
		r = append(r, real(d)/scale, imag(d)/scale)
	}
	return r
}

// refine is the Levenberg-Marquardt method.
func (f fitter) refine(m Model) (Model, float64) {
	const h = 1e-6
	n, r, damping := len(m.parameters()), f.residuals(m), 1e-3
	for range 80 {
		jacobian := mat.NewDense(n, len(r), nil)
		for i := range n {
			step := make([]float64, n)
			step[i] = h
			floats.Scale(1/h, floats.SubTo(jacobian.RawRowView(i), r, f.residuals(f.moved(m, step))))
		}
		var normal mat.SymDense
		var slope, step mat.VecDense
		var factor mat.Cholesky
		normal.SymOuterK(1, jacobian)
		slope.MulVec(jacobian, mat.NewVecDense(len(r), r))
		for i := range n {
			normal.SetSym(i, i, normal.At(i, i)+damping)
		}
		if damping *= 4; !factor.Factorize(&normal) || factor.SolveVecTo(&step, &slope) != nil {
			continue
		}
		trial := f.moved(m, step.RawVector().Data)
		if next := f.residuals(trial); floats.Norm(next, 2) < floats.Norm(r, 2) {
			m, r, damping = trial, next, damping/16
		}
	}
	return m, floats.Norm(r, 2)
}
