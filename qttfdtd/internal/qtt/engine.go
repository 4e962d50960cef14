// Package qtt runs a program on quantized tensor trains: each update is one rounding of a sum of operators applied to
// fields. Nothing here has the size of the grid.
package qtt

import (
	"errors"
	"math"
	"slices"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/fused"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/internal/team"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
	"github.com/qttfdtd/lab/qttfdtd/tt"
)

// Options say how the fields are truncated.
type Options struct {
	Rank int // the cap
	// Threshold is the size, in the fields' Euclidean norm, of the singular values that a bond may do without.
	Threshold float64
	// Auxiliary scales Threshold for the fields of rules. They are added to E or H in every step, so their errors add up.
	Auxiliary float64
	// Paper rounds as published: it forms each sum, compresses it by density matrices, and then adds the sources.
	Paper   bool
	Workers int
}

// Engine implements program.Engine.
type Engine[T dense.Float] struct {
	plan    *Plan
	options Options
	modes   []int

	fields   []field[T]
	tasks    []task[T]
	team     *team.Team
	rounders []*fused.Rounder[T]
	sampler  *sampler[T]
	energy   []task[T]
	step     int
	// auxiliaryRank caps the fields of rules. Their finer threshold would otherwise have them hold all the noise of E and H.
	auxiliaryRank int
}

// A field has its value before and after the current step; they trade places when it ends.
type field[T dense.Float] struct {
	old, fresh fused.Train[T]
	ranks      []int // for the next rounding, by bond
}

// A task produces one field: a source, or the sum of an update.
type task[T dense.Float] struct {
	update
	wave    *wave[T]
	scratch []float64
	job     fused.Job[T]
	err     error
}

// New returns an engine with all fields zero.
func New[T dense.Float](plan *Plan, options Options) *Engine[T] {
	n := len(plan.bits)
	e := &Engine[T]{
		plan: plan, options: options, modes: slices.Repeat([]int{2}, n),
		fields: make([]field[T], plan.fields), sampler: newSampler[T](plan.bits),
	}
	for f := range e.fields {
		e.fields[f].old.SetZero(e.modes)
		e.fields[f].ranks = slices.Repeat([]int{min(options.Rank, startingRank)}, n+1)
		e.fields[f].ranks[0], e.fields[f].ranks[n] = 1, 1
	}
	for f, field := range plan.program.Fields {
		if field.Source != nil {
			t := e.newTask(update{target: f})
			t.wave = newWave[T](field.Source, plan.bits)
			t.job.Terms = []fused.Term[T]{{Weight: 1, Operator: fused.Identity[T](n)}}
			copyTrain(&e.fields[f].old, t.wave.at(0, &t.scratch))
			e.tasks = append(e.tasks, t)
		}
	}
	for _, u := range plan.updates {
		e.tasks = append(e.tasks, e.newTask(u))
	}
	before := make([][]int, len(e.tasks))
	for i, t := range e.tasks {
		for j, earlier := range e.tasks[:i] {
			if slices.ContainsFunc(t.terms, func(u term) bool { return u.fresh && u.field == earlier.target }) {
				before[i] = append(before[i], j)
			}
		}
	}
	e.team = team.New(options.Workers, e, before)
	for worker := range options.Workers {
		e.rounders = append(e.rounders, fused.NewRounder[T](e.team, worker, options.Workers))
	}
	return e
}

func (e *Engine[T]) newTask(u update) task[T] {
	target := &e.fields[u.target]
	t := task[T]{update: u, job: fused.Job[T]{
		Guess: &target.old, Ranks: make([]int, len(target.ranks)), Method: method,
		Spectrum: make([][]float64, len(target.ranks)),
	}}
	for _, term := range u.terms {
		var cores []fused.Core[float64]
		for _, c := range term.operator.Train().Cores() {
			cores = append(cores, fused.Core[float64](c))
		}
		train := &e.fields[term.field].old
		if term.fresh {
			train = &e.fields[term.field].fresh
		}
		t.job.Terms = append(t.job.Terms, fused.Term[T]{Weight: 1, Operator: fused.NewOperator[T](cores), Train: train})
	}
	return t
}

