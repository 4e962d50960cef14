package tt_test

import (
	"fmt"
	"log"
	"math"

	"github.com/qttfdtd/lab/qttfdtd/tt"
)

// A sine has rank two however finely it is sampled.
func ExampleQuantize() {
	samples := make([]float64, 1<<16)
	for i := range samples {
		samples[i] = math.Sin(0.01 * float64(i))
	}
	sine, err := tt.Quantize(samples, tt.Truncation{Tolerance: 1e-10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(samples), "samples in", sine.Size(), "numbers at rank", sine.MaxRank())
	// Output: 65536 samples in 120 numbers at rank 2
}
