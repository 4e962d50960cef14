package scene

// Source excites the scene: a Dipole, MagneticDipole, CurrentSheet or PlaneWave. Spectral results are those for a first
// source of unit amplitude at each frequency.
type Source interface {
	// Signal returns the source's waveform.
	Signal() Waveform
	check(c *checker, key string)
}

// Dipole is a Hertzian dipole. Its waveform is its current moment in A m. It is spread over the surrounding samples, and
// does not snap to the grid.
type Dipole struct {
	Position  Vec      `key:"position,required" unit:"m"`
	Direction Vec      `key:"direction,required,direction"` // of any length
	Waveform  Waveform `key:"waveform,required"`
}

// MagneticDipole is the dual of Dipole. Its waveform is its magnetic current moment in V m.
type MagneticDipole Dipole

// CurrentSheet is a uniform current on a plane, across the whole domain. Its waveform is in A/m.
type CurrentSheet struct {
	Plane
	Direction Vec      `key:"direction,required,direction"` // in the plane
	Waveform  Waveform `key:"waveform,required"`
}

// PlaneWave is an incident wave from vacuum. Its waveform is E in V/m at the corner of the domain that it reaches first.
// Only the scattered field is put on the grid, so the wave needs no room of its own and never meets a layer.
type PlaneWave struct {
	Direction    Vec      `key:"direction,required,direction"`    // of travel
	Polarization Vec      `key:"polarization,required,direction"` // of E, at right angles to Direction
	Waveform     Waveform `key:"waveform,required"`
}

// Signal implements Source.
func (d Dipole) Signal() Waveform { return d.Waveform }

// Signal implements Source.
func (d MagneticDipole) Signal() Waveform { return d.Waveform }

// Signal implements Source.
func (s CurrentSheet) Signal() Waveform { return s.Waveform }

// Signal implements Source.
func (p PlaneWave) Signal() Waveform { return p.Waveform }

// Plane is the plane on which the coordinate along Normal is At.
type Plane struct {
	Normal Axis    `key:"normal,required"`
	At     float64 `key:"at,required" unit:"m"`
}

// PlaneX returns the plane of constant x.
func PlaneX(x float64) Plane { return Plane{X, x} }

// PlaneY returns the plane of constant y.
func PlaneY(y float64) Plane { return Plane{Y, y} }

// PlaneZ returns the plane of constant z.
func PlaneZ(z float64) Plane { return Plane{Z, z} }
