package qttfdtd_test

import (
	"fmt"
	"log"
	"os"

	"github.com/qttfdtd/lab/datasets"
	"github.com/qttfdtd/lab/qttfdtd"
	"github.com/qttfdtd/lab/qttfdtd/scene"
)

func ExampleNew() {
	sim, err := qttfdtd.New(datasets.DielectricCube(), qttfdtd.Cells(4096), qttfdtd.Rank(26))
	if err != nil {
		log.Fatal(err)
	}
	if err := sim.Step(10); err != nil {
		log.Fatal(err)
	}
	summary := qttfdtd.Must(sim.Summary())
	fmt.Printf("%.1f TB as arrays; under 2 MB as trains: %v\n", summary.FullGridBytes/1e12, summary.StateBytes < 2e6)
	// Output: 2.9 TB as arrays; under 2 MB as trains: true
}

func ExampleOpen() {
	dir := qttfdtd.Must(os.MkdirTemp("", "runs"))
	defer func() { _ = os.RemoveAll(dir) }()
	open := func() *qttfdtd.Simulation {
		return qttfdtd.Must(qttfdtd.Open("cube", datasets.DielectricCube(), qttfdtd.Cells(32), qttfdtd.Rank(8), qttfdtd.Dir(dir)))
	}
	if err := open().RunTo(5 * scene.Nanosecond); err != nil {
		log.Fatal(err)
	}
	fmt.Println("another cell, or another day, finds it at step", open().Steps())
	// Output: another cell, or another day, finds it at step 23
}
