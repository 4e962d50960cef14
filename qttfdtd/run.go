package qttfdtd

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/qttfdtd/lab/qttfdtd/internal/monitor"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/internal/store"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// A run is the scene advanced with one truncation. A simulation has a main run, and for an estimate of its error a
// companion with a coarser truncation.
type run struct {
	sim *Simulation
	truncation
	history *store.History

	engine   program.Engine // nil until needed, and after a failure
	monitors *monitor.Set
	step     int
	ledger   ledger
	damaged  map[store.Entry]bool

	unsaved  time.Duration // work since the last checkpoint
	saveTime time.Duration // what that checkpoint took
}

// A ledger is what a run has seen so far. It opens a checkpoint's body, before the monitors and the fields.
type ledger struct {
	Seconds   float64 // spent on steps and monitors
	PeakBytes int64
	PeakRank  int64
	Watch     watch
}

func (s *Simulation) runOf(t truncation) *run {
	if s.runs[t] == nil {
		history := &store.History{Budget: min(s.budget, 64e6)}
		if s.folder != "" {
			history = &store.History{Dir: filepath.Join(s.folder, t.String()), Budget: s.budget}
		}
		if s.estimates() {
			history.Budget /= 2
		}
		s.runs[t] = &run{sim: s, truncation: t, history: history}
	}
	return s.runs[t]
}

func (s *Simulation) main() *run { return s.runOf(s.mainTruncation()) }

// reset puts the run at time zero.
func (r *run) reset() (err error) {
	r.engine = nil // so that the old fields can be freed first
	if r.engine, err = r.sim.newEngine(r.truncation); err != nil {
		return err
	}
	r.monitors, r.step, r.ledger, r.unsaved = monitor.NewSet(r.sim.model), 0, ledger{}, 0
	return r.monitors.Record(r.engine, 0)
}

// seek moves to the latest state at or before a step that is in memory or in a sound checkpoint.
func (r *run) seek(step int) error {
	dirty := r.engine == nil || r.step > step
	for _, e := range slices.Backward(r.history.List()) {
		if e.Step > step || r.damaged[e] || (!dirty && e.Step <= r.step) {
			continue
		}
		if r.engine == nil {
			if err := r.reset(); err != nil {
				return err
			}
		}
		err := r.history.Load(e, func(from io.Reader) error {
			dirty = true
			return r.load(from, e.Step)
		})
		switch {
		case err == nil:
			return nil
		case errors.Is(err, store.ErrNewer):
			return fmt.Errorf("the checkpoint at step %d cannot be opened: %w", e.Step, err)
		case !errors.Is(err, fs.ErrNotExist): // another process may have thinned it out
			if r.damaged == nil {
				r.damaged = map[store.Entry]bool{}
			}
			r.damaged[e] = true
			r.sim.note(fmt.Sprintf("the checkpoint at step %d is damaged (%v); the steps since the one before were computed again", e.Step, err))
		}
	}
	if dirty {
		return r.reset()
	}
	return nil
}

func (r *run) load(from io.Reader, step int) error {
	r.step, r.unsaved = step, 0
	if err := binary.Read(from, binary.LittleEndian, &r.ledger); err != nil {
		return err
	}
	if err := r.monitors.Load(from, step); err != nil {
		return err
	}
	return r.engine.Load(from)
}

// save writes a checkpoint, unless there is one already or a run in memory is too large for it.
func (r *run) save(asked bool) error {
	stored := slices.ContainsFunc(r.history.List(), func(e store.Entry) bool { return e.Step == r.step && !r.damaged[e] })
	if r.unsaved = 0; stored || r.step == 0 || r.sim.view || (r.history.Dir == "" && r.engine.Bytes() > r.history.Budget/4) {
		return nil
	}
	start := time.Now()
	err := r.history.Save(store.Entry{Step: r.step, Asked: asked}, func(w io.Writer) error {
		if err := errors.Join(binary.Write(w, binary.LittleEndian, r.ledger), r.monitors.Save(w)); err != nil {
			return err
		}
		return r.engine.Save(w)
	})
	if r.saveTime = time.Since(start); err != nil {
		return fmt.Errorf("cannot write a checkpoint at step %d; the earlier ones are intact, so make room and run again: %w", r.step, err)
	}
	maps.DeleteFunc(r.damaged, func(e store.Entry, _ bool) bool { return e.Step == r.step })
	return nil
}

// checkpointCost returns how long a checkpoint takes to write, assuming a modest disk until one has been timed.
func (r *run) checkpointCost() time.Duration {
	if r.saveTime > 0 {
		return r.saveTime
	}
	return time.Duration(float64(r.engine.Bytes()) / 500e6 * float64(time.Second))
}

// advance takes one step.
func (r *run) advance() error {
	start := time.Now()
	err := r.engine.Step(r.step)
	if err != nil {
		err = r.diverged(err.Error())
	} else {
		r.step++
		err = r.monitors.Record(r.engine, r.step)
	}
	if err == nil && r.step%monitor.Interval(r.sim.model) == 0 {
		r.ledger.PeakBytes, r.ledger.PeakRank = r.size()
		err = r.inspect()
	}
	if err != nil {
		r.engine = nil
		return err
	}
	elapsed := time.Since(start)
	r.unsaved, r.ledger.Seconds = r.unsaved+elapsed, r.ledger.Seconds+elapsed.Seconds()
	return nil
}

// size returns the bytes and the highest rank of the fields, now or at any inspection so far.
func (r *run) size() (bytes, rank int64) {
	return max(r.ledger.PeakBytes, r.engine.Bytes()), max(r.ledger.PeakRank, int64(r.engine.MaxRank()))
}

// norms returns the Euclidean norms of E and of Z0 H, in the program's units.
func (r *run) norms() (electric, magnetic float64) {
	for c := scheme.Ex; c <= scheme.Ez; c++ {
		electric, magnetic = math.Hypot(electric, r.engine.Norm(c)), math.Hypot(magnetic, r.engine.Norm(c+scheme.Hx))
	}
	return electric, magnetic
}

// at brings the run to a step without writing anything.
func (r *run) at(step int) error {
	if r.engine != nil && r.step == step {
		return nil
	}
	err := r.seek(step)
	for err == nil && r.step < step {
		err = r.advance()
	}
	return err
}
