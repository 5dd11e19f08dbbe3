package modelfile

import "github.com/celldevs/celldevs/internal/order"

// Limits on a model. Packages macro, datafile, text and model have their own.
const (
	maxNesting       = 100 // of coupled models
	maxElseChain     = 100
	maxParameters    = 1000
	maxDimensions    = 16
	maxSize          = 1<<31 - 1 // along one dimension
	maxCells         = order.MostMembers
	maxNeighbours    = 1 << 16
	maxAllNeighbours = 1 << 20 // of all spaces together
	maxOffset        = 1 << 20
	maxPorts         = 1000 // neighbour ports of a space, and likewise its state variables
)
