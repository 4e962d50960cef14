package qtt

import (
	"cmp"
	"slices"

	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/internal/team"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
	"github.com/qttfdtd/lab/qttfdtd/tt"
)

// mergedRank is the highest rank at which a map is merged into the operators of its terms. The terms of a larger map
// are summed into a field of their own first, so that it is applied once.
const mergedRank = 8

// Plan is a program in terms of train operators. It does not depend on the ranks of the fields, and is never changed.
type Plan struct {
	program *program.Program
	order   Order
	bits    []Bit
	maps    map[*program.Map]*tt.Train
	updates []update
	fields  int // the program's, then the partial sums

	profileTolerance, mapTolerance float64
}

type update struct {
	target int
	terms  []term
}

type term struct {
	operator *tt.Operator
	field    int
	fresh    bool
}

// NewPlan builds the operators. Profiles are kept to within profileTolerance of their peak, and exactly where they are
// constant; maps are kept to within mapTolerance of their norm.
func NewPlan(p *program.Program, order Order, profileTolerance, mapTolerance float64) (*Plan, error) {
	plan := &Plan{
		program: p, order: order, bits: order.Bits(p.Grid), fields: len(p.Fields),
		maps: map[*program.Map]*tt.Train{}, profileTolerance: profileTolerance, mapTolerance: mapTolerance,
	}
	if err := plan.compressMaps(p.Updates, plan.maps); err != nil {
		return nil, err
	}
	var updates []program.Update
	for _, u := range p.Updates {
		updates = append(updates, plan.separate(u)...)
	}
	var err error
	if plan.updates, err = plan.lower(updates, plan.maps); err != nil {
		return nil, err
	}
	return plan, nil
}

// MapRank returns the highest rank of a material map; 0 if there is none.
func (p *Plan) MapRank() (rank int) {
	for _, t := range p.maps {
		rank = max(rank, t.MaxRank())
	}
	return rank
}

func (p *Plan) compressMaps(updates []program.Update, into map[*program.Map]*tt.Train) error {
	var all []*program.Map
	for _, u := range updates {
		for _, t := range u.Terms {
			if t.Map != nil && !slices.Contains(all, t.Map) {
				all = append(all, t.Map)
			}
		}
	}
	trains, errs := make([]*tt.Train, len(all)), make([]error, len(all))
	team.Each(len(all), func(i int) { trains[i], errs[i] = compressMap(all[i], p.program.Grid, p.order, p.mapTolerance) })
	for i, m := range all {
		into[m] = trains[i]
	}
	return cmp.Or(errs...)
}

// separate moves the terms that share a map of high rank into updates of their own.
func (p *Plan) separate(u program.Update) (out []program.Update) {
	main, sums := program.Update{Target: u.Target}, map[*program.Map]int{}
	for _, t := range u.Terms {
		m := t.Map
		if m == nil || p.maps[m].MaxRank() <= mergedRank {
			main.Terms = append(main.Terms, t)
			continue
		}
		if _, ok := sums[m]; !ok {
			sums[m], out = len(out), append(out, program.Update{Target: p.fields})
			main.Terms = append(main.Terms, program.Term{Scale: 1, Map: m, Field: p.fields, New: true, Diff: program.NoAxis})
			p.fields++
		}
		t.Map = nil
		out[sums[m]].Terms = append(out[sums[m]].Terms, t)
	}
	return append(out, main)
}

// lower builds one operator for each field that an update reads.
func (p *Plan) lower(updates []program.Update, maps map[*program.Map]*tt.Train) ([]update, error) {
	out, errs := make([]update, len(updates)), make([]error, len(updates))
	team.Each(len(updates), func(i int) {
		out[i].target = updates[i].Target
		for _, t := range updates[i].Terms {
			op, err := p.operator(&t, maps[t.Map])
			same := slices.IndexFunc(out[i].terms, func(u term) bool { return u.field == t.Field && u.fresh == t.New })
			if err == nil && same >= 0 && max(op.Train().MaxRank(), out[i].terms[same].operator.Train().MaxRank()) <= 4*mergedRank {
				out[i].terms[same].operator, err = compactOperator(op.Train().Add(out[i].terms[same].operator.Train()))
			} else {
				out[i].terms = append(out[i].terms, term{op, t.Field, t.New})
			}
			if errs[i] = err; err != nil {
				return
			}
		}
	})
	return out, cmp.Or(errs...)
}

