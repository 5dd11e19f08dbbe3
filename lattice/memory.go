package lattice

import (
	"fmt"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/delay"
	"github.com/celldevs/celldevs/lattice/internal/geometry"
	"github.com/celldevs/celldevs/lattice/internal/halo"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/threshold"
	"github.com/celldevs/celldevs/lattice/internal/wake"
	"github.com/celldevs/celldevs/lattice/internal/zone"
	"github.com/celldevs/celldevs/rules"
)

// tileMemory is a tile's share of the large arrays. All tiles share one allocation, so that even
// small ones lie on huge pages.
type tileMemory struct {
	// machine has the planes.
	machine []float64
	// timers is for an inertial delay.
	timers []float64
	// pending is room for the first pending outputs.
	pending []float64
}

func (l *Lattice) timerLength() int {
	if l.space.Delay == rules.Inertial {
		return l.tiling.PlaneLength
	}
	return 0
}

func (l *Lattice) allocate() []tileMemory {
	tiles := make([]tileMemory, l.tiling.Tiles())
	state := hugepage.Zeros(len(tiles) * (l.code.Memory() + l.timerLength()))
	room := hugepage.Zeros(len(tiles) * l.pendingRoom)
	take := func(from *[]float64, n int) []float64 {
		taken := (*from)[:n:n]
		*from = (*from)[n:]
		return taken
	}
	for i := range tiles {
		tiles[i] = tileMemory{take(&state, l.code.Memory()), take(&state, l.timerLength()), take(&room, l.pendingRoom)}
	}
	return tiles
}

// tileBytes estimates what one tile takes, without its seams and its pending outputs.
func (l *Lattice) tileBytes() int64 {
	length := l.tiling.PlaneLength
	bytes := 8*int64(l.code.Memory()+l.timerLength()) + wake.Bytes(length) + pending.LeastBytes
	switch l.space.Delay {
	case rules.Inertial:
		bytes += delay.InertialBytes(length)
	case rules.Combined:
		bytes += delay.CombinedBytes(length, l.layout.Ports)
	}
	if len(l.space.Zones) > 0 {
		bytes += zone.Bytes(length)
	}
	return bytes
}

// reserve makes the plan for a tiling whose halos are within some limits. It finds the memory that this
// needs before any is allocated, and claims it until release is called.
func (l *Lattice) reserve(tiling *geometry.Tiling, most haloLimits) (release func(), err error) {
	l.plan = plan{tiling: tiling, code: l.programs.Link(tiling.Shifts, tiling.PlaneLength, l.kernels)}
	l.layout = plane.Layout{Ports: len(l.space.Ports), Variables: len(l.space.Variables), Fields: l.code.Fields()}

	const mostBytes = 1 << 59 // so that a few such numbers can be added
	tiles := int64(l.tiling.Tiles())
	l.bytes = tiles * min(l.tileBytes(), mostBytes/tiles)

	// Halos that are large enough to take long to survey are likely to fail on their planes alone.
	const quickToSurvey = 1 << 28
	if l.bytes > quickToSurvey {
		if err := l.fits(l.bytes); err != nil {
			return nil, err
		}
	}
	survey, ok := tiling.Survey(most.seams, most.patches)
	if !ok {
		return nil, fmt.Errorf("its border and its neighbourhood break the halo into too many pieces: the limit is %d, or fewer with very many neighbours", most.patches)
	}
	l.bytes += halo.Bytes(l.tiling, survey, l.layout.Count(vm.Visible))

	// A dense round has a plane of pending values, which is fastest in one piece. A sparse model
	// never touches those pages, but they count against the limits, so they must be easy to spare.
	const ample = 4
	room := min(l.layout.Ports, 2) * l.tiling.PlaneLength
	withRoom := l.bytes + 8*tiles*int64(room)
	if l.fits(ample*withRoom) != nil {
		return l.claim(l.bytes)
	}
	l.pendingRoom = room
	return l.claim(withRoom)
}

func (l *Lattice) fits(bytes int64) error {
	release, err := l.claim(bytes)
	if err == nil {
		release()
	}
	return err
}

func (l *Lattice) claim(bytes int64) (release func(), err error) {
	if most := l.options.MaxBytes; most > 0 && bytes > most {
		return nil, fmt.Errorf("its %d cells need %.1f GiB of memory, and there are %.1f GiB", l.space.Cells(), float64(bytes)/(1<<30), float64(most)/(1<<30))
	}
	release, err = memory.Reserve(bytes)
	if err != nil {
		return nil, fmt.Errorf("its %d cells need %w", l.space.Cells(), err)
	}
	return release, nil
}

// outgrowsCache reports whether a dense round, with its pending values, would not stay in a core's cache.
func (l *Lattice) outgrowsCache() bool {
	return 8*l.tiling.Length()*int64(l.programs.Planes()+1) > threshold.CacheBytes
}
