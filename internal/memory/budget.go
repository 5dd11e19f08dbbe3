package memory

import (
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"time"
)

// A budget compares what a process holds, and is about to allocate, with its limits.
type budget struct {
	// These reach the system and the Go runtime.
	readLimits   func(mapped int64) []limit
	measure      func() usage
	collect      func()
	setSoftLimit func(bytes int64) int64

	mutex  sync.Mutex
	limits []limit
	// The limits were read at readAt, when so much was mapped.
	readAt     time.Time
	readMapped int64
	growth     growth
	watcher
}

var process = &budget{readLimits: systemLimits, measure: measure, collect: runtime.GC, setSoftLimit: debug.SetMemoryLimit}

// Reserve returns a [*Shortage] unless so many more bytes fit. The caller allocates them and then calls release;
// until then no other caller is promised the same room.
func Reserve(bytes int64) (release func(), err error) { return process.reserve(bytes) }

// trifle is the size below which the margin covers an allocation.
const trifle = 1 << 20

func (b *budget) reserve(bytes int64) (release func(), err error) {
	if bytes < trifle {
		return func() {}, nil
	}
	shortage := b.claim(bytes, false)
	if shortage != nil {
		b.collect()
		shortage = b.claim(bytes, true)
	}
	if shortage != nil {
		return func() {}, shortage
	}
	return sync.OnceFunc(func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.growth.note(b.measure())
		b.growth.release(bytes)
	}), nil
}

// claim counts on the heap's free space only after a collection, which joins its pieces.
func (b *budget) claim(bytes int64, collected bool) *Shortage {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	now := b.measure()
	b.growth.note(now)
	var worst *Shortage
	for _, l := range b.currentLimits(now) {
		free := l.ceiling() - now.held - b.growth.promised
		if l.addresses && !collected {
			free = l.ceiling() - now.mapped - b.growth.promised
		}
		if bytes > free && (worst == nil || free < worst.free) {
			worst = &Shortage{need: bytes, free: free, limit: l}
		}
	}
	if worst == nil {
		b.growth.claim(bytes)
	}
	return worst
}

// currentLimits reads them again now and then, since other processes come and go, and so does the
// address space that the runtime has taken but not yet mapped.
func (b *budget) currentLimits(now usage) []limit {
	moved := now.mapped > b.readMapped+arena/8 && slices.ContainsFunc(b.limits, func(l limit) bool { return l.addresses })
	if moved || time.Since(b.readAt) > 250*time.Millisecond {
		b.limits = b.readLimits(now.mapped)
		b.readAt = time.Now()
		b.readMapped = now.mapped
	}
	return b.limits
}
