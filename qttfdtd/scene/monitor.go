package scene

// Monitor records a result under a name: a Probe, Slice, Energy, Flux, FarField or CrossSection.
type Monitor interface {
	// Label returns the monitor's name.
	Label() string
	check(c *checker, key string)
}

// Probe records one component at a point in every step, in V/m or A/m, and its phasor at any Frequencies.
type Probe struct {
	Name        string    `key:"name,required"`
	Position    Vec       `key:"position,required" unit:"m"`
	Component   Component `key:"component,required"`
	Frequencies []float64 `key:"frequencies" unit:"Hz"`
	Scattered   bool      `key:"scattered"` // leave out the incident plane waves
}

// Slice records one component on a plane across the domain, at Times and as phasors at Frequencies.
type Slice struct {
	Name string `key:"name,required"`
	Plane
	Component   Component `key:"component,required"`
	Times       []float64 `key:"times" unit:"s"`
	Frequencies []float64 `key:"frequencies" unit:"Hz"`
	Scattered   bool      `key:"scattered"` // leave out the incident plane waves
}

// Energy records the energy of the fields in the domain, in joules. It leaves out incident plane waves and what the
// poles of a material hold.
type Energy struct {
	Name string `key:"name,required"`
}

// Flux records the mean power, in watts, out of a box. If one side of Size is zero, it is the power through that
// rectangle, towards increasing coordinates.
type Flux struct {
	Name        string    `key:"name,required"`
	Center      Vec       `key:"center" unit:"m"`
	Size        Vec       `key:"size,required,same" unit:"m"`
	Frequencies []float64 `key:"frequencies,required" unit:"Hz"`
	Scattered   bool      `key:"scattered"` // leave out the incident plane waves
}

// FarField records what the objects and sources radiate, for patterns and bistatic radar cross-sections. It places its
// own surface around them, and needs open boundaries.
type FarField struct {
	Name        string    `key:"name,required"`
	Frequencies []float64 `key:"frequencies,required" unit:"Hz"`
}

// CrossSection records the scattering, absorption, extinction and backscatter of the objects in a plane wave, and
// their far field.
type CrossSection FarField

// Label implements Monitor.
func (m Probe) Label() string { return m.Name }

// Label implements Monitor.
func (m Slice) Label() string { return m.Name }

// Label implements Monitor.
func (m Energy) Label() string { return m.Name }

// Label implements Monitor.
func (m Flux) Label() string { return m.Name }

// Label implements Monitor.
func (m FarField) Label() string { return m.Name }

// Label implements Monitor.
func (m CrossSection) Label() string { return m.Name }
