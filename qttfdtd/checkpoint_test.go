package qttfdtd

import (
	"bytes"
	"io"
	"testing"

	"github.com/qttfdtd/lab/datasets"
)

// FuzzCheckpoint feeds the reader bodies that have passed the checksum, as one from a faulty writer would.
func FuzzCheckpoint(f *testing.F) {
	s := datasets.DielectricCube()
	s.Monitors = s.Monitors[:1]
	sim := Must(New(s, Cells(32), Rank(2)))
	Must(0, sim.RunTo(1e-9))
	r, step := sim.main(), sim.Steps()
	Must(0, r.history.Load(r.history.List()[0], func(from io.Reader) error {
		f.Add(Must(io.ReadAll(from)))
		return nil
	}))
	f.Fuzz(func(t *testing.T, body []byte) {
		Must(0, r.reset())
		if r.load(bytes.NewReader(body), step) == nil && r.advance() == nil && r.step != step+1 {
			t.Errorf("a step from %d led to %d", step, r.step)
		}
	})
}
