package scene_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/qttfdtd/lab/qttfdtd/scene"
)

// volume integrates over the bounds with Halton's sequence.
func volume(s scene.Shape) float64 {
	const n = 30000
	b, inside := s.Bounds(), 0
	for i := range n {
		var p scene.Vec
		for a, base := range []int{2, 3, 5} {
			p[a] = b.Min[a]
			for digits, weight := i+1, b.Max[a]-b.Min[a]; digits > 0; digits /= base {
				weight /= float64(base)
				p[a] += weight * float64(digits%base)
			}
		}
		if s.Contains(p) {
			inside++
		}
	}
	return (b.Max[0] - b.Min[0]) * (b.Max[1] - b.Min[1]) * (b.Max[2] - b.Min[2]) * float64(inside) / n
}

func hasVolume(t *testing.T, name string, s scene.Shape, want float64) {
	t.Helper()
	if got := volume(s); !(math.Abs(got/want-1) < 0.005) {
		t.Errorf("%s has volume %g, want %g", name, got, want)
	}
}

func TestVolumes(t *testing.T) {
	var o scene.Vec
	cube, ball := scene.Box(o, scene.Same(2)), scene.Sphere(o, 1)
	hasVolume(t, "an ellipsoid", scene.Ellipsoid(o, scene.Vec{1, 2, 3}).Rotate(scene.Vec{1, 1, 0}, 1), 8*math.Pi)
	hasVolume(t, "a cylinder", scene.Cylinder(o, scene.Vec{1, 2, 3}, 1, 2), 2*math.Pi)
	hasVolume(t, "an L", scene.Prism([][2]float64{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}, 1, 3), 6)
	hasVolume(t, "a difference", cube.Minus(ball), 8-4*math.Pi/3)
	hasVolume(t, "an intersection", ball.Intersect(cube.Move(scene.Vec{1, 0, 0})), 2*math.Pi/3)
	hasVolume(t, "a union", cube.Union(ball.Move(scene.Vec{1, 0, 0})), 8+2*math.Pi/3)
	hasVolume(t, "an array", ball.Repeat(scene.Vec{2.5, 3, 0}, [3]int{3, 2, 1}), 8*math.Pi)
	if !ball.Move(scene.Vec{5, 0, 0}).Rotate(scene.Vec{0, 0, 1}, 90*scene.Degree).Contains(scene.Vec{0, 5, 0}) {
		t.Error("a quarter turn about z does not take x to y")
	}
}

// boxTriangles returns the corners of a cube's triangles. They face inward if low is above high.
func boxTriangles(low, high float64) (corners []scene.Vec) {
	for face := range 6 {
		for _, corner := range [][]int{{0, 2, 3, 0, 3, 1}, {0, 1, 3, 0, 3, 2}}[face%2] {
			var p scene.Vec
			for k, bit := range []int{face % 2, corner % 2, corner / 2} {
				p[(face/2+k)%3] = []float64{low, high}[bit]
			}
			corners = append(corners, p)
		}
	}
	return corners
}

func asciiSTL(corners []scene.Vec) string {
	text := "solid vertex test\n"
	for t := range slices.Chunk(corners, 3) {
		text += "facet normal 0 0 0\n outer loop\n"
		for _, p := range t {
			text += fmt.Sprintf("  vertex %.3e %.3e %.3e\n", p[0], p[1], p[2])
		}
		text += " endloop\nendfacet\n"
	}
	return text + "endsolid\n"
}

func binarySTL(corners []scene.Vec) string {
	data := binary.LittleEndian.AppendUint32([]byte(fmt.Sprintf("%-80s", "solid, but binary")), uint32(len(corners)/3))
	for t := range slices.Chunk(corners, 3) {
		data = append(data, make([]byte, 12)...)
		for i := range 9 {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(t[i/3][i%3])))
		}
		data = append(data, 0, 0)
	}
	return string(data)
}

