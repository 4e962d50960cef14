package scene

import (
	"math"

	"github.com/qttfdtd/lab/qttfdtd/internal/optics"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// Material is a linear medium. The zero value is vacuum. Epsilon, Mu and Conductivity are the diagonals of tensors; use
// Same for an isotropic one.
type Material struct {
	// Epsilon is the relative permittivity; with Poles, its limit at high frequency. A zero Vec means one.
	Epsilon Vec `key:"epsilon,same,nonzero"`
	// Mu is the relative permeability. A zero Vec means one.
	Mu           Vec    `key:"mu,same,nonzero"`
	Conductivity Vec    `key:"conductivity,same" unit:"S/m"`
	Poles        []Pole `key:"poles"`
	// PEC makes a perfect conductor, and excludes everything else.
	PEC bool `key:"pec"`
	// Graded multiplies Epsilon by a function of position. It is called concurrently.
	Graded func(Vec) float64 `key:"graded,code"`
	// Rule adds a response of your own, such as a dispersion that Poles cannot express.
	Rule scheme.Rule `key:"rule,code"`
	// Band is the range of frequencies in which the data hold; a source outside it draws a warning. Zero means all.
	Band [2]float64 `key:"band" unit:"Hz"`
	// Reference says where the data come from.
	Reference string `key:"reference"`
}

// Permittivity returns the relative permittivity along each axis at a frequency, without Graded and Rule. Loss is a
// positive imaginary part.
func (m Material) Permittivity(frequency float64) (epsilon [3]complex128) {
	var poles complex128
	for _, p := range m.Poles {
		poles += p.pole().At(frequency)
	}
	for a, e := range orOne(m.Epsilon) {
		epsilon[a] = poles + complex(e, m.Conductivity[a]*scheme.Impedance*scheme.SpeedOfLight/(2*math.Pi*frequency))
	}
	return epsilon
}

func orOne(v Vec) Vec {
	if v == (Vec{}) {
		return Same(1)
	}
	return v
}

// Pole is a term of a dispersive permittivity: Debye, Drude or Lorentz.
type Pole interface{ pole() optics.Pole }

// Debye adds Delta / (1 - i 2 pi f Tau).
type Debye struct {
	Delta float64 `key:"delta,required"`
	Tau   float64 `key:"tau,required" unit:"s"`
}

// Drude adds -Plasma^2 / (f^2 + i f Damping). Both are frequencies in hertz, not angular ones.
type Drude struct {
	Plasma  float64 `key:"plasma,required" unit:"Hz"`
	Damping float64 `key:"damping" unit:"Hz"`
}

// Lorentz adds Delta Frequency^2 / (Frequency^2 - f^2 - i f Damping). The frequencies are in hertz, not angular ones.
type Lorentz struct {
	Delta     float64 `key:"delta,required"`
	Frequency float64 `key:"frequency,required" unit:"Hz"`
	Damping   float64 `key:"damping" unit:"Hz"`
}

func (p Debye) pole() optics.Pole {
	return optics.Pole{Strength: p.Delta, Damping: 1 / (2 * math.Pi * p.Tau), Debye: true}
}

func (p Drude) pole() optics.Pole {
	return optics.Pole{Strength: p.Plasma * p.Plasma, Damping: p.Damping}
}

func (p Lorentz) pole() optics.Pole {
	return optics.Pole{Strength: p.Delta * p.Frequency * p.Frequency, Damping: p.Damping, Resonance: p.Frequency}
}

// leastSpeedSquare returns the lowest epsilon mu that the fastest wave of a grid with that time step sees. It is not
// positive if a pole oscillates too fast for the step.
func (m Material) leastSpeedSquare(dt float64) float64 {
	epsilon := min(orOne(m.Epsilon)[0], orOne(m.Epsilon)[1], orOne(m.Epsilon)[2])
	nyquist := 1 / (math.Pi * dt) // as the difference in time sees it
	for _, p := range m.Poles {
		if p := p.pole(); p.Resonance >= nyquist {
			return 0
		} else if !p.Debye {
			epsilon -= p.Strength / (nyquist*nyquist - p.Resonance*p.Resonance)
		}
	}
	return epsilon
}
