package compile

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash"
	"math"
	"slices"

	"github.com/qttfdtd/lab/qttfdtd/internal/geom"
	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// A digest hashes numbers.
type digest struct {
	hash   hash.Hash
	buffer []byte
}

func (d *digest) add(values ...float64) {
	for _, v := range values {
		if d.buffer = binary.LittleEndian.AppendUint64(d.buffer, math.Float64bits(v)); len(d.buffer) >= 4096 {
			d.hash.Write(d.buffer)
			d.buffer = d.buffer[:0]
		}
	}
}

// identifyCode sets Code. Go code cannot be hashed, so it hashes what the code does: every coefficient that a rule
// writes, every value of a waveform that a step reads, and a grading in every cell.
func (m *Model) identifyCode(s *scheme.Scheme) error {
	d, rules := digest{hash: sha256.New()}, false
	for _, faces := range m.Scene.Boundary {
		rules = rules || faces[0].Rule != nil || faces[1].Rule != nil
	}
	found := false
	for _, o := range m.medium.objects {
		if rules = rules || o.Material.Rule != nil; o.Material.Graded != nil {
			if err := m.addGrading(&d, o); err != nil {
				return err
			}
			found = true
		}
	}
	for i, source := range m.Scene.Sources {
		switch w := source.Signal(); w.(type) {
		case scene.Gaussian, scene.Ricker, scene.Continuous, scene.Sampled:
		default:
			if err := m.addWaveform(&d, w); err != nil {
				return scene.Problems{{Key: fmt.Sprintf("sources[%d].waveform", i), Message: err.Error()}}
			}
			found = true
		}
	}
	if rules {
		m.addScheme(&d, s)
	}
	if rules || found {
		d.hash.Write(d.buffer)
		m.Code = d.hash.Sum(nil)
	}
	return nil
}

func (m *Model) addWaveform(d *digest, w scene.Waveform) error {
	const most = 1 << 24
	halves := 2 * w.End() / m.Grid.Dt
	if halves > most {
		return fmt.Errorf("lasts more than %d steps; give it an earlier End", most/2)
	}
	d.add(w.End())
	for i := range int(halves) + 2 {
		t := float64(i) * m.Grid.Dt / 2
		if v := w.At(t); math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("is %v at %g s; it must be finite", v, t)
		}
		d.add(w.At(t))
	}
	return nil
}

func (m *Model) addScheme(d *digest, s *scheme.Scheme) {
	var maps []*scheme.Map
	for _, u := range s.Updates() {
		d.add(float64(u.Field()), float64(u.Component()))
		for _, t := range append([]scheme.Term{u.Previous(u.Keep)}, u.Terms...) {
			c := t.Coefficient
			d.add(float64(t.Field), float64(t.Read), c.Scale, float64(slices.Index(maps, c.Map)))
			for _, p := range c.Profiles {
				d.add(float64(len(p)))
				d.add(p...)
			}
			if c.Map == nil || slices.Contains(maps, c.Map) {
				continue
			}
			limit := math.MaxInt
			if maps = append(maps, c.Map); m.medium.own[c.Map] { // the scene determines it; a glance tells which it is
				limit = 32
			}
			eachRun(c.Map.Breaks, limit, func(at [3]int) bool {
				d.add(float64(at[0]), float64(at[1]), float64(at[2]), c.Map.At(at[0], at[1], at[2]))
				return true
			})
		}
	}
}

// maxGraded bounds the cells of a graded object, every one of which is read.
const maxGraded = 1 << 30

// addGrading also checks that the time step suits the grading everywhere.
func (m *Model) addGrading(d *digest, o *object) (err error) {
	g, key := m.Grid, fmt.Sprintf("objects[%d].material.graded", o.index)
	courant := g.Courant()
	for c := scheme.Ex; c <= scheme.Ez && err == nil; c++ {
		breaks := m.medium.breaksOf(o, c)
		if len(breaks[0])*len(breaks[1])*len(breaks[2]) > maxGraded {
			return scene.Problems{{Key: key, Message: "covers more than 2^30 cells, each of which must be evaluated; build the grading from boxes"}}
		}
		eachRun(breaks, math.MaxInt, func(at [3]int) bool {
			p := geom.Vec{g.Position(c, scheme.X, at[0]), g.Position(c, scheme.Y, at[1]), g.Position(c, scheme.Z, at[2])}
			if o.solid.Distance(p) > 0 {
				return true
			}
			epsilon := real(m.medium.value(o, c, p))
			m.include(epsilon, real(o.values[3+c]))
			if d.add(epsilon); !(epsilon > courant*courant) || math.IsInf(epsilon, 0) {
				err = scene.Problems{{Key: key, Message: fmt.Sprintf("gives epsilon %.4g at %.4g m; it must be finite and above %.3g, or courant lower", epsilon, p, courant*courant)}}
			}
			return err == nil
		})
	}
	return err
}
