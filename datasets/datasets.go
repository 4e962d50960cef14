// Package datasets holds ready-made scenes, reference results from other solvers, measured curves and materials.
// Its README.md gives the origin of each and the command that makes it.
//
// The data are embedded and tested, so the functions here return no errors.
package datasets

import (
	"embed"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"

	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

//go:embed scenes reference measured
var files embed.FS

func must[T any](v T, err error) T {
	if err != nil {
		panic(fmt.Sprint("datasets: an embedded file is damaged: ", err))
	}
	return v
}

// table returns the numbers of a CSV file, without its header.
func table(name string) (rows [][]float64) {
	for _, record := range must(csv.NewReader(must(files.Open(name))).ReadAll())[1:] {
		row := make([]float64, len(record))
		for i, cell := range record {
			row[i] = must(strconv.ParseFloat(cell, 64))
		}
		rows = append(rows, row)
	}
	return rows
}

// DielectricCube returns the example of the SAT-QTT-FDTD paper: a dipole beside a cube of permittivity 4, on 256^3 cells
// at rank 50. Its probe is "behind" and its slice "midplane".
func DielectricCube() scene.Scene { return must(scene.Parse(must(files.ReadFile("scenes/cube.yaml")))) }

func cubeTrace(name, file string) analysis.Trace {
	t := analysis.Trace{Name: name, Quantity: "Ex", Unit: "V/m"}
	for _, row := range table("reference/" + file) {
		t.Times, t.Values = append(t.Times, row[0]), append(t.Values, row[1])
	}
	return t
}

// CubeMeep returns the cube's probe trace from Meep 1.25, by the number of cells: 64, 128 and 256.
func CubeMeep() map[int]analysis.Trace {
	traces := map[int]analysis.Trace{}
	for _, n := range []int{64, 128, 256} {
		traces[n] = cubeTrace(fmt.Sprintf("Meep, %d cells", n), fmt.Sprintf("cube-meep-%d.csv", n))
	}
	return traces
}

// CubeConverged returns the cube's probe trace extrapolated to zero cell size. It is good to about 0.1 % of its peak.
func CubeConverged() analysis.Trace { return cubeTrace("converged", "cube-converged.csv") }

// MieCase is a sphere with its efficiencies, which are cross-sections divided by pi radius^2.
type MieCase struct {
	Index                               complex128 // n + ik, where k > 0 is loss
	Size                                float64    // 2 pi radius / wavelength
	Extinction, Scattering, Backscatter float64
}

// MieCases returns five spheres with their efficiencies from the Mie series.
func MieCases() (cases []MieCase) {
	for _, r := range table("reference/mie.csv") {
		cases = append(cases, MieCase{complex(r[0], r[1]), r[2], r[3], r[4], r[5]})
	}
	return cases
}

// Radius returns the radius of the sphere in Scene.
func (c MieCase) Radius() float64 { return c.Size * scene.Micrometre / (2 * math.Pi) }

// Scene returns the sphere in a plane wave of wavelength 1 um, with that many cells along its radius. Its loss is a
// conductivity, and its cross-section monitor is "sphere".
func (c MieCase) Scene(cellsPerRadius float64) scene.Scene {
	const f = scheme.SpeedOfLight / scene.Micrometre
	epsilon, cell := c.Index*c.Index, c.Radius()/cellsPerRadius
	half := c.Radius() + max(6*cell, c.Radius()/4)
	return scene.Scene{
		Title:    fmt.Sprintf("Sphere of index %g and size %.3g", c.Index, c.Size),
		Domain:   scene.Domain{Min: scene.Same(-half), Max: scene.Same(half)},
		CellSize: scene.Same(cell),
		Duration: 300 / f,
		Objects: []scene.Object{{Name: "sphere", Shape: scene.Sphere(scene.Vec{}, c.Radius()), Material: scene.Material{
			Epsilon:      scene.Same(real(epsilon)),
			Conductivity: scene.Same(imag(epsilon) * 2 * math.Pi * f / (scheme.Impedance * scheme.SpeedOfLight)),
		}}},
		Sources: []scene.Source{scene.PlaneWave{
			Direction: scene.Vec{0, 0, 1}, Polarization: scene.Vec{1, 0, 0}, Waveform: scene.Gaussian{Frequency: f, Bandwidth: f / 2},
		}},
		Monitors: []scene.Monitor{scene.CrossSection{Name: "sphere", Frequencies: []float64{f}}},
	}
}

func measurements(file string) (all []analysis.Measurement) {
	for _, r := range table("measured/" + file) {
		all = append(all, analysis.Measurement{Cells: int(r[0]), Rank: int(r[1]), Seconds: r[2], Bytes: r[3], Time: r[4], Error: r[5]})
	}
	return all
}

// CubeScaling returns the measured cost of a step of the cube against the size of the grid, up to 4096^3.
func CubeScaling() []analysis.Measurement { return measurements("scaling.csv") }

// CubeRanks returns the measured cost and L2 error of the cube at 256^3 against the rank, at 10, 15 and 40 ns.
func CubeRanks() []analysis.Measurement { return measurements("ranks.csv") }

// Materials returns common materials by name, each with its Reference and its valid Band. A scene file may use the names.
func Materials() map[string]scene.Material {
	materials := map[string]scene.Material{}
	for _, name := range []string{"gold", "silver", "copper", "aluminium", "silica", "bk7", "pmma"} {
		materials[name] = must(scene.NamedMaterial(name))
	}
	return materials
}
