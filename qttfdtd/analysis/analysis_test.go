package analysis_test

import (
	"fmt"
	"log"
	"math"
	"math/cmplx"
	"testing"

	"github.com/qttfdtd/lab/datasets"
	"github.com/qttfdtd/lab/qttfdtd/analysis"
)

func TestMieAgainstPublishedValues(t *testing.T) {
	for _, c := range datasets.MieCases() {
		s, err := analysis.Mie(c.Index, c.Size)
		extinction, scattering, backscatter := s.Efficiencies()
		if miss := max(math.Abs(extinction-c.Extinction), math.Abs(scattering-c.Scattering), math.Abs(backscatter-c.Backscatter)); err != nil || !(miss < 2e-5) {
			t.Errorf("%+v: off by %g, %v", c, miss, err)
		}
	}
}

func TestTransformOfAGaussian(t *testing.T) {
	var trace analysis.Trace
	for time := 0.0; time < 20; time += 0.1 {
		trace.Times, trace.Values = append(trace.Times, time), append(trace.Values, math.Exp(-math.Pi*(time-10)*(time-10)))
	}
	if got, want := trace.Transform(0.33).Values[0], cmplx.Rect(math.Exp(-math.Pi*0.33*0.33), 2*math.Pi*3.3); cmplx.Abs(got-want) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := trace.At(10.25); math.Abs(got-math.Exp(-math.Pi/16)) > 1e-3 || !math.IsNaN(trace.At(21)) {
		t.Errorf("interpolation gives %g inside and %g outside", got, trace.At(21))
	}
}

// A quarter-wave film of index 2 reflects (4 - 1) / (4 + 1) of the amplitude.
func ExampleStack() {
	r, t := analysis.Stack(299792458, analysis.Layer{Permittivity: 4, Thickness: 0.125})
	fmt.Printf("%.3f %.3f\n", cmplx.Abs(r), cmplx.Abs(t))
	// Output: 0.600 0.800
}

func ExampleMie() {
	sphere, err := analysis.Mie(2, 2*math.Pi)
	if err != nil {
		log.Fatal(err)
	}
	_, scattering, _ := sphere.Efficiencies()
	fmt.Printf("%.4f\n", scattering)
	// Output: 2.6556
}