func copyTrain[T dense.Float](dst, src *fused.Train[T]) {
	dst.Cores, dst.Scale = dense.Grow(dst.Cores, len(src.Cores)), src.Scale
	for k, c := range src.Cores {
		dst.Cores[k].Resize(c.Left, c.Mode, c.Right)
		copy(dst.Cores[k].Data, c.Data)
	}
}

// Step implements program.Engine. After an error the fields are as they were.
func (e *Engine[T]) Step(n int) error {
	e.step, e.auxiliaryRank = n, e.options.Rank
	if e.options.Threshold > 0 {
		highest := 2 * startingRank
		for _, f := range e.fields[:6] {
			highest = max(highest, slices.Max(f.ranks))
		}
		e.auxiliaryRank = min(e.options.Rank, highest*3/2)
	}
	e.team.Run()
	for i := range e.tasks {
		t := &e.tasks[i]
		if norm := e.fields[t.target].fresh.Scale; t.err == nil && (math.IsNaN(norm) || math.IsInf(norm, 0)) {
			return errors.New("a field is no longer finite")
		} else if t.err != nil {
			return t.err
		}
	}
	for i := range e.tasks {
		f := &e.fields[e.tasks[i].target]
		f.old, f.fresh = f.fresh, f.old
	}
	return nil
}

// Iterate runs one task of a step.
func (e *Engine[T]) Iterate(i, worker int) {
	t := &e.tasks[i]
	f := &e.fields[t.target]
	if t.wave != nil {
		t.job.Terms[0].Train = t.wave.at(float64(e.step+1)*e.plan.program.Grid.Dt, &t.scratch)
		if t.wave.Uniform() || e.options.Paper {
			copyTrain(&f.fresh, t.job.Terms[0].Train)
			return
		}
	}
	if e.options.Paper {
		t.err = e.roundAsPublished(t)
		return
	}
	threshold, limit := e.options.Threshold, e.options.Rank
	if t.target >= 6 && t.target < len(e.plan.program.Fields) && t.wave == nil {
		threshold, limit = threshold*e.options.Auxiliary, e.auxiliaryRank
	}
	t.job.Seed = uint64(e.step)<<16 | uint64(i)
	for again := true; again; {
		copy(t.job.Ranks, f.ranks)
		e.rounders[worker].Round(&f.fresh, &t.job)
		again = f.fresh.Scale > 0 && e.adapt(f, &t.job, threshold, limit)
	}
}

// method is one sweep, always in the same direction, from the field's own bases with the weakest fifth replaced by random
// directions. Without those, a feature that starts outside the old bases never gets in, and the run can grow; a second
// sweep costs half as much again and gains less than spending that on rank.
var method = fused.Method{Fresh: 0.2, Sweeps: 1}

const (
	startingRank = 8 // with which a field leaves zero
	spare        = 4 // the fewest directions kept below the threshold
)

// adapt chooses a field's next ranks: at each bond, the singular values that matter and some spare ones. A new feature
// starts below any threshold, and the spare directions are where it grows. It reports whether some bond had none to spare
// and has been given more, in which case the rounding is worth repeating.
func (e *Engine[T]) adapt(f *field[T], job *fused.Job[T], threshold float64, limit int) (again bool) {
	noise := 1e-7
	if dense.Size[T]() == 8 {
		noise = 2e-15
	}
	threshold = max(threshold, noise*f.fresh.Scale)
	for bond := 1; bond < len(e.modes); bond++ {
		needed, had := 0, f.ranks[bond]
		for _, v := range job.Spectrum[bond] {
			if v > threshold {
				needed++
			}
		}
		switch want := (needed + max(needed/8, spare) + 3) &^ 3; {
		case want > had:
			f.ranks[bond] = min(want, limit)
			again = again || (needed == had && f.ranks[bond] > had)
		case want+4 < had:
			f.ranks[bond] = (had - 1) &^ 3
		}
	}
	return again
}

