package function

import "math"

// Constant returns the named constant of that lower-case name.
func Constant(name string) (float64, bool) {
	x, ok := constants[name]
	return x, ok
}

// The physical constants have the values that CD++ gives them, not today's.
var constants = map[string]float64{
	"pi":               math.Pi,
	"e":                math.E,
	"golden":           math.Phi,
	"catalan":          0.9159655941772,
	"euler_gamma":      0.5772156649015329,
	"inf":              math.MaxFloat64,
	"accel":            9.80665,
	"light":            299792458,
	"grav":             6.67258e-11,
	"planck":           6.6260755e-34,
	"avogadro":         6.0221367e23,
	"faraday":          96485.309,
	"rydberg":          10973731.534,
	"boltzmann":        1.380658e-23,
	"stefan_boltzmann": 5.67051e-8,
	"ideal_gas":        22.4141,
	"bohr_radius":      5.29177249e-11,
	"bohr_magneton":    9.2740154e-24,
	"electron_charge":  1.60217733e-19,
	"electron_mass":    9.1093898e-28,
	"proton_mass":      1.6726231e-24,
	"neutron_mass":     1.6749286e-24,
	"amu":              1.6605402e-27,
	"pem":              1836.152701,
}
