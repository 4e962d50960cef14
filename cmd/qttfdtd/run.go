package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/qttfdtd/lab/internal/text"
	"github.com/qttfdtd/lab/kernelext"
	"github.com/qttfdtd/lab/qttfdtd"
	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/export"
	"github.com/qttfdtd/lab/qttfdtd/scene"
)

func shown(err error) error {
	if err == nil {
		return nil
	}
	return reported{err}
}

func check(args []string) error {
	sim, err := newSceneFlags("check").open(args)
	if err != nil {
		return err
	}
	return shown(kernelext.Prediction(sim))
}

func run(args []string) error {
	flags := newSceneFlags("run")
	sim, err := flags.open(args)
	if err != nil {
		return err
	}
	prediction, err := sim.Predict()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(flags.out, 0o755); err != nil {
		return badInput{fmt.Errorf("--out: %w", err)}
	}
	for _, w := range prediction.Warnings {
		fmt.Fprintln(os.Stderr, "warning:", w)
	}
	if sim.Steps() > 0 {
		fmt.Fprintf(os.Stderr, "resuming from step %d\n", sim.Steps())
	}
	outcome := kernelext.Run(sim, sim.Scene().Duration)
	if outcome != nil && !errors.Is(outcome, qttfdtd.ErrDiverged) {
		return shown(outcome)
	}
	if err := writeResults(sim, flags.out); err != nil { // after a divergence, those of the last good state
		return err
	}
	if err := kernelext.Summary(sim); err != nil {
		return shown(err)
	}
	fmt.Println("wrote", filepath.Join(flags.out, "report.html"))
	return shown(outcome)
}

func writeResults(sim *qttfdtd.Simulation, dir string) error {
	for _, m := range sim.Scene().Monitors {
		if err := writeMonitor(sim, m, filepath.Join(dir, text.FileName(m.Label()))); err != nil {
			return err
		}
	}
	summary, err := sim.Summary()
	if err != nil {
		return err
	}
	data, err := json.MarshalIndent(summary, "", "  ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "summary.json"), append(data, '\n'), 0o644); err != nil {
		return err
	}
	return shown(kernelext.Report(sim, filepath.Join(dir, "report.html")))
}

func write[T any](path, name string, read func(string) (T, error), export func(string, T) error) error {
	result, err := read(name)
	if err != nil {
		return err
	}
	return export(path, result)
}

// writeMonitor writes a monitor's files. FileName keeps @ out of the stem, so no two monitors' files can collide.
func writeMonitor(sim *qttfdtd.Simulation, m scene.Monitor, stem string) error {
	name := m.Label()
	switch m := m.(type) {
	case scene.Probe:
		if len(m.Frequencies) > 0 {
			if err := write(stem+"@spectrum.csv", name, sim.Spectrum, export.Spectrum); err != nil {
				return err
			}
		}
	case scene.Flux:
		return write(stem+".csv", name, sim.Spectrum, export.Spectrum)
	case scene.CrossSection:
		return write(stem+".csv", name, sim.CrossSections, export.CrossSections)
	case scene.FarField:
		return write(stem+".csv", name, sim.FarFields, func(path string, fields []analysis.FarField) error {
			return export.Pattern(path, 5*scene.Degree, fields...)
		})
	case scene.Slice:
		fields, err := sim.Slices(name)
		for i, f := range fields {
			err = errors.Join(err, export.Field(fmt.Sprintf("%s@%d.npz", stem, i), f))
		}
		return err
	}
	return write(stem+".csv", name, sim.Trace, export.Trace)
}