func (e *Engine[T]) roundAsPublished(t *task[T]) error {
	var fields, sources []tt.Term
	for i, u := range t.terms {
		x, err := toTT(t.job.Terms[i].Train)
		if err != nil {
			return err
		}
		if all := e.plan.program.Fields; u.field < len(all) && all[u.field].Source != nil && all[u.field].Source.Uniform() {
			sources = append(sources, tt.Term{Operator: u.operator, Train: x})
		} else {
			fields = append(fields, tt.Term{Operator: u.operator, Train: x})
		}
	}
	how := tt.Rounding{Algorithm: tt.DensityMatrix, Truncation: tt.Truncation{MaxRank: e.options.Rank}}
	if len(fields) == 0 {
		fields, sources = sources, nil
	}
	sum, err := tt.RoundSum(how, fields...)
	if err == nil && len(sources) > 0 { // added exactly
		sum, err = tt.RoundSum(tt.Rounding{}, append(sources, tt.Term{Train: sum.Train})...)
	}
	if err != nil {
		return err
	}
	f, norm := &e.fields[t.target], sum.Norm()
	if f.fresh.SetZero(e.modes); norm > 1e-300 {
		f.fresh = fromTT[T](sum.Scale(1 / norm))
		f.fresh.Scale = norm
	}
	return nil
}

// Sample implements program.Engine.
func (e *Engine[T]) Sample(c scheme.Component, at *program.Lattice, out []float64) {
	e.sampler.sample(&e.fields[c].old, at, out)
}

// Norm implements program.Engine.
func (e *Engine[T]) Norm(c scheme.Component) float64 { return e.fields[c].old.Scale }

// Energy implements program.Engine.
func (e *Engine[T]) Energy() (sum float64, err error) {
	if e.energy == nil {
		maps := map[*program.Map]*tt.Train{}
		if err := e.plan.compressMaps(e.plan.program.Energy, maps); err != nil {
			return 0, err
		}
		forms, err := e.plan.lower(e.plan.program.Energy, maps)
		if err != nil {
			return 0, err
		}
		for _, u := range forms {
			e.energy = append(e.energy, e.newTask(u))
		}
	}
	for i := range e.energy {
		t := &e.energy[i]
		sum += e.rounders[0].Dot(&e.fields[t.target].old, t.job.Terms)
	}
	return sum, nil
}

// Train returns a copy of a component.
func (e *Engine[T]) Train(c scheme.Component) (*tt.Train, error) { return toTT(&e.fields[c].old) }

// MaxRank implements program.Engine.
func (e *Engine[T]) MaxRank() (rank int) {
	for _, u := range e.plan.updates {
		for _, c := range e.fields[u.target].old.Cores {
			rank = max(rank, c.Left)
		}
	}
	return rank
}

// Bytes implements program.Engine.
func (e *Engine[T]) Bytes() (n int64) {
	for f := range e.fields {
		for _, c := range e.fields[f].old.Cores {
			n += int64(len(c.Data) * dense.Size[T]())
		}
	}
	return n
}

// Operations returns the floating-point operations of all roundings so far.
func (e *Engine[T]) Operations() (n float64) {
	for _, r := range e.rounders {
		n += r.Operations
	}
	return n
}

// Saturate fills every field with noise of the highest rank allowed, so that the worst case can be timed.
func (e *Engine[T]) Saturate(norm float64) {
	random, n := dense.Random(1), len(e.modes)
	for _, u := range e.plan.updates {
		f := &e.fields[u.target]
		for bond := range f.ranks {
			f.ranks[bond] = min(e.options.Rank, 1<<min(bond, n-bond, 30))
		}
		for k := range f.old.Cores {
			c := &f.old.Cores[k]
			c.Resize(f.ranks[k], 2, f.ranks[k+1])
			dense.Fill(c.Data, T(math.Sqrt(1.5/float64(c.Right))), &random)
		}
		f.old.Scale = norm
	}
}
