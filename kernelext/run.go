package kernelext

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"html/template"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/qttfdtd/lab/internal/display"
	"github.com/qttfdtd/lab/internal/text"
	"github.com/qttfdtd/lab/qttfdtd"
	"github.com/qttfdtd/lab/qttfdtd/scene"
)

// Run advances a simulation to a time in seconds, as RunTo does, under a progress bar with the time left. In a notebook
// it also shows the field as it evolves; elsewhere the bar goes to standard error. The interrupt button stops it, keeps
// the work and says so.
func Run(sim *qttfdtd.Simulation, seconds float64) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	b := &bar{sim: sim, id: rand.Text(), terminal: term.IsTerminal(int(os.Stderr.Fd())), shown: time.Now()}
	start := b.shown
	err := sim.Advance(ctx, seconds, b.update)
	line := fmt.Sprintf("at %s, step %d, after %s", text.Format(sim.Time(), text.Time), sim.Steps(), text.Span(time.Since(start).Seconds()))
	b.picture = ""
	switch {
	case errors.Is(err, qttfdtd.ErrInterrupted):
		b.show(sim.Time()/seconds, err.Error(), true)
		return err
	case err == nil:
		b.show(1, line, true)
	case b.used:
		b.show(sim.Time()/seconds, "stopped "+line, true)
	}
	return tell(err)
}

type bar struct {
	sim            *qttfdtd.Simulation
	id             string
	terminal, used bool
	picture        template.URL
	shown, redraw  time.Time
}

func (b *bar) update(p qttfdtd.Progress) {
	line := fmt.Sprintf("%s, step %d of %d, %s left", text.Format(p.Time, text.Time), p.Step, p.Target, text.Span(p.Left.Seconds()))
	if p.Companion {
		line = "estimating the error: " + line
	} else if start := time.Now(); display.Available() && start.After(b.redraw) {
		component, plane := liveView(b.sim.Scene())
		if chart, err := Snapshot(b.sim, component, plane, Hidden()); err == nil { // the run matters more than its picture
			picture, _ := chart.render(".png")
			b.picture = dataURL("image/png", picture)
		}
		b.redraw = time.Now().Add(max(time.Second, 20*time.Since(start)))
	}
	b.show(float64(p.Step)/float64(p.Target), line, false)
}

func (b *bar) show(share float64, line string, last bool) {
	b.used = true
	filled := max(0, min(30, int(30*share)))
	drawn := "[" + strings.Repeat("#", filled) + strings.Repeat("-", 30-filled) + "] " + line
	switch {
	case display.Available():
		page, _ := fill("progress", map[string]any{"Share": share, "Line": line, "Picture": b.picture})
		// The kernel may be gone; the run goes on and is kept.
		_ = display.Show(display.Output{ID: b.id, Text: map[string]string{"text/html": string(page), "text/plain": drawn}})
	case b.terminal:
		fmt.Fprint(os.Stderr, "\r\x1b[K", drawn, map[bool]string{true: "\n"}[last])
	case last || time.Since(b.shown) > 10*time.Second:
		fmt.Fprintln(os.Stderr, drawn)
		b.shown = time.Now()
	}
}

// liveView picks a picture worth watching: that of the first slice monitor, or else the first source's own component on
// a plane that holds it.
func liveView(s scene.Scene) (scene.Component, scene.Plane) {
	for _, m := range s.Monitors {
		if slice, ok := m.(scene.Slice); ok {
			return slice.Component, slice.Plane
		}
	}
	var at, direction, travel scene.Vec
	for a := range at {
		at[a] = (s.Domain.Min[a] + s.Domain.Max[a]) / 2
	}
	first := scene.Ex
	switch v := s.Sources[0].(type) {
	case scene.Dipole:
		at, direction = v.Position, v.Direction
	case scene.MagneticDipole:
		at, direction, first = v.Position, v.Direction, scene.Hx
	case scene.CurrentSheet:
		direction, travel[v.Normal] = v.Direction, 1
	case scene.PlaneWave:
		direction, travel = v.Polarization, v.Direction
	}
	strength := each(direction[:], func(v float64) float64 { return v * v })
	strongest := slices.Index(strength, slices.Max(strength))
	normal := (strongest + 1) % 3
	if other := (strongest + 2) % 3; travel[other]*travel[other] < travel[normal]*travel[normal] {
		normal = other
	}
	return first + scene.Component(strongest), scene.Plane{Normal: scene.Axis(normal), At: at[normal]}
}
