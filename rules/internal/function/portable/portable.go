// Package portable holds the elementary functions.
package portable

import "math"

var (
	Exp, Log, Log10, Sin, Cos, Tan, Asin, Acos, Atan = math.Exp, math.Log, math.Log10, math.Sin, math.Cos, math.Tan, math.Asin, math.Acos, math.Atan
	Sinh, Cosh, Tanh, Asinh, Acosh, Atanh, Log1p     = math.Sinh, math.Cosh, math.Tanh, math.Asinh, math.Acosh, math.Atanh, math.Log1p
	Pow, Hypot, Mod                                  = math.Pow, math.Hypot, math.Mod
)
