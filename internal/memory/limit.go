package memory

import "fmt"

// A limit is one bound on the memory of the process.
type limit struct {
	// source completes "the 2.0 GiB that".
	source string
	bytes  int64
	// foreign is the part that the Go runtime cannot have: other processes use it, or the program's own code.
	foreign int64
	// addresses is set if the limit counts address space, which Go never gives back.
	addresses bool
	// spare is address space that the runtime has taken but not yet mapped. It serves only what fits in it.
	spare int64
}

const machineSource = "the machine has"

// arena is the step in which the Go runtime takes address space.
const arena = 64 << 20

// margin is kept free, for what is allocated before a shortage is seen and while it is reported.
func (l limit) margin() int64 {
	own := l.bytes - l.foreign
	return max(own/32, min(own/8, 32<<20), 4<<20)
}

// ceiling is what the Go runtime may hold.
func (l limit) ceiling() int64 {
	ceiling := l.bytes - l.foreign - l.margin()
	if l.addresses {
		ceiling -= arena
	}
	// A small run is always tried. It needs only the first arena, which is there already.
	return max(ceiling, min(arena/2, l.bytes/2))
}

// keep carries over what an earlier reading has shown.
func (l *limit) keep(before limit, held int64) {
	switch {
	case l.source != before.source:
	case l.addresses:
		l.spare = min(max(l.foreign-before.foreign, 0), 2*arena)
		l.foreign -= l.spare
	default:
		// The process keeps what it holds, and room for its garbage: a long run must not give way to
		// a neighbour that has gone wrong.
		l.foreign = min(l.foreign, max(before.foreign, l.bytes-held-held/4-4*before.margin()))
	}
}

// unmapped returns the address space that is left for new mappings.
func (l limit) unmapped(now usage) int64 { return l.ceiling() - l.spare - now.mapped }

// room returns the largest allocation that is sure enough to stay under the ceiling.
func (l limit) room(now usage) int64 {
	room := l.ceiling() - now.held
	if l.addresses {
		// The heap's free space is in pieces: a slice that has grown has left four times its size.
		room = min(room, max(l.unmapped(now), (now.mapped-now.held)/4))
	}
	return room
}

// next returns the room that must be there after a step of growth. Memory is taken only as it is filled, which
// leaves time to see it. Address space is taken at once, and a slice's next step is larger than its last.
func (l limit) next(step int64) int64 {
	switch {
	case !l.addresses:
		return step
	case 2*step <= arena:
		return 0 // The ceiling allows for one more arena.
	}
	return 2 * step
}

// A Shortage is a need that does not fit. Its text follows the word "need".
type Shortage struct {
	need, free int64
	limit      limit
	// growing is set if need is what the process holds already.
	growing bool
}

func (s *Shortage) Error() string {
	if s.growing {
		return fmt.Sprintf("more memory than is left of the %s that %s (%s are in use)", size(s.limit.bytes), s.limit.source, size(s.need))
	}
	return fmt.Sprintf("%s of memory, and %s are free of the %s that %s", size(s.need), size(max(s.free, 0)), size(s.limit.bytes), s.limit.source)
}

func size(bytes int64) string {
	if bytes < 1<<30 {
		return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20))
	}
	return fmt.Sprintf("%.1f GiB", float64(bytes)/(1<<30))
}
