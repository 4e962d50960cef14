package qttfdtd

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/qttfdtd/lab/qttfdtd/internal/geom"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scene"
)

// L2Error returns the paper's error against a reference on the same grid and at the same step, such as FullGrid: the norm
// of the difference in E over the whole grid, divided by the highest norm that the reference has had.
//
// A dipole's singular near field dominates that norm, the more so the finer the grid, so this measure flatters. Judge by
// the monitors too.
func (s *Simulation) L2Error(reference *Simulation) (float64, error) {
	g, other := s.model.Grid, reference.model.Grid
	if g.Samples != other.Samples || math.Abs(g.Dt/other.Dt-1) > 1e-9 || geom.Vec(g.Min).Sub(other.Min).Norm() > 1e-6*g.Step[0] {
		return 0, errors.New("the two simulations have different grids; take the reference from FullGrid")
	}
	if s.Steps() != reference.Steps() {
		return 0, fmt.Errorf("the simulations are at steps %d and %d; run both to the same time", s.Steps(), reference.Steps())
	}
	mine, err := s.current()
	if err != nil {
		return 0, err
	}
	theirs, err := reference.current()
	if err != nil {
		return 0, err
	}
	var all program.Lattice
	for a, n := range g.Samples {
		for i := range n {
			all[a] = append(all[a], program.Stencil{Index: [4]int{i}, Weight: [4]float64{1}})
		}
	}
	across := s.order().Axes[1] // a train gives planes across its middle axis fastest
	planes, ratio, sum := all[across], s.model.Unit/reference.model.Unit, 0.0
	x, y := make([]float64, 4*all.Size()/len(planes)), make([]float64, 4*all.Size()/len(planes))
	for chunk := range slices.Chunk(planes, 4) {
		all[across] = chunk
		for c := scene.Ex; c <= scene.Ez; c++ {
			mine.engine.Sample(c, &all, x)
			theirs.engine.Sample(c, &all, y)
			for i, v := range x[:all.Size()] {
				sum += (ratio*v - y[i]) * (ratio*v - y[i])
			}
		}
	}
	norm, _ := theirs.norms()
	return math.Sqrt(sum) / max(norm, theirs.ledger.Watch.PeakE, math.SmallestNonzeroFloat64), nil
}

// Remedy is what to spend on for a more accurate answer.
type Remedy int

const (
	// FinerGrid means that the cells cause most of the error.
	FinerGrid Remedy = iota
	// HigherRank means that the truncation does; a finer grid at the same rank would not help, and may do harm.
	HigherRank
)

// Convergence splits the error of a run's monitors, as fractions of their peaks.
type Convergence struct {
	Truncation float64 // from a companion run at lower rank; zero for the full grid
	Grid       float64 // from a run with half the cells along each axis, by Richardson's rule for second order
	Spend      Remedy
}

// String gives the verdict in words.
func (c Convergence) String() string {
	verdict := "spend on a finer grid"
	if c.Spend == HigherRank {
		verdict = "spend on a higher rank or a tighter tolerance"
	}
	return fmt.Sprintf("truncation error %.2g %%, grid error %.2g %%: %s", 100*c.Truncation, 100*c.Grid, verdict)
}

// Convergence runs the scene to its end, and again at lower rank and on a coarser grid, to tell the two errors apart.
// The extra runs cost about as much as the first, and are kept if that is. The grid's error is judged by the probes and
// the spectral monitors; slices and energy hold a dipole's singular cell, which does not converge.
func (s *Simulation) Convergence() (c Convergence, err error) {
	coarser := s.Layout().Scene
	for a, n := range coarser.Cells {
		coarser.Cells[a] = max(2, (n+1)/2)
	}
	coarser.Solver.Estimate = false
	coarse, err := s.sibling(coarser)
	if err != nil {
		return c, fmt.Errorf("the grid cannot be halved for a comparison, so it is too coarse to trust: %w", err)
	}
	s.model.Scene.Solver.Estimate = true
	defer func() { s.model.Scene.Solver.Estimate = s.scene.Solver.Estimate }()
	if err := s.Run(); err != nil {
		return c, err
	}
	if err := coarse.Run(); err != nil {
		return c, err
	}
	if s.trains() {
		if c.Truncation, _, err = s.estimate(); err != nil {
			return c, err
		}
	}
	difference, name := s.main().monitors.Deviation(coarse.main().monitors, false)
	if name == "" {
		return c, errors.New("the grid's error needs a probe or a spectral monitor to be judged by; add one")
	}
	ratio := coarse.model.Grid.Dt / s.model.Grid.Dt
	if c.Grid = difference / (ratio*ratio - 1); c.Truncation > c.Grid {
		c.Spend = HigherRank
	}
	return c, nil
}
