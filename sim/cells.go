package sim

import (
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
)

// Cells describes a cell space for [Coupled.AddSpace].
type Cells struct {
	// Size is the number of cells along each dimension.
	Size []int
	// Neighbourhood lists the offsets that a cell reads, the zero offset among them.
	// A [rules.Cell] takes an index into it.
	Neighbourhood [][]int
	Border        lattice.Border
	// Ports names the neighbour ports after the main one, "out", so that Ports[0] has the index 1.
	Ports []string
	// Variables names the state variables, which only the cell itself reads.
	Variables []string
	// Initial gives the first values of ports and variables, by name. All others start at 0.
	Initial map[string]func(coordinates []int) float64

	// Local is the local function. It is called at time 0 and whenever a neighbour has sent a value,
	// for many cells at once on several cores, so it must change nothing but its cell.
	Local func(c *rules.Cell)
	// Confluent, if not nil, is called before Local for a cell whose events collide, to choose its inputs.
	Confluent func(c *rules.Cell)
	// Lookahead is the least delay that Local gives. The more it is, the less the tiles wait for each other.
	Lookahead time.Duration
	// Rules can be given instead of Local: rules as a model file with exact arithmetic has
	// them, one after another and without the word "rule". They run on the vector kernels.
	Rules string

	// Delay is the kind of delay, and InputDelay the delay of a value that arrives over a link.
	Delay      rules.DelayKind
	InputDelay time.Duration
}

// Moore returns the offsets that are within radius along every axis. The zero offset comes first.
func Moore(dimensions, radius int) [][]int { return offsets(dimensions, radius, dimensions*radius) }

// VonNeumann returns the offsets that are at most radius steps away. The zero offset comes first.
func VonNeumann(dimensions, radius int) [][]int { return offsets(dimensions, radius, radius) }

// offsets orders each index as 0, -1, 1, -2, 2 and so on.
func offsets(dimensions, radius, steps int) [][]int {
	if dimensions <= 0 {
		return [][]int{nil}
	}
	var all [][]int
	for distance := range min(radius, steps) + 1 {
		for _, d := range []int{-distance, distance}[:min(distance+1, 2)] {
			for _, rest := range offsets(dimensions-1, radius, steps-distance) {
				all = append(all, append([]int{d}, rest...))
			}
		}
	}
	return all
}
