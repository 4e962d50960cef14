package program

import (
	"fmt"
	"math"
	"slices"

	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// sourceBase is the first field number of a source while a scheme is being written.
const sourceBase scheme.Field = 1 << 20

// Builder collects what a scheme does not hold, and flattens the two into a Program.
type Builder struct {
	Scheme *scheme.Scheme
	// Inverse is, by component, what the update's terms are multiplied by inside its breaks: about 1/epsilon or 1/mu.
	// Excess is epsilon - 1 or mu - 1, for the energy. Both are nil in vacuum.
	Inverse, Excess [6]*scheme.Map
	// Free is, by component, 0 on the samples that a wall holds at zero and 1 elsewhere. Mirror is 2 on a magnetic
	// wall, where a difference across it sees only one of two equal halves. Inside is each cell's share in the domain.
	Free, Inside [6]scheme.Coefficient
	Mirror       [3]scheme.Coefficient
	// MediumFirst applies Inverse where the curl is taken, as the paper does, if that is in an auxiliary update.
	MediumFirst bool

	sources  []Field
	currents [6][]scheme.Term
	incident [6][]scheme.Field
	maps     map[mapKey]*Map
}

type mapKey struct {
	own, inverse *scheme.Map
}

func (b *Builder) addSource(c scheme.Component, s Source) scheme.Field {
	b.sources = append(b.sources, Field{"source(" + c.String() + ")", c, &s})
	return sourceBase + scheme.Field(len(b.sources)-1)
}

// AddCurrent adds shape times the source's old value to the terms of a component, past any layer's filter.
func (b *Builder) AddCurrent(c scheme.Component, shape scheme.Coefficient, s Source) {
	b.currents[c] = append(b.currents[c], scheme.Term{Coefficient: shape, Field: b.addSource(c, s), Read: scheme.Previous})
}

// AddIncident declares one component of an incident wave, which solves the scheme in vacuum. The program's fields are
// then the scattered ones. Call it after the materials' rules and before the layers': every term so far that reads the
// component's value must read the total, and gets a twin for the incident part.
func (b *Builder) AddIncident(c scheme.Component, s Source) {
	field := b.addSource(c, s)
	b.incident[c] = append(b.incident[c], field)
	read := scheme.Previous
	for _, u := range b.Scheme.Updates() {
		for _, t := range u.Terms {
			if t.Field == scheme.Field(c) && t.Read <= scheme.Previous {
				if t.Field = field; t.Read == scheme.Latest {
					t.Read = read
				}
				u.Terms = append(u.Terms, t)
			}
		}
		if u.Field() == scheme.Field(c) {
			read = scheme.Latest
		}
	}
}

// Build checks the scheme and flattens it.
func (b *Builder) Build() (*Program, error) {
	updates := b.Scheme.Updates()
	p := &Program{Grid: b.Scheme.Grid(), Fields: append(make([]Field, len(updates)), b.sources...)}
	for _, u := range updates {
		p.Fields[u.Field()] = Field{Name: u.Name(), Component: u.Component()}
	}
	b.maps = map[mapKey]*Map{}
	done := make([]bool, len(p.Fields))
	for _, u := range updates {
		flat := Update{Target: int(u.Field())}
		for _, t := range b.terms(u) {
			if t.Field >= sourceBase {
				t.Field += scheme.Field(len(updates)) - sourceBase
			}
			if err := p.check(t.Term, u.Component()); err != nil {
				return nil, fmt.Errorf("the update of %s %w", u.Name(), err)
			}
			fresh := t.Read != scheme.Previous && (done[t.Field] || p.Fields[t.Field].Source != nil)
			if term := b.flatten(t, u.Component(), fresh); len(flat.Terms) == 0 || !term.vanishes(p.Grid) {
				flat.Terms = append(flat.Terms, term)
			}
		}
		p.Updates, done[flat.Target] = append(p.Updates, flat), true
	}
	b.addEnergy(p)
	return p, nil
}

// A mediumTerm is a term times the medium: times Inverse if it has a map of its own, and otherwise times Inverse - 1.
type mediumTerm struct {
	scheme.Term
	inverse *scheme.Map
}

func takesCurl(u *scheme.Update) bool {
	return slices.ContainsFunc(u.Terms, func(t scheme.Term) bool { return t.Read >= scheme.DiffX })
}

// terms lists the whole right-hand side of an update.
func (b *Builder) terms(u *scheme.Update) []mediumTerm {
	c, main := u.Component(), u.Field() == scheme.Field(u.Component())
	out := []mediumTerm{{Term: u.Previous(u.Keep)}}
	add := func(t scheme.Term, medium bool) {
		if !medium || b.Inverse[c] == nil || t.Coefficient.Map == nil {
			out = append(out, mediumTerm{Term: t})
		}
		if medium && b.Inverse[c] != nil {
			out = append(out, mediumTerm{t, b.Inverse[c]})
		}
	}
	moved := b.MediumFirst && !takesCurl(b.Scheme.Update(c))
	for _, t := range u.Terms {
		if moved && t.Coefficient.Map == nil {
			add(t, takesCurl(u))
		} else {
			add(t, main)
		}
	}
	if !main {
		return out
	}
	for _, t := range b.currents[c] {
		add(t, true)
	}
	for _, field := range b.incident[c] {
		if b.Inverse[c] != nil {
			out = append(out,
				mediumTerm{scheme.Term{Coefficient: scheme.Constant(1), Field: field, Read: scheme.Latest}, b.Inverse[c]},
				mediumTerm{scheme.Term{Coefficient: scheme.Constant(-1), Field: field, Read: scheme.Previous}, b.Inverse[c]})
		}
	}
	return out
}

func (p *Program) check(t scheme.Term, target scheme.Component) error {
	if t.Field < 0 || int(t.Field) >= len(p.Fields) || t.Read < scheme.Latest || t.Read > scheme.DiffZ {
		return fmt.Errorf("has a term with field %d and read %d; take terms from an Update's Latest and Previous", t.Field, t.Read)
	}
	from := p.Fields[t.Field]
	sameHalf := from.Component.Electric() == target.Electric()
	if a, ok := t.Read.Axis(); ok && (sameHalf || from.Component.Axis() == a) {
		return fmt.Errorf("takes the difference of %s along %v; as in a curl, the field must belong to the other half step and point across the axis", from.Name, a)
	}
	if t.Read == scheme.Previous && !sameHalf && target.Electric() {
		return fmt.Errorf("reads the previous value of %s, which belongs to the other half step; copy it to an auxiliary field", from.Name)
	}
	total := t.Coefficient.Scale
	for a, profile := range t.Coefficient.Profiles {
		if profile != nil && len(profile) != p.Grid.Samples[a] {
			return fmt.Errorf("has a profile along %v that is not %d samples long; make it with Region.Profile", scheme.Axis(a), p.Grid.Samples[a])
		}
		for _, v := range profile {
			total += v
		}
		if m := t.Coefficient.Map; m != nil && len(m.Breaks[a]) > 0 {
			if breaks := m.Breaks[a]; m.At == nil || !slices.IsSorted(breaks) || breaks[0] < 0 || breaks[len(breaks)-1] > p.Grid.Samples[a] {
				return fmt.Errorf("has a map that does not fit the grid; take it from Region.Fill")
			}
		}
	}
	if math.IsNaN(total) || math.IsInf(total, 0) {
		return fmt.Errorf("has a coefficient of %s that is NaN or infinite; check the rule's formulas for division by zero", from.Name)
	}
	return nil
}

func (b *Builder) flatten(t mediumTerm, c scheme.Component, fresh bool) Term {
	coefficient, diff := t.Coefficient.Times(b.Free[c]), NoAxis
	if a, ok := t.Read.Axis(); ok {
		if diff = a; c.Electric() {
			coefficient = coefficient.Times(b.Mirror[a])
		}
	}
	return Term{coefficient.Scale, coefficient.Profiles, b.mapOf(c, coefficient.Map, t.inverse), int(t.Field), fresh, diff}
}

// mapOf returns the one Map for a term's own map and the medium's, so that engines can recognise it by its address.
func (b *Builder) mapOf(c scheme.Component, own, inverse *scheme.Map) *Map {
	key := mapKey{own, inverse}
	if key == (mapKey{}) || b.maps[key] != nil {
		return b.maps[key]
	}
	m := &Map{Map: own, Name: "material(" + c.String() + ")"}
	switch {
	case own == nil:
		m.Map = &scheme.Map{Breaks: inverse.Breaks, At: func(i, j, k int) float64 { return inverse.At(i, j, k) - 1 }}
		m.Name, m.Contrast = "contrast("+c.String()+")", true
	case inverse != nil:
		whole := &scheme.Map{At: func(i, j, k int) float64 {
			for a, at := range [3]int{i, j, k} {
				if breaks := inverse.Breaks[a]; len(breaks) < 2 || at < breaks[0] || at >= breaks[len(breaks)-1] {
					return 1
				}
			}
			return inverse.At(i, j, k)
		}}
		for a, breaks := range inverse.Breaks {
			whole.Breaks[a] = slices.Concat([]int{0}, breaks, []int{b.Scheme.Grid().Samples[a]})
		}
		m.Map = scheme.Coefficient{Map: own}.Times(scheme.Coefficient{Map: whole}).Map
	}
	b.maps[key] = m
	return m
}

// addEnergy writes the form that Yee's scheme conserves exactly: epsilon E(n)·E(n) + mu H(n-1/2)·H(n+1/2), halved.
func (b *Builder) addEnergy(p *Program) {
	g := p.Grid
	unit := g.Step[0] * g.Step[1] * g.Step[2] / (2 * scheme.Impedance * scheme.SpeedOfLight)
	for _, u := range scheme.Yee(g).Updates() {
		c := u.Component()
		terms := []scheme.Term{u.Previous(scheme.Constant(1))}
		if b.Excess[c] != nil {
			terms = append(terms, u.Previous(scheme.Coefficient{Scale: 1, Map: b.Excess[c]}))
		}
		if !c.Electric() {
			terms = append(terms, u.Terms...)
		}
		form := Update{Target: int(c)}
		for _, t := range terms {
			if term := b.flatten(mediumTerm{Term: t.Times(b.Inside[c].Scaled(unit))}, c, false); !term.vanishes(g) {
				form.Terms = append(form.Terms, term)
			}
		}
		if len(form.Terms) > 0 {
			p.Energy = append(p.Energy, form)
		}
	}
}
