package kernelext_test

import (
	"bytes"
	"fmt"
	"html"
	"image/gif"
	"image/png"
	"log"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/qttfdtd/lab/datasets"
	"github.com/qttfdtd/lab/kernelext"
	"github.com/qttfdtd/lab/qttfdtd"
	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/scene"
)

const hostile = `</script><img src=x onerror=alert(1)>`

func simulation(t *testing.T, options ...qttfdtd.Option) *qttfdtd.Simulation {
	sim := qttfdtd.Must(qttfdtd.New(qttfdtd.Must(scene.Parse([]byte(`
title: "`+hostile+`"
domain: {min: -0.5, max: 0.5}
cells: 32
duration: 7 ns
objects: [{shape: {kind: box, center: [0.1, 0, 0], size: 0.2}, material: {epsilon: 2}}]
sources: [{kind: dipole, position: [-0.1, 0, 0], direction: z, waveform: {kind: ricker, frequency: 300 MHz}}]
monitors:
  - {kind: probe, name: "`+hostile+`", position: [0.3, 0, 0], component: Ez}
  - {kind: slice, name: cut, normal: y, at: 0, component: Ez, times: 5 ns, frequencies: 300 MHz}
  - {kind: far_field, name: far, frequencies: 300 MHz}
`))), options...))
	if err := sim.Run(); err != nil {
		t.Fatal(err)
	}
	return sim
}

func TestEveryChartIsWrittenOutsideANotebook(t *testing.T) {
	t.Chdir(t.TempDir())
	sim, full, cut := simulation(t, qttfdtd.Rank(10)), simulation(t), scene.PlaneY(0)
	reflection := analysis.Reflection{Frequencies: []float64{1, 2}, Angles: []float64{0}, Decibels: [][]float64{{-40, -50}}}
	charts := []*kernelext.Chart{
		qttfdtd.Must(kernelext.Scene(sim)), qttfdtd.Must(kernelext.Snapshot(sim, scene.Ez, cut)), qttfdtd.Must(kernelext.Slices(sim, "cut")),
		qttfdtd.Must(kernelext.Compare(sim, full, scene.Ez, cut)), qttfdtd.Must(kernelext.Trace(sim, hostile)), qttfdtd.Must(kernelext.Spectrum(sim, hostile)),
		qttfdtd.Must(kernelext.Pattern(sim, "far", 3e8)), qttfdtd.Must(kernelext.Ranks(sim)), qttfdtd.Must(kernelext.Scaling(datasets.CubeScaling())),
		qttfdtd.Must(kernelext.Resources(datasets.CubeRanks())), qttfdtd.Must(kernelext.Errors(datasets.CubeRanks())),
		qttfdtd.Must(kernelext.Permittivity(datasets.Materials()["gold"], scene.IndexTable{}, 3e14, 9e14)),
		qttfdtd.Must(kernelext.Reflection(map[string]analysis.Reflection{"a": reflection})),
	}
	files := qttfdtd.Must(filepath.Glob("*.png"))
	if len(files) != len(charts) {
		t.Errorf("%d charts gave the files %v", len(charts), files)
	}
	for _, name := range files {
		picture, inked := qttfdtd.Must(png.Decode(bytes.NewReader(qttfdtd.Must(os.ReadFile(name))))), 0
		for e := range picture.Bounds().Dx() * picture.Bounds().Dy() {
			if r, _, b, _ := picture.At(e%picture.Bounds().Dx(), e/picture.Bounds().Dx()).RGBA(); r != b {
				inked++
			}
		}
		if inked < 300 {
			t.Errorf("%s has %d coloured pixels", name, inked)
		}
	}
	for extension, start := range map[string]string{".svg": "<?xml", ".pdf": "%PDF"} {
		for _, c := range []*kernelext.Chart{charts[0], charts[1], charts[4], charts[8]} {
			if err := c.Save("a" + extension); err != nil || !bytes.HasPrefix(qttfdtd.Must(os.ReadFile("a"+extension)), []byte(start)) {
				t.Errorf("%s as %s: %v", c.Plots[0].Title.Text, extension, err)
			}
		}
	}
	steps := sim.Steps()
	qttfdtd.Must(kernelext.Animation(sim, scene.Ez, cut, 4e-9, 3))
	if movie := qttfdtd.Must(gif.DecodeAll(bytes.NewReader(qttfdtd.Must(os.ReadFile("chart-animation-ez.gif"))))); len(movie.Image) != 3 || sim.Steps() != steps {
		t.Errorf("%d frames, and the run moved to step %d", len(movie.Image), sim.Steps())
	}
}

func TestReportIsOfflineEscapedAndReproducible(t *testing.T) {
	t.Chdir(t.TempDir())
	sim := simulation(t, qttfdtd.Engine(scene.Full))
	chart := qttfdtd.Must(kernelext.Trace(sim, hostile, kernelext.Interactive(), kernelext.Hidden()))
	qttfdtd.Must(0, kernelext.Report(sim, "report.html"))
	for _, name := range []string{"chart.html", "chart.svg", "report.html"} {
		if name != "report.html" {
			qttfdtd.Must(0, chart.Save(name))
		}
		if bytes.Contains(qttfdtd.Must(os.ReadFile(name)), []byte("<img src=x")) {
			t.Errorf("%s has a name as markup", name)
		}
	}
	page := string(qttfdtd.Must(os.ReadFile("report.html")))
	blocks := regexp.MustCompile(`(?s)<pre>(.*?)</pre>`).FindAllStringSubmatch(page, -1)
	if again, err := scene.Parse([]byte(html.UnescapeString(blocks[1][1]))); err != nil || !reflect.DeepEqual(again, sim.Scene()) {
		t.Errorf("the report's scene is not the one that was run: %v", err)
	}
	if strings.Contains(page, "://") || strings.Contains(page, "<script") || strings.Contains(page, "No picture") {
		t.Error("the report needs the network or scripts, or lacks a picture")
	}
}

func TestEChartsIsInlinedOrLinked(t *testing.T) {
	t.Chdir(t.TempDir())
	chart := qttfdtd.Must(kernelext.Curves(kernelext.Axis{}, kernelext.Axis{}, []kernelext.Curve{{X: []float64{1, 2}, Y: []float64{1, 2}}}, kernelext.Interactive(), kernelext.Hidden()))
	for _, local := range []bool{false, true} {
		if local {
			qttfdtd.Must(0, os.WriteFile("echarts.min.js", []byte("var echarts"), 0o644))
		}
		qttfdtd.Must(0, chart.Save("a.html"))
		if page := string(qttfdtd.Must(os.ReadFile("a.html"))); strings.Contains(page, "https:") == local || !strings.Contains(page, `src="data:image/png`) {
			t.Errorf("with a local copy %v, the page links the wrong script or has no still picture", local)
		}
	}
}

// A hidden chart can be changed through its plots before it is saved.
func ExampleChart() {
	meep := datasets.CubeMeep()[256]
	chart, err := kernelext.Curves(kernelext.Axis{Label: "time", Unit: "s"}, kernelext.Axis{Label: "Ex", Unit: "V/m"},
		[]kernelext.Curve{{X: meep.Times, Y: meep.Values}}, kernelext.Hidden())
	if err != nil {
		log.Fatal(err)
	}
	chart.Plots[0].Title.Text = "Behind the cube"
	path := filepath.Join(os.TempDir(), fmt.Sprint("trace", os.Getpid(), ".pdf"))
	defer func() { _ = os.Remove(path) }()
	fmt.Println(chart.Plots[0].X.Label.Text, chart.Save(path))
	// Output: time (ns) <nil>
}
