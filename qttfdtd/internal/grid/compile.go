package grid

import (
	"sort"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/program"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

// tileCells is the size of a tile: small enough that the auxiliary fields of an update are still in the nearest caches
// when the next one reads them.
const tileCells = 2048

// A tile is some rows of a block in one plane of constant x.
type tile struct {
	block *block
	x     int
	y, z  span
}

// An operation is a stencil, or if do is set, that function.
type operation[T dense.Float] struct {
	stencil dense.Stencil[T]
	do      func()
}

func run[T dense.Float](operations []operation[T]) {
	for i := range operations {
		if o := &operations[i]; o.do != nil {
			o.do()
		} else {
			o.stencil.Run()
		}
	}
}

// A compiler turns updates into operations for one slab, whose scratch memory it owns.
type compiler[T dense.Float] struct {
	*Engine[T]
	scratch    map[scratchKey][]T
	profiles   map[*float64][]T
	weights    map[weightKey]dense.Rows[T]
	zeros      []T
	operations []operation[T]
	fresh      map[int]bool // fields that the current tile's half step has already produced
}

type scratchKey struct {
	field int
	fresh bool
}

// Scratch tiles that belong to no field.
const (
	partialSum = -1
	discard    = -2
)

type weightKey struct {
	m       *program.Map
	profile *float64
	run     int
	y, z    span
}

func (e *Engine[T]) newCompiler() *compiler[T] {
	return &compiler[T]{
		Engine: e, scratch: map[scratchKey][]T{}, profiles: map[*float64][]T{}, weights: map[weightKey]dense.Rows[T]{},
		zeros: make([]T, max(e.rowStride, e.samples[1])),
	}
}

// eachTile visits the tiles of a plane in the order of memory.
func eachTile(blocks []*block, x int, visit func(tile)) {
	for from := 0; from < len(blocks); {
		to, widest := from, 0
		for ; to < len(blocks) && blocks[to].spans[0] == blocks[from].spans[0] && blocks[to].spans[1] == blocks[from].spans[1]; to++ {
			widest = max(widest, blocks[to].spans[2].len())
		}
		rows := max(1, tileCells/widest)
		if xs, ys := blocks[from].spans[0], blocks[from].spans[1]; x >= xs.from && x < xs.to {
			for y := ys.from; y < ys.to; y += rows {
				for _, b := range blocks[from:to] {
					visit(tile{b, x, span{y, min(y+rows, ys.to)}, b.spans[2]})
				}
			}
		}
		from = to
	}
}

// halfStep returns the operations that update the electric or the magnetic fields of a plane.
func (c *compiler[T]) halfStep(x int, electric bool) []operation[T] {
	c.operations = c.operations[:0]
	eachTile(c.blocks, x, func(t tile) {
		c.fresh = map[int]bool{}
		for _, u := range t.block.updates {
			if c.program.Fields[u.Target].Component.Electric() == electric {
				c.sum(t, u.Terms, c.storageOf(t, u.Target), c.keeper(t, u.Target))
				c.fresh[u.Target] = true
			}
		}
	})
	for f, data := range c.globals {
		if data != nil && c.program.Fields[f].Component.Electric() == electric && (c.periodic[1] || c.periodic[2]) {
			c.operations = append(c.operations, operation[T]{do: func() { c.wrap(data, x) }})
		}
	}
	return append([]operation[T](nil), c.operations...)
}

// keeper returns where an update leaves its field's old value.
func (c *compiler[T]) keeper(t tile, field int) dense.Rows[T] {
	after := false
	for _, u := range t.block.updates {
		for _, term := range u.Terms {
			if after && term.Field == field && !term.New && t.block.storage[field] != transient {
				return c.scratchTile(t, field, false)
			}
		}
		after = after || u.Target == field
	}
	return c.discarded(t)
}

func (c *compiler[T]) discarded(t tile) dense.Rows[T] {
	return dense.Rows[T]{Data: c.scratchTile(t, discard, false).Data}
}

func (c *compiler[T]) scratchTile(t tile, field int, fresh bool) dense.Rows[T] {
	key := scratchKey{field, fresh}
	if c.scratch[key] == nil {
		c.scratch[key] = allocate[T](max(tileCells, c.rowStride), len(c.scratch)+7)
	}
	return dense.Rows[T]{Data: c.scratch[key], Stride: t.z.len()}
}

// sum appends the stencils that set out to the sum of the terms, three at a time, and copy the first term's field to saved.
func (c *compiler[T]) sum(t tile, terms []program.Term, out, saved dense.Rows[T]) {
	zero := dense.Rows[T]{Data: c.zeros}
	head, rest := c.term(t, &terms[0]), terms[1:]
	for {
		three := [3]dense.StencilTerm[T]{head, {PerRow: c.zeros, Weight: zero, Plus: zero, Minus: zero}}
		three[2] = three[1]
		for i := 1; i < 3 && len(rest) > 0; i++ {
			three[i], rest = c.term(t, &rest[0]), rest[1:]
		}
		target := out
		if len(rest) > 0 {
			target = c.scratchTile(t, partialSum, true)
		}
		c.operations = append(c.operations, operation[T]{stencil: dense.NewStencil(target, saved, three, t.y.len(), t.z.len())})
		if len(rest) == 0 {
			return
		}
		head = dense.StencilTerm[T]{Scale: 1, PerRow: c.ones[1], Weight: dense.Rows[T]{Data: c.ones[2][t.z.from:]}, Plus: target}
		saved = c.discarded(t)
	}
}

func (c *compiler[T]) term(t tile, term *program.Term) dense.StencilTerm[T] {
	s := dense.StencilTerm[T]{
		Scale:  T(term.Scale * valueAt(term.Profiles[0], t.x)),
		PerRow: c.profile(term, scheme.Y)[t.y.from:],
		Weight: c.weight(t, term),
		Minus:  dense.Rows[T]{Data: c.zeros},
	}
	f := term.Field
	switch source := c.program.Fields[f].Source; {
	case term.Diff != program.NoAxis:
		var shift [3]int
		s.Plus, s.Minus = c.view(f, t, shift), c.view(f, t, shift)
		if shift[term.Diff] = 1; c.program.Fields[f].Component.Electric() {
			s.Plus = c.view(f, t, shift)
		} else {
			shift[term.Diff] = -1
			s.Minus = c.view(f, t, shift)
		}
	case source != nil:
		s.Plus = c.given(t, f, term.New)
	case !term.New && t.block.storage[f] == transient:
		s.Plus = s.Minus
	case !term.New && c.fresh[f]:
		s.Plus = c.scratchTile(t, f, false)
	default:
		s.Plus = c.storageOf(t, f)
	}
	return s
}

// storageOf returns the memory of a field in a tile.
func (c *compiler[T]) storageOf(t tile, field int) dense.Rows[T] {
	switch b := t.block; b.storage[field] {
	case global:
		return c.view(field, t, [3]int{})
	case local:
		row := (t.x-b.spans[0].from)*b.spans[1].len() + t.y.from - b.spans[1].from
		return dense.Rows[T]{Data: c.locals[b][field][row*t.z.len():], Stride: t.z.len()}
	}
	return c.scratchTile(t, field, true)
}

func (c *compiler[T]) view(field int, t tile, shift [3]int) dense.Rows[T] {
	x := t.x + shift[0]
	if c.periodic[0] {
		x = (x + c.samples[0]) % c.samples[0]
	}
	return dense.Rows[T]{Data: c.globals[field][c.index(x, t.y.from+shift[1], t.z.from+shift[2]):], Stride: c.rowStride}
}

// profile returns a term's profile along y or z, padded with zeros.
func (c *compiler[T]) profile(term *program.Term, a scheme.Axis) []T {
	p := term.Profiles[a]
	if p == nil {
		return c.ones[a]
	}
	if c.profiles[&p[0]] == nil {
		c.profiles[&p[0]] = append(dense.Convert[T](p), make([]T, dense.Lanes)...)
	}
	return c.profiles[&p[0]]
}

// runOf returns which run of a map holds sample i, or -1.
func runOf(breaks []int, i int) int {
	if r := sort.SearchInts(breaks, i+1) - 1; r < len(breaks)-1 {
		return r
	}
	return -1
}

// weight returns the product of a term's map and its profile along z.
func (c *compiler[T]) weight(t tile, term *program.Term) dense.Rows[T] {
	profile, m := c.profile(term, scheme.Z)[t.z.from:], term.Map
	if m == nil {
		return dense.Rows[T]{Data: profile}
	}
	key := weightKey{m: m, run: runOf(m.Breaks[0], t.x), y: t.y, z: t.z}
	if p := term.Profiles[2]; !allEqual(p, t.z, 1) {
		key.profile = &p[0]
	}
	if w, ok := c.weights[key]; ok {
		return w
	}
	w, rows := dense.Rows[T]{Stride: t.z.len()}, t.y.len()
	if r := runOf(m.Breaks[1], t.y.from); r >= 0 && r == runOf(m.Breaks[1], t.y.to-1) {
		w.Stride, rows = 0, 1
	}
	w.Data = make([]T, rows*t.z.len())
	for j := range rows {
		if key.run < 0 || runOf(m.Breaks[1], t.y.from+j) < 0 {
			continue
		}
		for r := range len(m.Breaks[2]) - 1 {
			if from, to := max(m.Breaks[2][r], t.z.from), min(m.Breaks[2][r+1], t.z.to); from < to {
				v := T(m.At(t.x, t.y.from+j, from))
				for k := from - t.z.from; k < to-t.z.from; k++ {
					w.Data[j*w.Stride+k] = v * profile[k]
				}
			}
		}
	}
	c.weights[key] = w
	return w
}
