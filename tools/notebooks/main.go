//go:build unix

// Command notebooks runs the notebooks and fails if a cell does. Run it from the checkout:
//
//	go run ./tools/notebooks [--update] [--stand-in] [NOTEBOOK...]
//
// If the GoNB kernel is registered they run in it under nbconvert, and --update stores their outputs. Otherwise each cell
// runs as a Go process of its own, as it would in the kernel, against a stand-in for the display pipe.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/qttfdtd/lab/internal/display"
)

type notebook struct {
	Cells []struct {
		Type    string `json:"cell_type"`
		Source  []string
		Outputs []struct {
			Type string `json:"output_type"`
			Name string
			Text []string
		}
	}
}

func read(path string) (n notebook, err error) {
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &n)
	}
	return n, err
}

func main() {
	log.SetFlags(0)
	update, standIn := pflag.Bool("update", false, "store the outputs in the notebooks"), pflag.Bool("stand-in", false, "do not use the kernel")
	pflag.Parse()
	paths := pflag.Args()
	if len(paths) == 0 {
		paths, _ = filepath.Glob("notebooks/*.ipynb") // the pattern is well formed
	}
	run, how := runCells, "as separate processes, against the stand-in"
	if display.KernelRegistered() && !*standIn {
		run, how = func(path, scratch string) error { return runInKernel(path, scratch, *update) }, "in the GoNB kernel"
	} else if *update {
		log.Fatal("--update needs the GoNB kernel; \"qttfdtd notebooks --no-start\" says what is missing")
	}
	if len(paths) == 0 {
		log.Fatal("no notebooks were found; run this from the checkout")
	}
	for _, path := range paths {
		start := time.Now()
		scratch, err := os.MkdirTemp("", "notebook")
		if err == nil {
			err = errors.Join(os.Setenv("QTTFDTD_DIR", filepath.Join(scratch, "runs")), run(path, scratch), os.RemoveAll(scratch))
		}
		if err != nil {
			log.Fatalf("%s: %v", path, err)
		}
		fmt.Printf("ok  %s %s, %.0f s\n", path, how, time.Since(start).Seconds())
	}
}

func runInKernel(path, scratch string, update bool) error {
	if out, err := exec.Command("jupyter", "nbconvert", "--to=notebook", "--execute", "--ExecutePreprocessor.timeout=900",
		"--ExecutePreprocessor.record_timing=False", "--output-dir", scratch, path).CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	executed := filepath.Join(scratch, filepath.Base(path))
	n, err := read(executed)
	if err != nil {
		return err
	}
	for i, cell := range n.Cells { // a cell that panics or reports an error does not stop nbconvert
		for _, out := range cell.Outputs {
			if out.Name == "stderr" {
				return fmt.Errorf("cell %d wrote to standard error:\n%s", i+1, strings.Join(out.Text, ""))
			}
		}
	}
	data, err := os.ReadFile(executed)
	if err != nil || !update {
		return err
	}
	return os.WriteFile(path, data, 0o644)
}
