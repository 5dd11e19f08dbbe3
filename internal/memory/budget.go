package memory

import (
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// A budget compares what a process holds, and is about to allocate, with its limits.
type budget struct {
	// These reach the system and the Go runtime.
	readLimits   func(mapped int64) []limit
	measure      func() usage
	collect      func()
	largestGap   func() int64
	setSoftLimit func(bytes int64) int64

	// failed is set when a watch has been ended.
	failed atomic.Bool

	mutex  sync.Mutex
	limits []limit
	// The limits were read at readAt, when so much was mapped.
	readAt     time.Time
	readMapped int64
	growth     growth
	watcher
}

var process = &budget{readLimits: systemLimits, measure: meter(), collect: runtime.GC, largestGap: largestGap, setSoftLimit: debug.SetMemoryLimit}

// Reserve returns a [*Shortage] unless so many more bytes fit. The caller allocates them and then calls release;
// until then no other caller is promised the same room.
func Reserve(bytes int64) (release func(), err error) { return process.reserve(bytes) }

// trifle is the size below which the margin covers an allocation.
const trifle = 1 << 20

func (b *budget) reserve(bytes int64) (release func(), err error) {
	if bytes < trifle {
		return func() {}, nil
	}
	if bytes > arena/2 && b.limitsAddresses() {
		b.collect() // Garbage would make the heap take addresses that it can never give back.
	}
	c := &claim{bytes: bytes}
	shortage := b.grant(c, 0)
	if shortage != nil {
		b.collect()
		shortage = b.grant(c, 0)
	}
	if shortage != nil && shortage.limit.addresses {
		shortage = b.grant(c, b.largestGap())
	}
	if shortage != nil {
		return func() {}, shortage
	}
	return sync.OnceFunc(func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.growth.note(b.measure())
		b.growth.release(*c)
	}), nil
}

// grant may count on a gap, which is free space of the heap in one piece.
func (b *budget) grant(c *claim, gap int64) (worst *Shortage) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	now := b.measure()
	b.growth.note(now)
	for _, l := range b.currentLimits(now) {
		free := l.ceiling() - now.held - b.crowding(l)
		if l.addresses && c.bytes > l.margin()/2 {
			// An array that has not been written looks like a gap, and others may cut into a real one.
			sure := min(gap, now.mapped-now.held) - l.margin()/4
			free = min(free, max(l.unmapped(now), sure))
		}
		free -= max(b.growth.promised, b.growth.firm)
		if c.bytes > free && (worst == nil || free < worst.free) {
			worst = &Shortage{need: c.bytes, free: free, limit: l}
		}
	}
	if worst == nil {
		c.firm = b.runs > 0
		b.growth.add(*c)
	}
	return worst
}

func (b *budget) limitsAddresses() bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.ContainsFunc(b.currentLimits(b.measure()), countsAddresses)
}

func countsAddresses(l limit) bool { return l.addresses }

// currentLimits reads them again now and then, since other processes come and go, and so does the
// address space that the runtime has taken but not yet mapped.
func (b *budget) currentLimits(now usage) []limit {
	moved := now.mapped > b.readMapped+arena/8 && slices.ContainsFunc(b.limits, countsAddresses)
	if moved || time.Since(b.readAt) > time.Second {
		before := b.limits
		b.limits = b.readLimits(now.mapped)
		for i := range min(len(before), len(b.limits)) {
			b.limits[i].keep(before[i], now.held)
		}
		b.readAt = time.Now()
		b.readMapped = now.mapped
	}
	return b.limits
}
