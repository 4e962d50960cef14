package grid

import (
	"slices"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// A span is the samples from <= i < to along an axis.
type span struct{ from, to int }

func (s span) len() int { return s.to - s.from }

// storage says how a field is held in a block.
type storage uint8

const (
	absent    storage = iota // it is zero for ever
	transient                // its old value cancels out, so it lives in scratch memory for half a step
	local                    // the block has an array for it
	global                   // it has an array over the whole grid, or is a source
)

// A block is a box in which the same terms are active. This is how auxiliary fields come to be stored only in a layer
// or an object, whatever rule made them.
type block struct {
	spans   [3]span
	updates []program.Update // without the terms that vanish here, but with every Terms[0]
	storage []storage        // by field
}

func (b *block) cells() int { return b.spans[0].len() * b.spans[1].len() * b.spans[2].len() }

func padded(n int) int { return (n + dense.Lanes - 1) / dense.Lanes * dense.Lanes }

// partition cuts the grid into blocks, z varying fastest. Spans along z are whole vectors.
func partition(p *program.Program, updates []program.Update) (blocks []*block) {
	xs, ys, zs := cut(p, updates, scheme.X, 1), cut(p, updates, scheme.Y, 1), cut(p, updates, scheme.Z, dense.Lanes)
	for _, x := range xs {
		for _, y := range ys {
			for n, z := range zs {
				b := newBlock(p, updates, [3]span{x, y, z})
				if n > 0 && blocks[len(blocks)-1].alike(b) { // longer rows run faster
					z.from = blocks[len(blocks)-1].spans[2].from
					if joined := newBlock(p, updates, [3]span{x, y, z}); joined.alike(b) {
						blocks, b = blocks[:len(blocks)-1], joined
					}
				}
				blocks = append(blocks, b)
			}
		}
	}
	return blocks
}

func (b *block) alike(c *block) bool {
	return slices.Equal(b.storage, c.storage) &&
		slices.EqualFunc(b.updates, c.updates, func(u, v program.Update) bool { return len(u.Terms) == len(v.Terms) })
}

// cut splits an axis, at multiples of unit, wherever a term starts or stops being zero or a profile being one.
func cut(p *program.Program, updates []program.Update, a scheme.Axis, unit int) (spans []span) {
	n := p.Grid.Samples[a]
	chunks := (n + unit - 1) / unit
	starts := make([]bool, chunks+1)
	for _, u := range updates {
		for _, t := range u.Terms {
			from, to := t.Support(p.Grid, a)
			previous := 0
			for c := range chunks {
				s, kind := span{c * unit, min(n, (c+1)*unit)}, 0
				if s.to > from && s.from < to {
					if kind = 1; allEqual(t.Profiles[a], s, 1) {
						kind = 2
					}
				}
				starts[c], previous = starts[c] || kind != previous, kind
			}
		}
	}
	starts[chunks] = true
	for from, c := 0, 1; c <= chunks; c++ {
		if starts[c] {
			spans, from = append(spans, span{from * unit, c * unit}), c
		}
	}
	return spans
}

func valueAt(profile []float64, i int) float64 {
	if profile == nil {
		return 1
	}
	return profile[i]
}

func allEqual(profile []float64, s span, v float64) bool {
	if profile == nil {
		return v == 1
	}
	return !slices.ContainsFunc(profile[s.from:min(s.to, len(profile))], func(x float64) bool { return x != v })
}

func (b *block) active(g scheme.Grid, t *program.Term) bool {
	for a, s := range b.spans {
		from, to := t.Support(g, scheme.Axis(a))
		if s.to <= from || s.from >= to || allEqual(t.Profiles[a], s, 0) {
			return false
		}
	}
	return t.Scale != 0
}

// isGlobal reports whether a field needs an array over the whole grid, with a margin for differences.
func isGlobal(p *program.Program, field int) bool {
	return field < 6 || slices.ContainsFunc(p.Updates, func(u program.Update) bool {
		return slices.ContainsFunc(u.Terms, func(t program.Term) bool { return t.Field == field && t.Diff != program.NoAxis })
	})
}

func newBlock(p *program.Program, updates []program.Update, spans [3]span) *block {
	b := &block{spans: spans, storage: make([]storage, len(p.Fields))}
	for f, field := range p.Fields {
		if field.Source != nil || isGlobal(p, f) {
			b.storage[f] = global
		}
	}
	live := func(t program.Term) bool { return b.storage[t.Field] != absent && b.active(p.Grid, &t) }
	for changed := true; changed; {
		changed = false
		for _, u := range updates {
			if b.storage[u.Target] == absent && slices.ContainsFunc(u.Terms, live) {
				b.storage[u.Target], changed = local, true
			}
		}
	}
	for _, u := range updates {
		if b.storage[u.Target] == absent {
			continue
		}
		rest := slices.DeleteFunc(slices.Clone(u.Terms[1:]), func(t program.Term) bool { return !live(t) })
		b.updates = append(b.updates, program.Update{Target: u.Target, Terms: slices.Concat(u.Terms[:1], rest)})
	}
	for _, u := range b.updates {
		if b.storage[u.Target] == local && b.cancels(p, u) {
			b.storage[u.Target] = transient
		}
	}
	return b
}

// cancels reports whether the field only accumulates here, and all that is ever read of it is new minus old.
func (b *block) cancels(p *program.Program, own program.Update) bool {
	one := program.Term{Scale: -1}
	if !b.opposite(&own.Terms[0], &one) {
		return false
	}
	electric := p.Fields[own.Target].Component.Electric()
	for _, u := range b.updates {
		reads := slices.DeleteFunc(slices.Clone(u.Terms[1:]), func(t program.Term) bool { return t.Field != own.Target })
		if len(reads)%2 != 0 || (len(reads) > 0 && p.Fields[u.Target].Component.Electric() != electric) {
			return false
		}
		for len(reads) > 0 {
			i := slices.IndexFunc(reads, func(t program.Term) bool { return t.New != reads[0].New && b.opposite(&t, &reads[0]) })
			if i < 0 {
				return false
			}
			reads = slices.Delete(reads, i, i+1)[1:]
		}
	}
	return true
}

// opposite reports whether two coefficients add up to zero throughout the block.
func (b *block) opposite(s, t *program.Term) bool {
	for a, r := range b.spans {
		for i := r.from; i < min(r.to, max(len(s.Profiles[a]), len(t.Profiles[a]))); i++ {
			if valueAt(s.Profiles[a], i) != valueAt(t.Profiles[a], i) {
				return false
			}
		}
	}
	return s.Scale == -t.Scale && s.Map == t.Map
}
