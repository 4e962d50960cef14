package fused

import "github.com/qttfdtd/lab/internal/dense"

// The directions of a sweep.
const (
	rightward = 0
	leftward  = 1
)

// A chain is one term's state in a rounding. Its environment at a bond, indexed [train][operator][result], is the
// term's part on one side of the bond, projected on the result's basis for that side.
type chain[T dense.Float] struct {
	operator *Operator[T]
	train    *Train[T]
	env      [2][][]T // by the direction of the sweep that made it, then by bond
	open     []T      // [train][operator][mode][result]: the environment carried through the current core
}

// A site is the current core as seen by a sweep.
type site struct {
	core, direction int
	enter, leave    int // bonds; bond k is left of core k
	mode            int
	before, after   int  // the result's ranks at enter and leave
	reuse           bool // no later sweep reads the environments, so two buffers serve all bonds
}

func (s *site) slot(bond int) int {
	if s.reuse {
		return bond % 2
	}
	return bond
}

// shape returns the train's and the operator's ranks at the bond by which the sweep leaves.
func (c *chain[T]) shape(s *site) (rows, rank int) {
	x := &c.train.Cores[s.core]
	return [2]int{x.Right, x.Left}[s.direction], c.operator.cores[s.core].rank[1-s.direction]
}

// carry fills rows [from, to) of c.open. It returns the scratch memory, possibly grown.
func (c *chain[T]) carry(s *site, from, to int, scratch []T) []T {
	x, w := &c.train.Cores[s.core], &c.operator.cores[s.core]
	n, g, rows := s.mode, s.before, to-from
	enters, leaves := w.rank[s.direction], w.rank[1-s.direction]
	open := c.open[from*leaves*n*g:]
	partial := open // [train][mode][operator][result]
	if w.form != identity {
		scratch = dense.Grow(scratch, rows*n*enters*g)
		partial = scratch
	}
	p := dense.Product{M: rows, N: enters * g, K: x.Left, ARow: 1, ACol: n * x.Right, LdB: enters * g, LdC: n * enters * g}
	env := c.env[s.direction][s.slot(s.enter)]
	if s.direction == leftward {
		p.M, p.K, p.ARow, p.ACol, p.LdC = rows*n, x.Right, x.Right, 1, enters*g
		dense.Gemm(partial, x.Data[from*n*x.Right:], env, &p)
	} else {
		for i := range n {
			dense.Gemm(partial[i*enters*g:], x.Data[i*x.Right+from:], env, &p)
		}
	}
	p = dense.Product{N: g, ACol: 1, LdB: g, Batch: rows, BStep: n * enters * g, CStep: leaves * n * g}
	switch matrix := w.matrix[s.direction]; w.form {
	case general:
		p.M, p.K, p.ARow, p.LdC = leaves*n, n*enters, n*enters, g
		dense.Gemm(open, matrix, partial, &p)
	case diagonal:
		p.M, p.K, p.ARow, p.LdC = leaves, enters, enters, n*g
		for i := range n {
			dense.Gemm(open[i*g:], matrix[i*leaves*enters:], partial[i*enters*g:], &p)
		}
	}
	return scratch
}

// close contracts rows [from, to) of c.open with the far side's environment into y, indexed [after][mode][before].
func (c *chain[T]) close(s *site, from, to int, y []T) {
	_, rank := c.shape(s)
	width := s.mode * s.before
	far := c.env[1-s.direction][s.leave]
	dense.MulT(y, far[from*rank*s.after:], c.open[from*rank*width:], s.after, width, (to-from)*rank)
}

// project fills rows [from, to) of the next environment from c.open and the basis q, indexed [mode][before][after].
func (c *chain[T]) project(s *site, from, to int, q []T) {
	_, rank := c.shape(s)
	width := s.mode * s.before
	next := c.env[s.direction][s.slot(s.leave)]
	dense.Mul(next[from*rank*s.after:], c.open[from*rank*width:], q, (to-from)*rank, s.after, width)
}

// prepare sizes the buffers that the site fills, and returns the floating-point operations of one carry and project.
func (c *chain[T]) prepare(s *site) (operations int) {
	rows, rank := c.shape(s)
	c.open = dense.Grow(c.open, rows*rank*s.mode*s.before)
	next := &c.env[s.direction][s.slot(s.leave)]
	*next = dense.Grow(*next, rows*rank*s.after)
	return 2 * len(c.open) * (s.before + s.after)
}

// start sets the environment at the outer bond where a sweep in that direction begins.
func (c *chain[T]) start(direction, slot int, value T) {
	env := &c.env[direction][slot]
	*env = append((*env)[:0], value)
}
