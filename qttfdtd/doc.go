// Package qttfdtd simulates electromagnetic scattering with Yee's scheme, holding the fields as quantized tensor trains
// (SAT-QTT-FDTD) or as full arrays.
//
// [New] gives a [Simulation] of a [scene.Scene] in memory. [Open] gives one that lives on disk, so that it continues in
// the next notebook cell or after a crash. Advance it with [Simulation.Run], [Simulation.RunTo] or [Simulation.Step],
// and read its monitors by name. [Simulation.Summary] says what it cost and how wrong it may be.
//
// Every quantity is in SI. Charts are in package kernelext, and files for other programs in package export.
package qttfdtd

// Must returns v, and panics if err is not nil. It keeps notebook cells short.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
