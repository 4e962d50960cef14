package fused

import (
	"math"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/team"
)

// Method selects how a rounding finds its bases.
type Method struct {
	// Fresh is the share of each starting basis that is random instead of taken from the guess: 0 is a variational
	// fit, 1 a random sketch.
	Fresh float64
	// Sweeps is the number of sweeps that project the sum, at least one. Each is half a power iteration.
	Sweeps int
}

// Job describes one rounding.
type Job[T dense.Float] struct {
	Terms []Term[T]
	Guess *Train[T] // a train near the sum; nil or zero for none
	// Ranks holds the result's rank at each bond, the outer two included. Round lowers those that cannot be reached.
	Ranks []int
	Method
	Seed uint64
	// Spectrum, if not nil, receives estimates of the result's singular values at each inner bond.
	Spectrum [][]float64
}

// Rounder holds the workspace of roundings. It runs one at a time.
type Rounder[T dense.Float] struct {
	Operations float64 // floating-point operations so far

	team    *team.Team
	worker  int
	scratch [][]T // by worker

	chains   []chain[T]
	identity *Operator[T]
	site     site
	pieces   []piece
	stage    stage
	random   dense.Random

	parts, y, q, work, ones []T
	lengths                 []float64
	modes                   []int
}

// A piece is some rows of one chain: the unit of parallel work. The cut does not depend on the number of workers, and
// so neither does the result.
type piece struct{ chain, from, to int }

// pieceOperations is about ten microseconds of work.
const pieceOperations = 1 << 20

type stage uint8

const (
	carryStage stage = 1 << iota
	closeStage
	projectStage
)

// NewRounder returns a rounder for use by one worker of a team. A nil team with one worker runs serially.
func NewRounder[T dense.Float](t *team.Team, worker, workers int) *Rounder[T] {
	return &Rounder[T]{team: t, worker: worker, scratch: make([][]T, workers)}
}

// Iterate runs the current stage on one piece.
func (r *Rounder[T]) Iterate(i, worker int) {
	p, s := r.pieces[i], &r.site
	c := &r.chains[p.chain]
	if r.stage&carryStage != 0 {
		r.scratch[worker] = c.carry(s, p.from, p.to, r.scratch[worker])
	}
	if r.stage&closeStage != 0 {
		c.close(s, p.from, p.to, r.parts[i*len(r.y):])
	}
	if r.stage&projectStage != 0 {
		c.project(s, p.from, p.to, r.q)
	}
}

func (r *Rounder[T]) run(s stage) {
	r.stage = s
	r.team.For(r.worker, len(r.pieces), r)
}

// Round sets dst to the sum of the job's terms, projected on bases of the job's ranks. The result is exact if the sum
// fits those ranks. dst must be none of the job's trains; a sum of zero gives the zero train of rank one.
func (r *Rounder[T]) Round(dst *Train[T], job *Job[T]) {
	largest := r.load(job.Terms)
	if largest == 0 {
		dst.SetZero(r.modes)
		return
	}
	cores := len(r.modes)
	for k := range cores {
		job.Ranks[k+1] = min(job.Ranks[k+1], job.Ranks[k]*r.modes[k])
	}
	for k := cores - 1; k >= 0; k-- {
		job.Ranks[k] = min(job.Ranks[k], job.Ranks[k+1]*r.modes[k])
	}
	r.random = dense.Random(job.Seed * 0xd1342543de82ef95)
	r.startingSweep(job)
	dst.Cores = dense.Grow(dst.Cores, cores)
	for sweep := 1; sweep <= job.Sweeps; sweep++ {
		r.sweep(dst, job, sweep%2, sweep == job.Sweeps, largest)
	}
	if dst.Scale == 0 {
		dst.SetZero(r.modes)
	}
}

// load makes a chain of each term that is not zero, and returns the largest of their scales.
func (r *Rounder[T]) load(terms []Term[T]) (largest float64) {
	r.modes, r.chains = r.modes[:0], r.chains[:0]
	for _, c := range terms[0].Train.Cores {
		r.modes = append(r.modes, c.Mode)
	}
	for _, t := range terms {
		largest = max(largest, math.Abs(t.scale()))
	}
	for _, t := range terms {
		if t.scale() != 0 {
			r.addChain(t.Operator, t.Train, T(t.scale()/largest))
		}
	}
	return largest
}

func (r *Rounder[T]) addChain(op *Operator[T], x *Train[T], weight T) {
	if len(r.chains) == cap(r.chains) {
		r.chains = append(r.chains, chain[T]{})[:len(r.chains)]
	}
	r.chains = r.chains[:len(r.chains)+1]
	c, cores := &r.chains[len(r.chains)-1], len(r.modes)
	c.operator, c.train = op, x
	for direction := range c.env {
		c.env[direction] = dense.Grow(c.env[direction], cores+1)
	}
	c.start(rightward, 0, weight)
}

// visit makes a core the current site and cuts the first n chains into pieces.
func (r *Rounder[T]) visit(s site, n int) {
	s.enter, s.leave, s.mode = s.core+s.direction, s.core+1-s.direction, r.modes[s.core]
	r.site, r.pieces = s, r.pieces[:0]
	for i := range n {
		operations := r.chains[i].prepare(&r.site)
		r.Operations += float64(operations)
		rows, _ := r.chains[i].shape(&r.site)
		step := rows / (1 + operations/pieceOperations)
		step = max(12, (step+6)/12*12) // whole register tiles
		for from := 0; from < rows; from += step {
			if rows-from < step+step/2 {
				step = rows - from
			}
			r.pieces = append(r.pieces, piece{i, from, from + step})
		}
	}
	size := s.before * s.mode * s.after
	r.y, r.q = dense.Grow(r.y, size), dense.Grow(r.q, size)
}

