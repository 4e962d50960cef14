package kernelext

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/qttfdtd/lab/internal/text"
	"github.com/qttfdtd/lab/qttfdtd"
	"github.com/qttfdtd/lab/qttfdtd/scene"
)

// outlines draws where a plane cuts the surfaces of objects, over a region that fills the plot.
type outlines struct {
	objects []scene.Object
	region  scene.Domain
	plane   scene.Plane
}

// point returns the point at fractions of the region's width and height.
func (o outlines) point(u, v float64) (p scene.Vec) {
	across, up := inPlane(o.plane.Normal)
	p[o.plane.Normal] = o.plane.At
	p[across], p[up] = o.region.Min[across]+u*(o.region.Max[across]-o.region.Min[across]), o.region.Min[up]+v*(o.region.Max[up]-o.region.Min[up])
	return p
}

// lines returns the fractions at which to look for an object along an axis: closely within its bounds, so that a thin
// sheet is not missed.
func (o outlines) lines(b scene.Domain, a scene.Axis) []float64 {
	fraction := func(x float64) float64 { return (x - o.region.Min[a]) / (o.region.Max[a] - o.region.Min[a]) }
	low, high := max(0, fraction(b.Min[a])-1e-3), min(1, fraction(b.Max[a])+1e-3)
	if !(low < high) {
		return nil
	}
	return floats.Span(make([]float64, 9+2*int(100*(high-low))), low, high)
}

// Plot is the method of marching squares, with each crossing found by bisection.
func (o outlines) Plot(c draw.Canvas, _ *plot.Plot) {
	across, up := inPlane(o.plane.Normal)
	for _, object := range o.objects {
		inside := func(p [2]float64) bool { return object.Shape.Contains(o.point(p[0], p[1])) }
		us, vs := o.lines(object.Shape.Bounds(), across), o.lines(object.Shape.Bounds(), up)
		in := make([]bool, len(us)*len(vs))
		node := func(e int) [2]float64 { return [2]float64{us[e%len(us)], vs[e/len(us)]} }
		for e := range in {
			in[e] = inside(node(e))
		}
		for e := 0; e+len(us)+1 < len(in); e++ {
			var crossings []vg.Point
			corners := []int{e, e + 1, e + 1 + len(us), e + len(us), e}
			for k := 0; k < 4 && (e+1)%len(us) != 0; k++ {
				if in[corners[k]] != in[corners[k+1]] {
					p := bisect(node(corners[k]), node(corners[k+1]), inside)
					crossings = append(crossings, vg.Point{X: c.X(p[0]), Y: c.Y(p[1])})
				}
			}
			c.StrokeLines(draw.LineStyle{Color: color.Gray{25}, Width: 0.8}, slices.Collect(slices.Chunk(crossings, 2))...)
		}
	}
}

func bisect(p, q [2]float64, inside func([2]float64) bool) [2]float64 {
	side := inside(p)
	for range 6 {
		if middle := [2]float64{(p[0] + q[0]) / 2, (p[1] + q[1]) / 2}; inside(middle) == side {
			p = middle
		} else {
			q = middle
		}
	}
	return p
}

var layerColor = color.RGBA{222, 222, 222, 255}

func objectColor(i int) color.RGBA {
	c := colors[[]int{5, 4, 2, 3, 0}[i%5]]
	return color.RGBA{c.R/2 + 120, c.G/2 + 120, c.B/2 + 120, 255}
}

// A swatch is a colour in a legend.
type swatch color.RGBA

func (s swatch) Thumbnail(c *draw.Canvas) {
	c.SetColor(color.RGBA(s))
	c.Fill(c.Path())
}

// Scene shows three cuts through the scene, before or after running: the absorbing layers and the objects as they are
// cut, and the sources and probes as they project onto each cut.
func Scene(sim *qttfdtd.Simulation, options ...Option) (*Chart, error) {
	return present(options, func(c *Chart) error {
		s := sim.Layout().Scene
		whole, through := s.Domain, s.Domain
		if len(s.Objects) > 0 {
			through = s.Objects[0].Shape.Bounds()
		}
		for a, faces := range s.Boundary {
			size := s.Domain.Max[a] - s.Domain.Min[a] // of a very thick layer, only the start
			whole.Min[a], whole.Max[a] = whole.Min[a]-min(faces[0].Thickness, size/2), whole.Max[a]+min(faces[1].Thickness, size/2)
		}
		key := newPlot("")
		for _, normal := range []scene.Axis{scene.Z, scene.Y, scene.X} {
			middle := (max(through.Min[normal], s.Domain.Min[normal]) + min(through.Max[normal], s.Domain.Max[normal])) / 2
			cut := outlines{s.Objects, whole, scene.Plane{Normal: normal, At: middle}}
			p, unit := c.addMap(planeName(cut.plane), whole, normal)
			frame := [2]plot.Axis{p.X, p.Y}
			p.Add(raster{picturePixels, picturePixels, func(u, v float64) color.RGBA { return materialColor(s, cut.point(u, v)) }}, cut)
			key = addMarks(p, s, normal, unit)
			p.X, p.Y = frame[0], frame[1]
		}
		addKey(key, s)
		c.Width, c.Height = 2.75*4*vg.Inch, 2.9*vg.Inch
		c.Plots, c.name = append(c.Plots, key), "scene "+s.Title
		return nil
	})
}

