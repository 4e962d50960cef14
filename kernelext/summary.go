package kernelext

import (
	"fmt"
	"strings"

	"github.com/qttfdtd/lab/internal/display"
	"github.com/qttfdtd/lab/internal/text"
	"github.com/qttfdtd/lab/qttfdtd"
)

// A table is labelled values with warnings under them.
type table struct {
	Rows     [][2]string
	Warnings []string
}

func (t *table) add(name, format string, args ...any) {
	t.Rows = append(t.Rows, [2]string{name, fmt.Sprintf(format, args...)})
}

func (t *table) String() string {
	var b strings.Builder
	for _, row := range t.Rows {
		fmt.Fprintf(&b, "%-21s %s\n", row[0], row[1])
	}
	for _, w := range t.Warnings {
		fmt.Fprintln(&b, "warning:", w)
	}
	return b.String()
}

func (t *table) show() error {
	if !display.Available() {
		fmt.Print(t)
		return nil
	}
	page, err := fill("summary", t)
	if err != nil {
		return err
	}
	return display.Show(display.Output{Text: map[string]string{"text/html": string(page), "text/plain": t.String()}})
}

func gridTable(sim *qttfdtd.Simulation) *table {
	l, t := sim.Layout(), &table{}
	n, h := l.Grid.Cells, l.Grid.Step
	size := text.Format(h[0], text.Length)
	if y, z := text.Format(h[1], text.Length), text.Format(h[2], text.Length); y != size || z != size {
		size += " × " + y + " × " + z
	}
	t.add("Solver", "%s", label(sim))
	t.add("Grid", "%d × %d × %d cells of %s", n[0], n[1], n[2], size)
	t.add("Cells per wavelength", "%.4g, in the densest medium", l.CellsPerWavelength)
	return t
}

func summaryTable(sim *qttfdtd.Simulation) (*table, error) {
	s, err := sim.Summary()
	if err != nil {
		return nil, err
	}
	t := gridTable(sim)
	t.add("Simulated", "%s in %d steps", text.Format(s.Time, text.Time), s.Steps)
	t.add("Computing time", "%s, %s a step", text.Span(s.SecondsPerStep*float64(s.Steps)), text.Format(s.SecondsPerStep, text.Time))
	if state := text.Format(float64(s.StateBytes), text.Memory); s.MaxRank == 0 {
		t.add("Fields", "%s", state)
	} else {
		t.add("Fields", "%s, %.0f times smaller than on the full grid", state, s.FullGridBytes/float64(s.StateBytes))
		t.add("Highest rank", "%d in the fields, %d in the materials", s.MaxRank, s.MaterialRank)
	}
	if s.EstimatedError != nil {
		t.add("Estimated error", "%.2g %% of a monitor's peak, against the full grid", 100**s.EstimatedError)
	}
	t.Warnings = s.Warnings
	return t, nil
}

// Summary shows a table of what the run has cost and how wrong it may be, with its warnings.
func Summary(sim *qttfdtd.Simulation) error {
	t, err := summaryTable(sim)
	if err == nil {
		err = t.show()
	}
	return tell(err)
}

// Prediction shows a table of the grid and of what the whole run is expected to cost, without running it.
func Prediction(sim *qttfdtd.Simulation) error {
	p, err := sim.Predict()
	if err != nil {
		return tell(err)
	}
	l, t := sim.Layout(), gridTable(sim)
	t.add("Steps", "%d of %s", l.Steps, text.Format(l.Grid.Dt, text.Time))
	t.add("Predicted time", "about %s, or less if the fields die away", text.Span(p.Seconds))
	t.add("Predicted memory", "%s", text.Format(p.Bytes, text.Memory))
	if p.MaterialShare > 0 {
		t.add("Material rank", "%d, which takes %.0f %% of the time", p.MaterialRank, 100*p.MaterialShare)
	} else if p.MaterialRank > 0 {
		t.add("Material rank", "%d", p.MaterialRank)
	}
	t.Warnings = p.Warnings
	return tell(t.show())
}
