package scene_test

import (
	"fmt"

	"github.com/qttfdtd/lab/qttfdtd/scene"
)

func ExampleParse() {
	_, err := scene.Parse([]byte(`
domain: {min: -1 m, max: 1 m}
cells: 64
duration: 40 MHz
sources:
  - {kind: dipole, posiion: [0, 0, 0], direction: z, waveform: {kind: ricker, frequency: 100 MHz}}
`))
	fmt.Println(err)
	// Output:
	// the scene has 2 problems:
	//   line 4: duration: "40 MHz" has the wrong dimension; give a time, such as 40 ns
	//   line 6: sources[0].posiion: is not a known key; did you mean "position"?
}

func ExampleShape() {
	washer := scene.Cylinder(scene.Vec{}, scene.Vec{0, 0, 1}, 2, 0.5).Minus(scene.Sphere(scene.Vec{}, 1)).Move(scene.Vec{0, 0, 3})
	fmt.Println(washer.Contains(scene.Vec{1.5, 0, 3}), washer.Contains(scene.Vec{0, 0, 3}))
	// Output: true false
}
