package scene

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Waveform is a source's strength over time. A type of your own will do if its End is finite; it is called concurrently.
type Waveform interface {
	At(seconds float64) float64
	// End is the time after which the waveform is negligible.
	End() float64
}

// Gaussian is the paper's pulse: Amplitude exp(-(pi Bandwidth t)^2 / (4 ln 2)) sin(2 pi Frequency t), with t counted
// from Delay.
type Gaussian struct {
	Frequency float64 `key:"frequency,required" unit:"Hz"`
	Bandwidth float64 `key:"bandwidth,required" unit:"Hz"` // the full width of the spectrum at half its height
	Delay     float64 `key:"delay,given" unit:"s"`         // zero means a quiet start, at 1e-8 of the peak
	Amplitude float64 `key:"amplitude,nonzero"`            // zero means one
}

func (g Gaussian) reach() float64 { return 2.28 / g.Bandwidth }

// At implements Waveform.
func (g Gaussian) At(t float64) float64 {
	t -= cmp.Or(g.Delay, g.reach())
	x := math.Pi * g.Bandwidth * t
	return cmp.Or(g.Amplitude, 1) * math.Exp(-x*x/(4*math.Ln2)) * math.Sin(2*math.Pi*g.Frequency*t)
}

// End implements Waveform.
func (g Gaussian) End() float64 { return cmp.Or(g.Delay, g.reach()) + g.reach() }

// Ricker is the second derivative of a Gaussian, a short pulse whose spectrum peaks at Frequency.
type Ricker struct {
	Frequency float64 `key:"frequency,required" unit:"Hz"`
	Delay     float64 `key:"delay,given" unit:"s"` // zero means a quiet start
	Amplitude float64 `key:"amplitude,nonzero"`    // zero means one
}

func (r Ricker) reach() float64 { return 1.5 / r.Frequency }

// At implements Waveform.
func (r Ricker) At(t float64) float64 {
	x := math.Pi * r.Frequency * (t - cmp.Or(r.Delay, r.reach()))
	return cmp.Or(r.Amplitude, 1) * (1 - 2*x*x) * math.Exp(-x*x)
}

// End implements Waveform.
func (r Ricker) End() float64 { return cmp.Or(r.Delay, r.reach()) + r.reach() }

// Continuous is a sine that rises smoothly to its Amplitude and never stops.
type Continuous struct {
	Frequency float64 `key:"frequency,required" unit:"Hz"`
	Ramp      float64 `key:"ramp,nonzero" unit:"s"` // the time it takes to rise; zero means five periods
	Amplitude float64 `key:"amplitude,nonzero"`     // zero means one
}

func (c Continuous) ramp() float64 { return cmp.Or(c.Ramp, 5/c.Frequency) }

// At implements Waveform.
func (c Continuous) At(t float64) float64 {
	return cmp.Or(c.Amplitude, 1) * math.Erfc(8*(0.5-t/c.ramp())) / 2 * math.Sin(2*math.Pi*c.Frequency*t)
}

// End implements Waveform.
func (Continuous) End() float64 { return math.Inf(1) }

// Sampled is a waveform given at times 0, Step, 2 Step and so on, with cubic interpolation, and zero outside them.
type Sampled struct {
	Step   float64   `key:"step,required" unit:"s"`
	Values []float64 `key:"values,required"`
}

// At implements Waveform.
func (s Sampled) At(t float64) (sum float64) {
	i, f := math.Modf(t/s.Step + 2)
	if i < 0 || f < 0 || i > float64(len(s.Values)+3) {
		return 0
	}
	g := 1 - f
	for n, weight := range [4]float64{-f * g * g / 2, 1 + f*f*(1.5*f-2.5), 1 + g*g*(1.5*g-2.5), -f * f * g / 2} {
		if at := int(i) - 3 + n; at >= 0 && at < len(s.Values) {
			sum += weight * s.Values[at]
		}
	}
	return sum
}

// End implements Waveform.
func (s Sampled) End() float64 { return float64(len(s.Values)+1) * s.Step }

// Band describes a spectrum by the frequencies, in hertz, at which it falls to fractions of its peak.
type Band struct {
	Low, High         float64 // to 1 %: results outside this range are mostly noise
	HalfLow, HalfHigh float64 // to one half
	Center            float64
	Limit             float64 // above it there is nothing that matters
}

func bandOf(w Waveform) Band {
	around := func(f, width float64) Band {
		return Band{max(0, f-1.29*width), f + 1.29*width, max(0, f-width/2), f + width/2, max(f, width/2.4), f + 2.2*width}
	}
	switch w := w.(type) {
	case Gaussian:
		return around(w.Frequency, w.Bandwidth)
	case Ricker:
		f := w.Frequency
		return Band{0.06 * f, 2.77 * f, 0.48 * f, 1.64 * f, f, 4.2 * f}
	case Continuous:
		b := around(w.Frequency, w.Frequency/100)
		b.Limit += 10 / w.ramp()
		return b
	}
	const n = 1 << 13
	samples := make([]float64, 4*n)
	for i := range n {
		samples[i] = w.At(w.End() * (float64(i) + 0.5) / n)
	}
	var heights []float64
	for _, c := range fourier.NewFFT(4*n).Coefficients(nil, samples) {
		heights = append(heights, cmplx.Abs(c))
	}
	peak, bin := slices.Max(heights), 1/(4*w.End())
	edges := func(fraction float64) (low, high float64) {
		low = math.NaN()
		for i, h := range heights {
			if h > fraction*peak {
				if high = float64(i+1) * bin; math.IsNaN(low) {
					low = float64(i) * bin
				}
			}
		}
		return low, high
	}
	var b Band
	b.Low, b.High = edges(0.01)
	b.HalfLow, b.HalfHigh = edges(0.5)
	_, b.Limit = edges(1e-5)
	b.Center, b.Limit = (b.HalfLow+b.HalfHigh)/2, min(b.Limit, 4*b.High)
	return b
}
