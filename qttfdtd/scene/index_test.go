package scene_test

import (
	"math"
	"math/cmplx"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qttfdtd/lab/qttfdtd/scene"
	"github.com/qttfdtd/lab/qttfdtd/scheme"
)

const indexTable = "wavelength (um),n,k\n0.5,1.5,0.25\n1.25,1.75,0\n"

func micrometres(wavelength float64) float64 { return scheme.SpeedOfLight / wavelength * 1e6 }

func TestIndexTables(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	for name, content := range map[string]string{
		"plain":       indexTable,
		"spreadsheet": "\ufeffMy glass;;\r\n\r\nWavelength [nm];N;K\r\n500;1,5;0,25\r\n;;\r\n\"1250\";1,75;0\r\nMeasured in May;;\r\n",
		"reordered":   "k\tn\tλ / µm\n0\t1.75\t1.25\n0.25\t1.5\t0.5\n",
		"spaces":      "# wavelength (nm)  n  k\n  500   1.5  0.25\n 1250   1.75 0\n",
		"two blocks":  "wl,n\n0.5,1.5\n1.25,1.75\n\nwl,k\n0.5,0.25\n1.25,0\n",
		"frequency":   "frequency_THz,n,k\n599.584916,1.5,0.25\n239.8339664,1.75,0\n",
		"database":    "DATA:\n  - type: tabulated nk\n    data: |\n      0.5 1.5 0.25\n      1.25 1.75 0\n",
	} {
		table, err := scene.ReadIndex(write(t, path, content))
		if got := table.At(micrometres(0.875)); err != nil || !(cmplx.Abs(got-(1.625+0.125i)) < 1e-9) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
	for want, content := range map[string]string{
		"names no unit":            "wavelength,n\n1,1\n2,1\n",
		"row of titles":            "1,1,0\n2,1,0\n",
		"more columns":             "wl,n,k\n0,5,1,5,0\n0,6,1,5,0\n",
		"decimals or thousands":    "wavelength (nm);n\n1,250;2\n1,500;2\n",
		"mixes":                    "wavelength (nm);n\n1.250;1,5\n1.500;1,5\n",
		"line 3":                   "wl,n\n1,1\n2,abc\n",
		"#DIV/0!":                  "wl,n\n1,1\n#DIV/0!,1\n2,1\n",
		`"loss" is not understood`: "wl,n,loss\n1,1,1\n2,1,1\n",
		"k > 0 is loss":            "wl,n,k\n1,1,-1\n2,1,0\n",
	} {
		if _, err := scene.ReadIndex(write(t, path, content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFormulas(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.yml")
	for formula, want := range map[string]float64{ // at 2 um
		"1\n    coefficients: 1 3 1.5":        math.Sqrt(2 + 12/1.75),
		"2\n    coefficients: 1 3 1.5 2":      math.Sqrt(4 + 12/2.5),
		"3\n    coefficients: 1 2 -2":         math.Sqrt(1.5),
		"4\n    coefficients: 1 2 1 1.5 2":    math.Sqrt(1 + 4/1.75),
		"5\n    coefficients: 1 2 -2":         1.5,
		"6\n    coefficients: 0.1 1 4.25":     1.35,
		"7\n    coefficients: 1 3.972 0 0.25": 3,
		"8\n    coefficients: 0.1 0.1 2 0.05": 2,
		"9\n    coefficients: 1 2 2 4 1 1":    2,
	} {
		table := must(scene.ReadIndex(write(t, path, "DATA:\n  - wavelength_range: 1.9 2.1\n    type: formula "+formula+"\n")))
		if got := real(table.At(micrometres(2))); !(math.Abs(got-want) < 1e-6) {
			t.Errorf("formula %s gives %g, want %g", formula, got, want)
		}
	}
}

func TestSampleIndices(t *testing.T) {
	for _, c := range []struct {
		file       string
		wavelength float64
		index      complex128
		fit        float64
	}{{"N-BK7", 0.58756, 1.5168, 0.002}, {"SiO2-Malitson", 0.58756, 1.45846, 0.002}, {"Au-Johnson", 0.6595, 0.14 + 3.697i, 0.03}} {
		table := must(scene.ReadIndex(shared(t, "samples/refractiveindex/"+c.file+".yml")))
		m, miss, err := table.Fit(micrometres(1), micrometres(0.4))
		f := micrometres(c.wavelength)
		if t.Logf("%s: %d poles, error %.2g", c.file, len(m.Poles), miss); err != nil || miss > c.fit ||
			!(cmplx.Abs(table.At(f)-c.index) < 2e-5) || !(cmplx.Abs(m.Permittivity(f)[0]/(c.index*c.index)-1) < 2*c.fit) {
			t.Errorf("%s: index %v, fitted %v, %v", c.file, table.At(f), cmplx.Sqrt(m.Permittivity(f)[0]), err)
		}
	}
}

func TestFitIsPassive(t *testing.T) {
	truth := scene.Material{Epsilon: scene.Same(3), Poles: []scene.Pole{scene.Debye{Delta: 20, Tau: 1e-10}, scene.Lorentz{Delta: 1, Frequency: 4e9, Damping: 5e8}}}
	var table scene.IndexTable
	for f := 1e9; f <= 8e9; f += 2e7 {
		table.Frequencies, table.Index = append(table.Frequencies, f), append(table.Index, cmplx.Sqrt(truth.Permittivity(f)[0]))
	}
	m, _, err := table.Fit(1e9, 8e9)
	for f := 1e6; f < 1e13 && err == nil; f *= 1.03 {
		if got := m.Permittivity(f)[0]; imag(got) < 0 || (f > 1e9 && f < 8e9 && cmplx.Abs(got/truth.Permittivity(f)[0]-1) > 0.01) {
			t.Fatalf("at %g Hz the fit is %v, and the truth %v", f, got, truth.Permittivity(f)[0])
		}
	}
	if _, _, outside := table.Fit(1e8, 2e9); err != nil || outside == nil {
		t.Errorf("inside the data: %v; outside: %v", err, outside)
	}
}

func TestMaterialFileInAScene(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "glass.csv"), "wl,n\n0.5,1.5\n2,1.5\n")
	s := must(scene.Load(write(t, filepath.Join(dir, "a.yaml"), string(edited("epsilon: 2.25", "file: glass.csv")))))
	if got := s.Objects[0].Material.Permittivity(300e12)[0]; !(cmplx.Abs(got-2.25) < 1e-3) {
		t.Errorf("the permittivity is %v", got)
	}
}

func TestNamedMaterials(t *testing.T) {
	for name, want := range map[string]float64{"bk7": 1.5168, "Silica": 1.45846, "pmma": 1.4906} { // at the helium d line
		if got := real(cmplx.Sqrt(must(scene.NamedMaterial(name)).Permittivity(micrometres(0.58756))[0])); math.Abs(got-want) > 1e-4 {
			t.Errorf("%s has index %g, want %g", name, got, want)
		}
	}
	for name, coloured := range map[string]bool{"gold": true, "silver": false, "copper": true, "aluminium": false} {
		reflectance := func(wavelength float64) float64 {
			n := cmplx.Sqrt(must(scene.NamedMaterial(name)).Permittivity(micrometres(wavelength))[0])
			return math.Pow(cmplx.Abs((n-1)/(n+1)), 2)
		}
		if infrared, blue := reflectance(1), reflectance(0.45); infrared < 0.9 || infrared > 1 || (blue < 0.6) != coloured {
			t.Errorf("%s reflects %g at 1 um and %g in the blue", name, infrared, blue)
		}
	}
}
