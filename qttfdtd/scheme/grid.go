package scheme

import (
	"fmt"
	"math"
)

// Constants of free space, in SI.
const (
	SpeedOfLight = 299792458.0
	Impedance    = 376.730313668
)

// Axis is a direction of the grid.
type Axis int

// The axes.
const (
	X Axis = iota
	Y
	Z
)

// String returns x, y or z.
func (a Axis) String() string {
	if a < X || a > Z {
		return fmt.Sprintf("Axis(%d)", int(a))
	}
	return "xyz"[a : a+1]
}

// Component is one of the six field components. It also says where an auxiliary field is sampled.
type Component int

// The components.
const (
	Ex Component = iota
	Ey
	Ez
	Hx
	Hy
	Hz
)

// Components returns all six, for ranging over.
func Components() [6]Component { return [6]Component{Ex, Ey, Ez, Hx, Hy, Hz} }

// Axis returns the direction of the component.
func (c Component) Axis() Axis { return Axis(c % 3) }

// Electric reports whether c is part of E.
func (c Component) Electric() bool { return c < Hx }

// String returns Ex, Hz and so on.
func (c Component) String() string {
	if c < Ex || c > Hz {
		return fmt.Sprintf("Component(%d)", int(c))
	}
	return "EH"[c/3:c/3+1] + c.Axis().String()
}

// Grid is a uniform Yee grid with its time step. Nodes lie on the outer faces; Ex sits at (i+1/2, j, k), Hx at
// (i, j+1/2, k+1/2), and so on. After step n, E is at time n Dt and H at (n-1/2) Dt.
type Grid struct {
	Cells    [3]int     // absorbing layers included
	Samples  [3]int     // the length of a profile: Cells, or one more where the upper face is a magnetic wall
	Min      [3]float64 // the lowest node, in metres
	Step     [3]float64 // in metres
	Periodic [3]bool
	Dt       float64 // in seconds
}

// Staggered reports whether c is sampled half-way between the nodes along the axis.
func (c Component) Staggered(a Axis) bool { return (c.Axis() == a) == c.Electric() }

// Courant returns the time step as a fraction of the stability limit in vacuum.
func (g Grid) Courant() (courant float64) {
	for _, step := range g.Step {
		courant = math.Hypot(courant, SpeedOfLight*g.Dt/step)
	}
	return courant
}

// Position returns the coordinate of sample i of component c along the axis.
func (g Grid) Position(c Component, a Axis, i int) float64 {
	x := float64(i)
	if c.Staggered(a) {
		x += 0.5
	}
	return g.Min[a] + x*g.Step[a]
}
