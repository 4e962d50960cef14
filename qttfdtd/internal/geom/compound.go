package geom

import (
	"fmt"
	"math"
	"slices"
)

// Moved is a translated solid.
type Moved struct {
	Shape Solid `key:"shape,required"`
	By    Vec   `key:"by,required" unit:"m"`
}

func (m Moved) Distance(p Vec) float64 { return m.Shape.Distance(p.Sub(m.By)) }
func (m Moved) Flat() bool             { return m.Shape.Flat() }
func (m Moved) Check() error           { return first(checkPart(m.Shape, "shape"), point(m.By, "by")) }
func (m Moved) Faces(a int) []float64  { return shifted(nil, m.Shape.Faces(a), m.By[a]) }

func (m Moved) Bounds() Bounds {
	b := m.Shape.Bounds()
	return Bounds{b.Min.Add(m.By), b.Max.Add(m.By)}
}

func shifted(dst, faces []float64, by float64) []float64 {
	for _, x := range faces {
		dst = append(dst, x+by)
	}
	return dst
}

// Rotated is a solid turned about a line through the origin, anticlockwise as seen from the tip of Axis.
type Rotated struct {
	curved
	Shape Solid   `key:"shape,required"`
	Axis  Vec     `key:"axis,required,direction"`
	Angle float64 `key:"angle,required" unit:"rad"`
}

func (r Rotated) turn(p Vec, angle float64) Vec {
	sin, cos := math.Sincos(angle)
	u := r.Axis.Unit()
	return p.Scale(cos).Add(u.Cross(p).Scale(sin)).Add(u.Scale(u.Dot(p) * (1 - cos)))
}

func (r Rotated) Distance(p Vec) float64 { return r.Shape.Distance(r.turn(p, -r.Angle)) }

func (r Rotated) Bounds() Bounds {
	inner, b := r.Shape.Bounds(), Nothing()
	for i := 0; i < 8 && !inner.Empty(); i++ {
		ends := [2]Vec{inner.Min, inner.Max}
		p := r.turn(Vec{ends[i&1][0], ends[i>>1&1][1], ends[i>>2][2]}, r.Angle)
		b = b.Union(Bounds{p, p})
	}
	return b
}

func (r Rotated) Check() error {
	if err := first(checkPart(r.Shape, "shape"), direction(r.Axis, "axis"), require(Vec{r.Angle}.Finite(), "angle", "must be finite")); err != nil {
		return err
	}
	b := r.Shape.Bounds()
	return first(require(b.Min.Finite() && b.Max.Finite(), "shape", "is infinite and cannot be rotated; make it just larger than the grid"),
		require(!HasVoxels(r.Shape), "shape", "holds voxels, which cannot be rotated; rotate the array before saving it"))
}

// Parts is what the three boolean solids share.
type Parts struct {
	Shapes []Solid `key:"shapes,required"`
}

func (p Parts) parts() []Solid { return p.Shapes }

func (p Parts) Flat() bool {
	return !slices.ContainsFunc(p.Shapes, func(s Solid) bool { return !s.Flat() })
}

func (p Parts) Faces(a int) (faces []float64) {
	for _, s := range p.Shapes {
		faces = append(faces, s.Faces(a)...)
	}
	return faces
}

func (p Parts) Check() error {
	for i, s := range p.Shapes {
		if err := checkPart(s, fmt.Sprintf("shapes[%d]", i)); err != nil {
			return err
		}
	}
	return first(require(len(p.Shapes) > 0, "shapes", "must list at least one shape"),
		require(p.Flat() || !slices.ContainsFunc(p.Shapes, HasVoxels), "shapes", "mixes voxels with curved shapes; make them separate objects"))
}

// Union holds the points of any of its shapes.
type Union struct{ Parts }

func (u Union) Distance(p Vec) float64 {
	d := math.Inf(1)
	for _, s := range u.Shapes {
		d = min(d, s.Distance(p))
	}
	return d
}

func (u Union) Bounds() Bounds {
	b := Nothing()
	for _, s := range u.Shapes {
		b = b.Union(s.Bounds())
	}
	return b
}

// Intersection holds the points of all its shapes.
type Intersection struct{ Parts }

func (x Intersection) Distance(p Vec) float64 {
	d := math.Inf(-1)
	for _, s := range x.Shapes {
		d = max(d, s.Distance(p))
	}
	return d
}

func (x Intersection) Bounds() Bounds {
	b := x.Shapes[0].Bounds()
	for _, s := range x.Shapes[1:] {
		b = b.Intersect(s.Bounds())
	}
	return b
}

