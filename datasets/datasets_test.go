package datasets_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/qttfdtd/lab/datasets"
)

func TestReferencesConvergeAtSecondOrder(t *testing.T) {
	meep, converged := datasets.CubeMeep(), datasets.CubeConverged()
	if order := math.Log2(meep[128].Deviation(converged) / meep[256].Deviation(converged)); !(math.Abs(order-2) < 0.2) {
		t.Errorf("the order is %g", order)
	}
}

func TestEverythingLoads(t *testing.T) {
	for _, c := range datasets.MieCases() {
		if _, err := c.Scene(20).Check(); err != nil {
			t.Error(err)
		}
	}
	for name, m := range datasets.Materials() {
		if m.Reference == "" || !(m.Band[0] > 0 && m.Band[1] > m.Band[0]) {
			t.Errorf("%s lacks its source or its band", name)
		}
	}
	if len(datasets.CubeScaling()) < 10 || len(datasets.CubeRanks()) < 10 {
		t.Error("the measured curves are missing")
	}
}

func ExampleDielectricCube() {
	layout, err := datasets.DielectricCube().Check()
	fmt.Printf("%v cells, %d steps of %.2f ps, %v\n", layout.Grid.Cells, layout.Steps, layout.Grid.Dt*1e12, err)
	// Output: [256 256 256] cells, 1477 steps of 27.08 ps, <nil>
}
