package qttfdtd

// WarmStep takes n steps on a bare engine, and returns a function that takes the next.
func (s *Simulation) WarmStep(n int) func() {
	e, taken := Must(s.newEngine(s.mainTruncation())), 0
	step := func() {
		Must(0, e.Step(taken))
		taken++
	}
	for range n {
		step()
	}
	return step
}