// Difference holds the points of its first shape that are in none of the others.
type Difference struct{ Parts }

func (d Difference) Bounds() Bounds { return d.Shapes[0].Bounds() }

func (d Difference) Distance(p Vec) float64 {
	return max(d.Shapes[0].Distance(p), -Union{Parts{d.Shapes[1:]}}.Distance(p))
}

// MaxCopies bounds the copies along one axis of an Array, nested arrays included.
const MaxCopies = 100_000

// Array repeats a solid Count times along each axis, starting from where it is.
type Array struct {
	Shape Solid  `key:"shape,required"`
	Step  Vec    `key:"step,required" unit:"m"`
	Count [3]int `key:"count,required"`
}

func (r Array) Flat() bool { return r.Shape.Flat() }

func (r Array) Bounds() Bounds {
	b := r.Shape.Bounds()
	for a, n := range r.Count {
		b.Max[a] += float64(n-1) * r.Step[a]
	}
	return b
}

func (r Array) Faces(a int) (faces []float64) {
	own := r.Shape.Faces(a)
	for i := range r.Count[a] {
		faces = shifted(faces, own, float64(i)*r.Step[a])
	}
	return faces
}

// Distance looks at the copies whose bounds hold p along each axis, and at the nearest on either side.
func (r Array) Distance(p Vec) float64 {
	var from, to [3]int
	b, d := r.Shape.Bounds(), math.Inf(1)
	for a, n := range r.Count {
		if n > 1 {
			clamp := func(x float64) int { return int(max(0, min(float64(n-1), x))) }
			from[a], to[a] = clamp(math.Floor((p[a]-b.Max[a])/r.Step[a])), clamp(math.Ceil((p[a]-b.Min[a])/r.Step[a]))
		}
	}
	for i := from[0]; i <= to[0]; i++ {
		for j := from[1]; j <= to[1]; j++ {
			for k := from[2]; k <= to[2]; k++ {
				d = min(d, r.Shape.Distance(p.Sub(Vec{float64(i) * r.Step[0], float64(j) * r.Step[1], float64(k) * r.Step[2]})))
			}
		}
	}
	return d
}

func (r Array) Check() error {
	if err := first(checkPart(r.Shape, "shape"), point(r.Step, "step")); err != nil {
		return err
	}
	b, overlap := r.Shape.Bounds(), 1.0
	for a, n := range r.Count {
		if n < 1 || n > MaxCopies || n*len(r.Shape.Faces(a)) > 10*MaxCopies {
			return Fault{"count", fmt.Sprintf("must be three numbers from 1 to %d, nested arrays included", MaxCopies)}
		}
		if n > 1 && r.Step[a] <= 0 {
			return Fault{"step", "must be positive along every axis with more than one copy"}
		}
		if n > 1 {
			overlap *= min(float64(n), max(1, (b.Max[a]-b.Min[a])/r.Step[a]))
		}
	}
	return require(overlap <= 1000, "step", "makes more than 1000 copies overlap; check its unit")
}

// HasVoxels reports whether any part of a solid is a voxel array, whose Distance is only a sign.
func HasVoxels(s Solid) bool {
	switch s := s.(type) {
	case *Voxels:
		return true
	case Moved:
		return HasVoxels(s.Shape)
	case Array:
		return HasVoxels(s.Shape)
	case interface{ parts() []Solid }:
		return slices.ContainsFunc(s.parts(), HasVoxels)
	}
	return false
}

// Anonymous returns a copy of a solid without the names of its files, so that it is known by their content alone.
func Anonymous(s Solid) Solid {
	all := func(p Parts) (out Parts) {
		for _, part := range p.Shapes {
			out.Shapes = append(out.Shapes, Anonymous(part))
		}
		return out
	}
	switch s := s.(type) {
	case *Mesh:
		c := *s
		c.File = ""
		return &c
	case *Voxels:
		c := *s
		c.File = ""
		return &c
	case Moved:
		return Moved{Anonymous(s.Shape), s.By}
	case Rotated:
		return Rotated{Shape: Anonymous(s.Shape), Axis: s.Axis, Angle: s.Angle}
	case Array:
		return Array{Anonymous(s.Shape), s.Step, s.Count}
	case Union:
		return Union{all(s.Parts)}
	case Intersection:
		return Intersection{all(s.Parts)}
	case Difference:
		return Difference{all(s.Parts)}
	}
	return s
}
