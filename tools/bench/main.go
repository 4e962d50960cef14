// Command bench times this library and its peers on the same machine in one go, and prints the tables of docs/speed.md.
// Run it alone, from the checkout:
//
//	go run ./tools/bench [PART...]
//
// The parts are headline, kernels, threads, grid, scaling and accuracy; all of them take about twenty minutes. The peers
// are Debian's python3-scipy, python3-meep-openmpi, python3-openems and libopenblas-dev. One that is absent is skipped.
package main

import (
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"

	"github.com/qttfdtd/lab/internal/dense"
)

type part struct {
	name string
	run  func()
}

var parts = []part{{"headline", headline}, {"kernels", kernels}, {"threads", threads}, {"grid", grid}, {"scaling", scaling}, {"accuracy", accuracy}}

func main() {
	log.SetFlags(0)
	if job := os.Getenv(jobVariable); job != "" {
		work(job)
		return
	}
	for _, name := range os.Args[1:] {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == name }) {
			log.Fatalf("there is no part %q; see go doc ./tools/bench", name)
		}
	}
	fmt.Printf("%s/%s, %d threads, %s kernels\n", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), dense.Kernels())
	for _, p := range parts {
		if len(os.Args) == 1 || slices.Contains(os.Args[1:], p.name) {
			fmt.Printf("\n## %s\n", p.name)
			p.run()
		}
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}
