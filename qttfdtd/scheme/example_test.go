package scheme_test

import (
	"fmt"
	"math"

	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// A rule that damps every component in the layers along x.
func ExampleRuleFunc() {
	sponge := scheme.RuleFunc(func(s *scheme.Scheme, in scheme.Region) {
		for _, c := range scheme.Components() {
			u := s.Update(c)
			u.Keep = u.Keep.Times(in.Profile(c, scheme.X, 1, func(d scheme.Depth) float64 { return math.Exp(-d.Fraction) }))
		}
	})

	// A scene would do the rest, given scene.Boundary{Rule: sponge, Thickness: 2}.
	grid := scheme.Grid{Cells: [3]int{6, 2, 2}, Samples: [3]int{6, 2, 2}, Step: [3]float64{1, 1, 1}, Dt: 1e-9}
	s := scheme.Yee(grid)
	sponge.Apply(s, scheme.Region{Grid: grid, Thickness: [3][2]float64{{2, 2}}})
	fmt.Printf("%.2f\n", s.Update(scheme.Ex).Keep.Profiles[scheme.X])
	// Output: [0.47 0.78 1.00 1.00 0.78 0.47]
}