func (r *Rounder[T]) orthonormalize() {
	s := &r.site
	r.work, r.lengths = dense.Grow(r.work, s.after), dense.Grow(r.lengths, s.after)
	dense.Orthonormalize(r.y, r.q, s.after, s.mode*s.before, r.lengths, r.work, &r.random)
	r.Operations += float64(2 * len(r.y) * s.after)
}

// startingSweep computes the left environments for bases made of the guess's leading directions and random ones.
func (r *Rounder[T]) startingSweep(job *Job[T]) {
	terms := len(r.chains)
	var guess *chain[T]
	if job.Guess != nil && job.Guess.Scale != 0 && job.Fresh < 1 {
		guess = r.addPlainChain(job.Guess)
	}
	for k := range len(r.modes) - 1 {
		r.visit(site{core: k, before: job.Ranks[k], after: job.Ranks[k+1]}, terms)
		s, kept := &r.site, 0
		width, rows := s.mode*s.before, 0
		if guess != nil {
			guess.prepare(s)
			rows, _ = guess.shape(s)
			guess.carry(s, 0, rows, nil)
			kept = min(rows, max(1, s.after-int(math.Ceil(job.Fresh*float64(s.after)))))
			if s.after == width { // a complete basis leaves nothing to explore
				kept = min(rows, width)
			}
			copy(r.y, guess.open[:kept*width])
		}
		dense.Fill(r.y[kept*width:], 1, &r.random)
		r.orthonormalize()
		if guess != nil {
			guess.project(s, 0, rows, r.q)
		}
		r.run(carryStage | projectStage)
	}
	r.chains = r.chains[:terms]
}

func (r *Rounder[T]) addPlainChain(x *Train[T]) *chain[T] {
	if r.identity == nil || len(r.identity.cores) != len(r.modes) {
		r.identity = Identity[T](len(r.modes))
	}
	r.addChain(r.identity, x, 1)
	return &r.chains[len(r.chains)-1]
}

// sweep finds new bases in one direction from the environments of the other. The last sweep writes dst.
func (r *Rounder[T]) sweep(dst *Train[T], job *Job[T], direction int, last bool, scale float64) {
	cores := len(r.modes)
	s := site{direction: direction, reuse: last}
	if direction == leftward {
		for i := range r.chains {
			r.chains[i].start(leftward, s.slot(cores), 1)
		}
	}
	for step := range cores {
		s.core = [2]int{step, cores - 1 - step}[direction]
		s.before, s.after = job.Ranks[s.core+direction], job.Ranks[s.core+1-direction]
		if step == cores-1 && !last {
			return
		}
		r.visit(s, len(r.chains))
		r.gather()
		if step == cores-1 {
			dst.Scale = scale * normalize(r.y)
			copy(r.q, r.y)
		} else {
			r.orthonormalize()
			r.run(projectStage)
		}
		if !last {
			continue
		}
		r.store(&dst.Cores[s.core])
		if job.Spectrum != nil && step < cores-1 {
			values := job.Spectrum[r.site.leave][:0]
			for _, v := range r.lengths {
				values = append(values, v*scale)
			}
			job.Spectrum[r.site.leave] = values
		}
	}
}

// gather sums all terms at the current site into r.y.
func (r *Rounder[T]) gather() {
	r.parts = dense.Grow(r.parts, len(r.pieces)*len(r.y))
	for len(r.ones) < len(r.pieces) {
		r.ones = append(r.ones, 1)
	}
	r.run(carryStage | closeStage)
	dense.Mul(r.y, r.ones, r.parts, 1, len(r.y), len(r.pieces))
	for i := range r.chains {
		r.Operations += float64(2 * len(r.chains[i].open) * r.site.after)
	}
}

// store writes the current basis as a core.
func (r *Rounder[T]) store(c *Core[T]) {
	s := &r.site
	if s.direction == leftward {
		c.Resize(s.after, s.mode, s.before)
		copy(c.Data, r.y)
		return
	}
	c.Resize(s.before, s.mode, s.after)
	for i := range s.mode {
		for g := range s.before {
			copy(c.Data[(g*s.mode+i)*s.after:][:s.after], r.q[(i*s.before+g)*s.after:])
		}
	}
}

func normalize[T dense.Float](x []T) (norm float64) {
	for _, v := range x {
		norm = math.Hypot(norm, float64(v))
	}
	if norm > 0 {
		for i, v := range x {
			x[i] = T(float64(v) / norm)
		}
	}
	return norm
}

// Dot returns the inner product of x with the sum of the terms.
func (r *Rounder[T]) Dot(x *Train[T], terms []Term[T]) float64 {
	largest := r.load(terms)
	if largest == 0 || x.Scale == 0 {
		return 0
	}
	for k := range x.Cores {
		c := &x.Cores[k]
		r.visit(site{core: k, before: c.Left, after: c.Right, reuse: true}, len(r.chains))
		for row := range c.Left * c.Mode {
			copy(r.q[(row%c.Mode*c.Left+row/c.Mode)*c.Right:][:c.Right], c.Data[row*c.Right:])
		}
		r.run(carryStage | projectStage)
	}
	sum := 0.0
	for i := range r.chains {
		sum += float64(r.chains[i].env[rightward][len(x.Cores)%2][0])
	}
	return sum * largest * x.Scale
}
