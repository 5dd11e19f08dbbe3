package random

import "github.com/celldevs/celldevs/internal/vm/draw"

// Batch sets into[i], for each bit i of lanes, to the draw whose key is k.With(parts[i]): Single
// if that is asked for, or else Draw.
//
// Deprecated: Call Draw or Single for each key.
func Batch(into, parts *[64]float64, lanes uint64, d Distribution, k Key, a, b float64, single bool) {
	draw.Batch(into, parts, lanes, draw.Distribution(d), draw.Key(k), a, b, single)
}
