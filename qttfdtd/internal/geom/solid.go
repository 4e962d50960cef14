// Package geom holds the solids behind scene.Shape. The field tags give their form in a scene file.
package geom

import (
	"errors"
	"math"
)

// Vec is a point or a direction.
type Vec [3]float64

// Add returns v + w.
func (v Vec) Add(w Vec) Vec { return Vec{v[0] + w[0], v[1] + w[1], v[2] + w[2]} }

// Sub returns v - w.
func (v Vec) Sub(w Vec) Vec { return Vec{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }

// Scale returns f v.
func (v Vec) Scale(f float64) Vec { return Vec{f * v[0], f * v[1], f * v[2]} }

// Dot returns the inner product.
func (v Vec) Dot(w Vec) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// Cross returns the vector product.
func (v Vec) Cross(w Vec) Vec {
	return Vec{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// Norm returns the length.
func (v Vec) Norm() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v at length one.
func (v Vec) Unit() Vec { return v.Scale(1 / v.Norm()) }

// Finite reports whether v is free of NaN and infinity, and short enough to be squared.
func (v Vec) Finite() bool { return v.Norm() < math.MaxFloat64 }

// Least returns the smallest component.
func (v Vec) Least() float64 { return min(v[0], v[1], v[2]) }

// Bounds is an axis-aligned box.
type Bounds struct{ Min, Max Vec }

// Nothing returns the bounds that hold no point.
func Nothing() Bounds {
	inf := math.Inf(1)
	return Bounds{Vec{inf, inf, inf}, Vec{-inf, -inf, -inf}}
}

// Union returns the bounds of both.
func (b Bounds) Union(c Bounds) Bounds {
	for a := range 3 {
		b.Min[a], b.Max[a] = min(b.Min[a], c.Min[a]), max(b.Max[a], c.Max[a])
	}
	return b
}

// Intersect returns the common part, which may be Empty.
func (b Bounds) Intersect(c Bounds) Bounds {
	for a := range 3 {
		b.Min[a], b.Max[a] = max(b.Min[a], c.Min[a]), min(b.Max[a], c.Max[a])
	}
	return b
}

// Grow moves every face outward.
func (b Bounds) Grow(by Vec) Bounds { return Bounds{b.Min.Sub(by), b.Max.Add(by)} }

// Empty reports whether the bounds hold no point.
func (b Bounds) Empty() bool {
	return b.Min[0] > b.Max[0] || b.Min[1] > b.Max[1] || b.Min[2] > b.Max[2]
}

// Distance is the signed distance to the faces.
func (b Bounds) Distance(p Vec) float64 {
	outside, inside := 0.0, math.Inf(-1)
	for a, x := range p {
		d := b.Min[a] - x
		if above := x - b.Max[a]; above > d {
			d = above
		}
		if d > 0 {
			outside += d * d
		} else if d > inside {
			inside = d
		}
	}
	if outside > 0 {
		return math.Sqrt(outside)
	}
	return inside
}

// Solid is a region of space.
type Solid interface {
	// Distance is negative inside. Near the surface its size is the distance to it; farther off it may be less.
	Distance(p Vec) float64
	Bounds() Bounds
	// Faces lists the coordinates of flat faces across an axis. It is complete if Flat.
	Faces(axis int) []float64
	// Flat reports that the solid is bounded by axis-aligned planes alone.
	Flat() bool
	// Check returns the first fault, as a Fault if it lies with one key. The other methods need a solid without any.
	Check() error
}

// Fault is a wrong value under a key of a shape.
type Fault struct{ Key, Message string }

func (f Fault) Error() string { return f.Key + ": " + f.Message }

func require(ok bool, key, message string) error {
	if ok {
		return nil
	}
	return Fault{key, message}
}

func first(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

func point(p Vec, key string) error { return require(p.Finite(), key, "must be three finite numbers") }

func positive(v float64, key string) error {
	return require(v > 0 && v < 1e100, key, "must be positive and finite")
}

// Shape is the value behind scene.Shape.
type Shape struct{ solid Solid }

// Wrap returns the shape of a solid.
func Wrap(s Solid) Shape { return Shape{s} }

// Solid returns the shape's solid, which is nil for the zero Shape.
func (s Shape) Solid() Solid { return s.solid }

// checkPart checks a solid that sits under a key.
func checkPart(s Solid, key string) error {
	if s == nil {
		return Fault{key, "is missing; give a shape, such as a box or a sphere"}
	}
	err := s.Check()
	if f := (Fault{}); errors.As(err, &f) {
		return Fault{key + "." + f.Key, f.Message}
	}
	return err
}

// curved gives the methods of a solid that has no axis-aligned faces to report.
type curved struct{}

func (curved) Faces(int) []float64 { return nil }
func (curved) Flat() bool          { return false }
