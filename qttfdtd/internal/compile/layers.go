package compile

import (
	"cmp"
	"reflect"
	"slices"
	"unsafe"

	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// A layerGroup is one rule with all the faces that it fills.
type layerGroup struct {
	rule      scheme.Rule
	thickness [3][2]float64
}

// addLayers applies the users' rules first, while the updates still hold the curl that they expect. All UPML faces then
// get one rule, whatever their profiles, since two would not be matched where they overlap. The absorbers come last, and
// damp whatever the others have written.
func (m *Model) addLayers(s *scheme.Scheme, truncated bool) error {
	var upmls [3][2]scheme.UPML
	var absorbers [3][2]scheme.Absorber
	var own []layerGroup
	upml := layerGroup{rule: scheme.UPML{
		Sigma: func(d scheme.Depth) float64 { sigma, _ := upmls[d.Axis][d.Side].At(d); return sigma },
		Kappa: func(d scheme.Depth) float64 { _, kappa := upmls[d.Axis][d.Side].At(d); return kappa },
	}}
	absorber := layerGroup{rule: scheme.Absorber{Loss: func(d scheme.Depth) float64 { return absorbers[d.Axis][d.Side].At(d) }}}
	for a, pair := range m.Scene.Boundary {
		for side, b := range pair {
			switch rule := ruleOf(b).(type) {
			case nil:
			case scheme.UPML:
				upmls[a][side], upml.thickness[a][side] = rule, b.Thickness
			case scheme.Absorber:
				absorbers[a][side], absorber.thickness[a][side] = rule, b.Thickness
			default:
				i := slices.IndexFunc(own, func(g layerGroup) bool { return sameRule(g.rule, rule) })
				if i < 0 {
					i, own = len(own), append(own, layerGroup{rule: rule})
				}
				own[i].thickness[a][side] = b.Thickness
			}
		}
	}
	for _, g := range append(own, upml, absorber) {
		if g.thickness == [3][2]float64{} {
			continue
		}
		if err := apply(g.rule, s, scheme.Region{Grid: m.Grid, Thickness: g.thickness, Truncated: truncated}, "boundary.rule"); err != nil {
			return err
		}
	}
	return nil
}

// sameRule reports whether two faces have the same rule. Functions cannot be compared, so it also compares the two words
// of the interfaces, which are the same for copies of one Boundary.
func sameRule(x, y scheme.Rule) bool {
	return reflect.DeepEqual(x, y) || *(*[2]uintptr)(unsafe.Pointer(&x)) == *(*[2]uintptr)(unsafe.Pointer(&y))
}

func ruleOf(b scene.Boundary) scheme.Rule {
	switch b.Kind {
	case scene.Absorber:
		return scheme.Absorber{}
	case scene.UPML:
		return scheme.UPML{
			Sigma: scheme.Parabolic(cmp.Or(b.Reflection, 1e-6)),
			Kappa: func(d scheme.Depth) float64 { return 1 + (cmp.Or(b.Kappa, 1)-1)*d.Fraction*d.Fraction },
		}
	}
	return b.Rule
}
