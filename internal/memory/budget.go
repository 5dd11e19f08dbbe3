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
	// largest is the greatest reservation so far.
	largest int64
	growth  growth
	watcher
}

var process = &budget{readLimits: systemLimits, measure: meter(), collect: runtime.GC, setSoftLimit: debug.SetMemoryLimit}

// Reserve returns a [*Shortage] unless so many more bytes fit. The caller allocates them and then calls release;
// until then no other caller is promised the same room.
func Reserve(bytes int64) (release func(), err error) { return process.reserve(bytes) }

// trifle is the size below which the margin covers an allocation.
const trifle = 1 << 20

func (b *budget) reserve(bytes int64) (release func(), err error) {
	if bytes < trifle {
		return func() {}, nil
	}
	cushion, shortage := b.claim(bytes, false)
	if shortage != nil {
		b.collect()
		cushion, shortage = b.claim(bytes, true)
	}
	if shortage != nil {
		return func() {}, shortage
	}
	return sync.OnceFunc(func() {
		runtime.KeepAlive(cushion)
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.growth.note(b.measure())
		b.growth.release(bytes)
	}), nil
}

// claim returns a cushion, to be kept until the bytes are allocated. Go fills the lowest free addresses first,
// so small objects later take the cushion's and do not cut into the space that those bytes leave.
func (b *budget) claim(bytes int64, collected bool) (cushion []byte, worst *Shortage) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	now := b.measure()
	b.growth.note(now)
	limits := b.currentLimits(now)
	for _, l := range limits {
		free := b.free(l, now) - b.growth.promised
		if l.addresses && !collected && bytes > arena/2 {
			free = 0 // Garbage would make it take addresses that can never be given back.
		}
		if bytes > free && (worst == nil || free < worst.free) {
			worst = &Shortage{need: bytes, free: free, limit: l}
		}
	}
	if worst != nil {
		return nil, worst
	}
	if bytes > max(b.largest, arena) && slices.ContainsFunc(limits, countsAddresses) {
		cushion = make([]byte, arena/8)
	}
	b.largest = max(b.largest, bytes)
	b.growth.claim(bytes)
	return cushion, nil
}

// free returns what one reservation may have. While no run is going on, the heap's free space is in
// few pieces, and what has fitted into it before fits again.
func (b *budget) free(l limit, now usage) int64 {
	if b.runs > 0 {
		return l.room(now)
	}
	unused := now.mapped - now.held
	return max(l.room(now), min(l.ceiling()-now.held, unused, max(b.largest, unused/2)))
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
