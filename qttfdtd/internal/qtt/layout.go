package qtt

import (
	"math/bits"
	"slices"

	"github.com/qttfdtd/lab/qttfdtd/scheme"
	"github.com/qttfdtd/lab/qttfdtd/tt"
)

// Order says how the axes are laid along a train.
type Order struct {
	Axes [3]scheme.Axis
	// Folded puts the first axis's least significant bit first. The fine bits then lie at both ends of the train,
	// where a smooth field gives them low ranks.
	Folded bool
}

// Bit is one core of a train: bit number Shift of the index along Axis.
type Bit struct {
	Axis  scheme.Axis
	Shift int
}

// Bits lists the cores of a train on the grid. An axis is padded with zeros to a power of two.
func (o Order) Bits(g scheme.Grid) (all []Bit) {
	for n, a := range o.Axes {
		for shift := bitsOf(g, a) - 1; shift >= 0; shift-- {
			all = append(all, Bit{a, shift})
		}
		if n == 0 && o.Folded {
			slices.Reverse(all)
		}
	}
	return all
}

func bitsOf(g scheme.Grid, a scheme.Axis) int { return max(1, bits.Len(uint(g.Samples[a]-1))) }

// reversed returns the cores of a train in the opposite order.
func reversed(cores []tt.Core) []tt.Core {
	out := make([]tt.Core, len(cores))
	for k, c := range cores {
		flipped := tt.Core{Left: c.Right, Mode: c.Mode, Right: c.Left, Data: make([]float64, len(c.Data))}
		for e, v := range c.Data {
			flipped.Data[(e%c.Right*c.Mode+e/c.Right%c.Mode)*c.Left+e/c.Right/c.Mode] = v
		}
		out[len(cores)-1-k] = flipped
	}
	return out
}
