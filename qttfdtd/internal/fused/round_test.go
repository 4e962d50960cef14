package fused

import (
	"math"
	"reflect"
	"testing"

	"github.com/qttfdtd/lab/internal/dense"
	"github.com/qttfdtd/lab/qttfdtd/internal/team"
)

// Package tt tests the rounding against dense arrays. This tests what only the engine uses: float32, a guess, and a team.

type oneRounding struct {
	rounders []*Rounder[float32]
	job      Job[float32]
	result   Train[float32]
}

func (o *oneRounding) Iterate(_, worker int) { o.rounders[worker].Round(&o.result, &o.job) }

func TestResultDoesNotDependOnTheTeam(t *testing.T) {
	const cores, rank = 14, 64
	x, ranks, random := Train[float32]{Cores: make([]Core[float32], cores), Scale: 1e-200}, make([]int, cores+1), dense.Random(1)
	for k := range ranks {
		ranks[k] = min(rank, 1<<min(k, cores-k))
	}
	for k := range x.Cores {
		x.Cores[k].Resize(ranks[k], 2, ranks[k+1])
		dense.Fill(x.Cores[k].Data, float32(math.Sqrt(1.5/float64(ranks[k+1]))), &random)
	}
	identity := Identity[float32](cores)
	var results []Train[float32]
	for _, workers := range []int{1, 7} {
		o := &oneRounding{job: Job[float32]{Terms: []Term[float32]{{3, identity, &x}, {-1, identity, &x}}, Guess: &x, Ranks: ranks, Method: Method{0.2, 1}}}
		crew := team.New(workers, o, make([][]int, 1))
		for w := range workers {
			o.rounders = append(o.rounders, NewRounder[float32](crew, w, workers))
		}
		crew.Run()
		results = append(results, o.result)
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("seven workers give another result than one")
	}
	r, y := NewRounder[float32](nil, 0, 1), results[0]
	x.Scale, y.Scale = 1, y.Scale*1e200
	square := r.Dot(&x, []Term[float32]{{1, identity, &x}})
	if along, length := r.Dot(&y, []Term[float32]{{1, identity, &x}})/square, y.Scale/math.Sqrt(square); !(math.Abs(along-2) < 1e-4 && math.Abs(length-2) < 1e-4) {
		t.Errorf("3x - x has %g along x and %g times its length", along, length)
	}
}
