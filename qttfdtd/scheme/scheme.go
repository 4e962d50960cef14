// Package scheme describes a time step as data, and holds the rules that write absorbing layers.
//
// A Scheme starts as Yee's six updates. A Rule edits them and adds auxiliary fields; layers, loss and dispersion are
// all rules, and neither engine knows any of them. A rule of your own therefore runs on tensor trains and on the full
// grid alike. Give it to a scene as a boundary's or a material's Rule.
//
// Inside a scheme H is multiplied by the impedance of free space, so that every field is in V/m.
package scheme

import "slices"

// Field identifies an array of the scheme. Field(c) is component c itself; auxiliary fields follow.
type Field int

// Read says what a term takes from its field.
type Read int

const (
	// Latest is the field's value when the update runs.
	Latest Read = iota
	// Previous is its value before this step. The field must belong to the same half step as the update.
	Previous
	// DiffX, DiffY and DiffZ are the differences between neighbouring samples, not divided by the cell size. As in a
	// curl, the field must belong to the other half step and point across the axis.
	DiffX
	DiffY
	DiffZ
)

// Diff returns the difference along an axis.
func Diff(a Axis) Read { return DiffX + Read(a) }

// Axis returns the axis of a difference, and false for any other read.
func (r Read) Axis() (Axis, bool) { return Axis(r - DiffX), r >= DiffX }

// Term is a coefficient times a field or its difference.
type Term struct {
	Coefficient Coefficient
	Field       Field
	Read        Read
}

// Times returns the term multiplied by a coefficient.
func (t Term) Times(c Coefficient) Term {
	t.Coefficient = t.Coefficient.Times(c)
	return t
}

// Update advances one field:
//
//	field = Keep * field + sum of Terms
//
// For the six components, the sum is also divided by the relative permittivity or permeability. So their Terms are the
// change of D/epsilon0 or of c B in one step, and a rule need not know what the medium is.
type Update struct {
	Keep  Coefficient
	Terms []Term

	name      string
	field     Field
	component Component
}

// Name returns the name of the field.
func (u *Update) Name() string { return u.name }

// Field returns the field that the update advances.
func (u *Update) Field() Field { return u.field }

// Component returns the component on whose samples the field lives.
func (u *Update) Component() Component { return u.component }

// Latest returns the term that is c times the field's latest value.
func (u *Update) Latest(c Coefficient) Term { return Term{c, u.field, Latest} }

// Previous returns the term that is c times the field's value before this step.
func (u *Update) Previous(c Coefficient) Term { return Term{c, u.field, Previous} }

// Scheme is the list of updates that make one time step: the magnetic half step, then the electric.
type Scheme struct {
	grid    Grid
	updates []*Update
}

// Yee returns Yee's scheme in vacuum.
func Yee(g Grid) *Scheme {
	s := &Scheme{grid: g}
	for _, c := range []Component{Hx, Hy, Hz, Ex, Ey, Ez} {
		other, factor := Ex, -SpeedOfLight*g.Dt
		if c.Electric() {
			other, factor = Hx, -factor
		}
		a, b := (c.Axis()+1)%3, (c.Axis()+2)%3
		s.updates = append(s.updates, &Update{Keep: Constant(1), name: c.String(), field: Field(c), component: c, Terms: []Term{
			{Constant(factor / g.Step[a]), Field(other) + Field(b), Diff(a)},
			{Constant(-factor / g.Step[b]), Field(other) + Field(a), Diff(b)},
		}})
	}
	return s
}

// Grid returns the grid that the scheme runs on.
func (s *Scheme) Grid() Grid { return s.grid }

// Updates returns all updates in the order in which they run.
func (s *Scheme) Updates() []*Update { return slices.Clone(s.updates) }

func (s *Scheme) index(c Component) int {
	return slices.IndexFunc(s.updates, func(u *Update) bool { return u.field == Field(c) })
}

// Update returns the update of a component, to be edited.
func (s *Scheme) Update(c Component) *Update { return s.updates[s.index(c)] }

// Auxiliary adds a field on the samples of c and returns its update, which runs just before that of c. The field
// starts at zero and keeps its value until the update is edited. The full grid stores it only where it matters.
func (s *Scheme) Auxiliary(c Component, name string) *Update {
	u := &Update{Keep: Constant(1), name: name + "(" + c.String() + ")", field: Field(len(s.updates)), component: c}
	s.updates = slices.Insert(s.updates, s.index(c), u)
	return u
}

// Rule edits a scheme to model a boundary layer or a material in a region.
type Rule interface {
	Apply(s *Scheme, in Region)
}

// RuleFunc makes a function a Rule.
type RuleFunc func(s *Scheme, in Region)

// Apply calls f.
func (f RuleFunc) Apply(s *Scheme, in Region) { f(s, in) }

// Region is where a rule applies: some absorbing layers, or the objects of one material.
type Region struct {
	Grid Grid
	// Thickness is that of the layer at the low and the high end of each axis, in metres; 0 where the rule has none.
	Thickness [3][2]float64
	// Maps holds, by component, the share of each cell that the material fills. They are nil for layers.
	Maps [6]*Map
	// Truncated says that the fields will be rounded in every step. A rule may then choose, among forms that are equal in
	// exact arithmetic, one that does not accumulate that noise.
	Truncated bool
}

// Fill returns the share of each cell of component c that the rule's material fills. It is zero for a layer.
func (r Region) Fill(c Component) Coefficient {
	if r.Maps[c] == nil {
		return Coefficient{}
	}
	return Coefficient{Scale: 1, Map: r.Maps[c]}
}

// HasLayer reports whether the region has a layer at either end of the axis.
func (r Region) HasLayer(a Axis) bool { return r.Thickness[a] != [2]float64{} }

// Depth is a place in a layer.
type Depth struct {
	Fraction  float64 // 0 at the inner face, 1 at the outer
	Thickness float64 // of the whole layer, in metres
	Axis      Axis
	Side      int // 0 at the low end of the axis, 1 at the high
}

// Profile returns the coefficient that is f in the layers at the ends of an axis and outside elsewhere, on the samples
// of component c.
func (r Region) Profile(c Component, a Axis, outside float64, f func(Depth) float64) Coefficient {
	if !r.HasLayer(a) {
		return Constant(outside)
	}
	g, values := r.Grid, make([]float64, r.Grid.Samples[a])
	for i := range values {
		values[i] = outside
		x := g.Position(c, a, i) - g.Min[a]
		for side, fromWall := range []float64{x, float64(g.Cells[a])*g.Step[a] - x} {
			if t := r.Thickness[a][side]; t > 0 && t-fromWall > 1e-6*g.Step[a] {
				values[i] = f(Depth{1 - max(fromWall, 0)/t, t, a, side})
			}
		}
	}
	profile := Constant(1)
	profile.Profiles[a] = values
	return profile
}