func materialColor(s scene.Scene, p scene.Vec) color.RGBA {
	for i, o := range slices.Backward(s.Objects) {
		if o.Shape.Contains(p) {
			return objectColor(i)
		}
	}
	for a, x := range p {
		if x < s.Domain.Min[a] || x > s.Domain.Max[a] {
			return layerColor
		}
	}
	return color.RGBA{255, 255, 255, 255}
}

// addMarks draws the sources and monitors that have a place, and returns an empty plot whose legend explains them.
func addMarks(p *plot.Plot, s scene.Scene, normal scene.Axis, unit float64) *plot.Plot {
	across, up := inPlane(normal)
	key, listed := newPlot(""), map[string]bool{}
	mark := func(name string, ink int, shape draw.GlyphDrawer, points ...scene.Vec) {
		xys := plotter.XYs(each(points, func(v scene.Vec) plotter.XY { return plotter.XY{X: v[across] / unit, Y: v[up] / unit} }))
		dot := &plotter.Scatter{XYs: xys[:1], GlyphStyle: draw.GlyphStyle{Color: colors[ink], Radius: 3, Shape: shape}}
		line := &plotter.Line{XYs: xys, LineStyle: draw.LineStyle{Color: colors[ink], Width: 1.2}}
		var thumbnail plot.Thumbnailer = line
		if p.Add(line); shape != nil {
			p.Add(dot)
			thumbnail = dot
		}
		if !listed[name] {
			key.Legend.Add(name, thumbnail)
		}
		listed[name] = true
	}
	rectangle := func(name string, ink int, low, high scene.Vec) {
		a, b := low, high
		a[across], b[across] = high[across], low[across]
		mark(name, ink, nil, low, a, high, b, low)
	}
	reach := (s.Domain.Max[across] - s.Domain.Min[across]) / 8
	towards := func(from, direction scene.Vec) (to scene.Vec) {
		floats.AddScaledTo(to[:], from[:], reach/floats.Norm(direction[:], 2), direction[:])
		return to
	}
	for _, source := range s.Sources {
		switch v := source.(type) {
		case scene.Dipole:
			mark("dipole", 1, draw.CircleGlyph{}, v.Position, towards(v.Position, v.Direction))
		case scene.MagneticDipole:
			mark("magnetic dipole", 1, draw.RingGlyph{}, v.Position, towards(v.Position, v.Direction))
		case scene.CurrentSheet:
			low, high := s.Domain.Min, s.Domain.Max
			low[v.Normal], high[v.Normal] = v.At, v.At
			rectangle("current sheet", 1, low, high)
		case scene.PlaneWave:
			from := s.Domain.Min
			for a, k := range v.Direction {
				from[a] += (s.Domain.Max[a] - from[a]) * (0.5 - 0.5*float64(cmp.Compare(k, 0)))
			}
			mark("plane wave, from here", 1, draw.BoxGlyph{}, from, towards(from, v.Direction))
		}
	}
	for _, m := range s.Monitors {
		switch v := m.(type) {
		case scene.Probe:
			mark("probe", 6, draw.PyramidGlyph{}, v.Position)
		case scene.Flux:
			box := scene.Box(v.Center, v.Size).Bounds()
			rectangle("flux", 2, box.Min, box.Max)
		}
	}
	return key
}

func addKey(key *plot.Plot, s scene.Scene) {
	key.HideAxes()
	key.Legend.Left, key.Legend.YOffs, key.Legend.Padding = true, -18, 3
	for i, o := range s.Objects[:min(5, len(s.Objects))] {
		key.Legend.Add(cmp.Or(o.Name, fmt.Sprint("object ", i))+": "+materialName(o.Material), swatch(objectColor(i)))
	}
	listed := map[string]bool{}
	for e := range 6 {
		b := s.Boundary[e/2][e%2]
		name := map[bool]string{false: b.Kind.String(), true: "own rule"}[b.Rule != nil]
		ink := swatch{255, 255, 255, 255}
		if b.IsLayer() {
			name, ink = name+", "+text.Format(b.Thickness, text.Length), swatch(layerColor)
		} else {
			name += " along " + scene.Axis(e/2).String()
		}
		if !listed[name] {
			key.Legend.Add(name, ink)
		}
		listed[name] = true
	}
}

func materialName(m scene.Material) string {
	switch e := m.Epsilon; {
	case m.PEC:
		return "PEC"
	case len(m.Poles) > 0 || m.Rule != nil:
		return "dispersive"
	case m.Graded != nil:
		return "graded"
	case e[0] != e[1] || e[0] != e[2]:
		return "anisotropic"
	}
	name := fmt.Sprintf("ε = %.3g", cmp.Or(m.Epsilon[0], 1))
	if m.Mu != (scene.Vec{}) {
		name += fmt.Sprintf(", μ = %.3g", m.Mu[0])
	}
	if m.Conductivity != (scene.Vec{}) {
		name += ", lossy"
	}
	return name
}