func TestSTL(t *testing.T) {
	path, cube := filepath.Join(t.TempDir(), "a.stl"), boxTriangles(0, 2)
	for name, c := range map[string]struct {
		content string
		volume  float64
	}{
		"binary":         {binarySTL(cube), 8},
		"ASCII":          {asciiSTL(cube), 8},
		"Windows":        {"\ufeff" + strings.NewReplacer("\n", "\r\n", ".", ",").Replace(strings.ToUpper(asciiSTL(cube))), 8},
		"inside out":     {asciiSTL(boxTriangles(2, 0)), 8},
		"two solids":     {asciiSTL(cube) + asciiSTL(boxTriangles(2.5, 3.5)), 9},
		"overlapping":    {asciiSTL(slices.Concat(cube, boxTriangles(1, 3))), 15},
		"with a cavity":  {asciiSTL(slices.Concat(cube, boxTriangles(1.5, 0.5))), 7},
		"with an insert": {asciiSTL(slices.Concat(cube, boxTriangles(0.5, 1.5))), 8},
	} {
		hasVolume(t, name, must(scene.STL(write(t, path, c.content), scene.Millimetre)), c.volume*1e-9)
	}
	for want, content := range map[string]string{
		"open (not watertight)": asciiSTL(cube[3:]),
		"cut short":             binarySTL(cube)[:300],
		"line 4":                strings.Replace(asciiSTL(cube), "0.000e+00", "nan", 1),
		"no triangles":          "hello",
	} {
		if _, err := scene.STL(write(t, path, content), 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSampleMeshes(t *testing.T) {
	for name, want := range map[string]float64{"unit_cube.STL": 1, "unit_sphere.STL": 4.1527, "20mm-xyz-cube.stl": 7938.68} {
		hasVolume(t, name, must(scene.STL(shared(t, "samples/stl/"+name), 1)), want)
	}
	if v := volume(must(scene.STL(shared(t, "samples/stl/multibody.stl"), 1))); !(v > 0) {
		t.Errorf("the several solids have volume %g", v)
	}
	if _, err := scene.STL(shared(t, "samples/stl/teapot.stl"), 1); err == nil || !strings.Contains(err.Error(), "open") {
		t.Errorf("the teapot gave %v", err)
	}
}

func npy(kind, fortran, shape, data string) string {
	return "\x93NUMPY\x01\x00\x76\x00" + fmt.Sprintf("%-117s\n", "{'descr': '"+kind+"', 'fortran_order': "+fortran+", 'shape': ("+shape+"), }") + data
}

func TestVoxels(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.npy")
	for _, content := range []string{npy("|b1", "False", "2, 1, 3", "\x00\x00\x00\x01\x00\x00"), npy("|u1", "True", "2, 1, 3", "\x00\x01\x00\x00\x00\x00")} {
		s := must(scene.Voxels(write(t, path, content), scene.Vec{1, 0.5, 1.5}, scene.Vec{2, 1, 3}))
		if hasVolume(t, "one voxel", s, 1); !s.Contains(scene.Vec{1.5, 0.5, 0.5}) {
			t.Error("voxel (1, 0, 0) is in the wrong place")
		}
	}
	for want, content := range map[string]string{
		"three dimensions": npy("|b1", "False", "2, 3", "\x00\x00\x00\x01\x00\x00"),
		"too short":        npy("<f8", "False", "99999, 99999, 99999", ""),
		"mask":             npy("|u1", "False", "1, 1, 1", "\x07"),
		"not a .npy":       "hello",
	} {
		if _, err := scene.Voxels(write(t, path, content), scene.Vec{}, scene.Same(1)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzFiles gives the same bytes to the readers of meshes, voxels and indices.
func FuzzFiles(f *testing.F) {
	for _, seed := range []string{
		asciiSTL(boxTriangles(0, 1)), binarySTL(boxTriangles(0, 1)), npy("|b1", "False", "2, 1, 1", "\x00\x01"), indexTable,
		"DATA:\n  - type: formula 1\n    wavelength_range: 0.2 2\n    coefficients: 0 1 0.1\n  - type: tabulated k\n    data: |\n      0.3 0\n      1 0.1\n",
	} {
		f.Add(seed)
	}
	path := filepath.Join(f.TempDir(), "input")
	f.Fuzz(func(t *testing.T, content string) {
		write(t, path, content)
		mesh, _ := scene.STL(path, 1)
		voxels, _ := scene.Voxels(path, scene.Vec{}, scene.Same(1))
		if mesh.Contains(scene.Same(1e200)) || voxels.Contains(scene.Same(2)) {
			t.Error("a shape reaches beyond its bounds")
		}
		if table, err := scene.ReadIndex(path); err == nil && (!slices.IsSorted(table.Frequencies) || !(real(table.At(table.Frequencies[0])) >= 0)) {
			t.Errorf("the table is %v", table)
		}
	})
}
