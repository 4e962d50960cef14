package export_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/qttfdtd/lab/qttfdtd/analysis"
	"github.com/qttfdtd/lab/qttfdtd/export"
	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/tt"
)

const readBack = `
import numpy as np
from vtkmodules.vtkIOXML import vtkXMLImageDataReader
x, y, z = np.meshgrid([1, 1.5], [-2, 0, 2], [0, 1, 2, 3], indexing="ij")
want = 100 * x + 10 * y + z
assert (np.load("f.npy") == want).all() and (np.load("p.npy") == want - 1j * want).all()
archive = np.load("f.npz")
assert (archive["Hy"] == want).all() and list(archive["y"]) == [-2, 0, 2] and archive["time_s"][0] == 1e-9
rows = np.genfromtxt("f.csv", delimiter=",", names=True)
assert len(rows) == 24 and (rows["Hy_A_per_m"] == 100 * rows["x_m"] + 10 * rows["y_m"] + rows["z_m"]).all()
reader = vtkXMLImageDataReader()
reader.SetFileName("p.vti")
reader.Update()
image = reader.GetOutput()
assert image.GetDimensions() == (2, 3, 4)
for i in range(24):
    px, py, pz = image.GetPoint(i)
    assert image.GetPointData().GetArray("Hy").GetValue(i) == 100 * px + 10 * py + pz == -image.GetPointData().GetArray("Hy_imaginary").GetValue(i)
cores, product = np.load("cores.npz"), np.ones((1, 1))
for name in sorted(cores):
    product = np.tensordot(product, cores[name], 1)
assert np.allclose(product.reshape(want.shape), want)
assert np.load("t.npy").tolist() == [[1, 3], [2, 4]]
`

func TestNumPyAndVTKReadItBack(t *testing.T) {
	if exec.Command("/usr/bin/python3", "-c", "import numpy, vtkmodules.vtkIOXML").Run() != nil {
		t.Skip("needs Debian's python3-numpy and python3-vtk9")
	}
	t.Chdir(t.TempDir())
	f := analysis.Field{Component: scene.Hy, Time: 1e-9, Axes: [3][]float64{{1, 1.5}, {-2, 0, 2}, {0, 1, 2, 3}}}
	var negated []float64
	for e := range 24 {
		v := 100*f.Axes[0][e/12] + 10*f.Axes[1][e/4%3] + f.Axes[2][e%4]
		f.Values, negated = append(f.Values, v), append(negated, -v)
	}
	phasor := f
	phasor.Imaginary = negated
	train, err := tt.FromDense(f.Values, []int{2, 3, 4}, tt.Truncation{})
	if err := errors.Join(err, export.Field("f.npy", f), export.Field("f.npz", f), export.Field("f.csv", f), export.Field("p.npy", phasor), export.Field("p.vti", phasor),
		export.Train("cores.npz", train), export.Trace("t.npy", analysis.Trace{Times: []float64{1, 2}, Values: []float64{3, 4}})); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command("/usr/bin/python3", "-c", readBack).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestAFailureLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	first := export.Trace(path, analysis.Trace{Quantity: "=1+1", Unit: "V"})
	second := export.Trace(path, analysis.Trace{Times: []float64{1}})
	if data, _ := os.ReadFile(path); first != nil || second == nil || string(data) != "time_s,'=1+1_V\n" {
		t.Errorf("got %v, %v and %q", first, second, data)
	}
}

func ExampleTrace() {
	path := filepath.Join(os.TempDir(), fmt.Sprint("probe", os.Getpid(), ".csv"))
	defer func() { _ = os.Remove(path) }()
	if err := export.Trace(path, analysis.Trace{Quantity: "Ex", Unit: "V/m", Times: []float64{1e-9, 2e-9}, Values: []float64{0.5, -1}}); err != nil {
		log.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	fmt.Print(string(data))
	// Output:
	// time_s,Ex_V_per_m
	// 1e-09,0.5
	// 2e-09,-1
}