func compactOperator(t *tt.Train, err error) (*tt.Operator, error) {
	if err == nil {
		t, err = compact(t)
	}
	if err != nil {
		return nil, err
	}
	return tt.NewOperator(t)
}

func (p *Plan) operator(t *program.Term, m *tt.Train) (*tt.Operator, error) {
	var cores []tt.Core
	for n, a := range p.order.Axes {
		line, err := p.lineOperator(t, a)
		if err != nil {
			return nil, err
		}
		if n == 0 && p.order.Folded {
			cores = reversed(line.Train().Cores())
		} else {
			cores = append(cores, line.Train().Cores()...)
		}
	}
	flat, err := tt.New(cores...)
	if err != nil {
		return nil, err
	}
	op, err := tt.NewOperator(flat)
	if err == nil && m != nil {
		op, err = tt.Diagonal(m).Mul(op)
	}
	if err != nil {
		return nil, err
	}
	// The scale goes last, where the gauge leaves it in any case.
	cores = op.Train().Cores()
	for i := range cores[len(cores)-1].Data {
		cores[len(cores)-1].Data[i] *= t.Scale
	}
	if flat, err = tt.New(cores...); err != nil {
		return nil, err
	}
	if m != nil && m.MaxRank() <= mergedRank {
		return compactOperator(flat, nil)
	}
	return tt.NewOperator(flat)
}

// lineOperator returns a term's factor along one axis: its profile, times the difference if that is along the axis.
func (p *Plan) lineOperator(t *program.Term, a scheme.Axis) (*tt.Operator, error) {
	g := p.program.Grid
	values := make([]float64, 1<<bitsOf(g, a))
	if copy(values, t.Profiles[a]) == 0 {
		copy(values, slices.Repeat([]float64{1}, g.Samples[a]))
	}
	profile, err := tt.New(quantize(values, p.profileTolerance)...)
	if err != nil {
		return nil, err
	}
	if t.Diff != a {
		return tt.Diagonal(profile), nil
	}
	low, high := tt.PMC, tt.PEC
	if g.Periodic[a] {
		low, high = tt.Periodic, tt.Periodic
	}
	difference, err := tt.Difference(bitsOf(g, a), low, high)
	if err != nil {
		return nil, err
	}
	if !p.program.Fields[t.Field].Component.Electric() {
		difference, profile = difference.Transpose(), profile.Scale(-1)
	}
	product, err := tt.Diagonal(profile).Mul(difference)
	if err != nil {
		return nil, err
	}
	return compactOperator(product.Train(), nil)
}

// Cost is the size of a step when every rank is as high as the cap allows.
type Cost struct {
	Operations, MapOperations float64 // floating-point: all, and those for maps of high rank
	Cores                     float64 // that are rounded
	State, Workspace          float64 // the numbers in the fields, and in the largest rounding
}

// Cost returns the cost at a rank.
func (p *Plan) Cost(rank int) (c Cost) {
	n := len(p.bits)
	at := func(bond int) float64 { return float64(min(rank, 1<<min(bond, n-bond, 30))) }
	for _, u := range p.updates {
		environments := 0.0
		for k := range n {
			c.State, c.Cores = c.State+2*at(k)*at(k+1), c.Cores+1
		}
		for _, t := range u.terms {
			if t.field < len(p.program.Fields) && p.program.Fields[t.field].Source != nil {
				continue
			}
			for k, w := range t.operator.Ranks() {
				square := float64(w) * at(k+1) * at(k+1)
				operations := square * (10*(at(k)+at(k+2)) + 8*float64(w))
				if c.Operations, environments = c.Operations+operations, environments+square; t.field >= len(p.program.Fields) {
					c.MapOperations += operations
				}
			}
		}
		c.Workspace = max(c.Workspace, 1.5*environments)
	}
	return c
}
