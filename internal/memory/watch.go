package memory

import (
	"context"
	"math"
	"sync"
	"time"
)

// Watch returns a context that is cancelled, with a [*Shortage] as its cause, when the process is about to
// outgrow a limit. The caller defers stop.
//
// While anything is watched, Go's soft memory limit is kept just below the real one, so that garbage is
// collected before it counts.
func Watch(ctx context.Context) (watched context.Context, stop func()) {
	watched, cancel := context.WithCancelCause(ctx)
	remove := process.add(&watch{end: func(s *Shortage) { cancel(s) }})
	return watched, func() {
		remove()
		cancel(nil)
	}
}

// LastResort calls exit, from another goroutine, if the process goes on growing until the next allocation
// may fail: because no [Watch] covers that work, or the work has not looked at its context.
func LastResort(exit func(*Shortage)) (stop func()) {
	return process.add(&watch{end: exit, last: true})
}

type watch struct {
	end  func(*Shortage)
	last bool
}

// wanted returns the room without which the watch ends, from the usual step and that since the last poll.
// Half of the margin is there for small steps, and the other half for the end.
func (w *watch) wanted(l limit, step, latest, crowding int64) int64 {
	if w.last {
		return l.next(min(step, latest)) - l.margin()/2
	}
	return crowding + max(0, l.next(step)+step/2-l.margin()/2)
}

// A watcher is the part of a budget that polls.
type watcher struct {
	watches map[*watch]bool
	// runs counts the watches but the last resort, and idleSince is when one last ended.
	runs      int
	idleSince time.Time
	polling   bool
	// mapped is that of the last poll.
	mapped int64
	// collection is closed when the garbage that was there at suspected has gone. It is nil while all is well.
	collection chan struct{}
	suspected  usage
	// ownSoftLimit is the program's, as GOMEMLIMIT gives it, and softLimit the one in force.
	ownSoftLimit, softLimit int64
}

const (
	shortestPause, longestPause = time.Millisecond, 100 * time.Millisecond
	// fastestGrowth, in bytes a nanosecond, is more than a machine can fill.
	fastestGrowth = 64
)

// crowding is the room that further runs need, since each allocates a little more before it stops.
func (w *watcher) crowding(l limit) int64 {
	const each = 16 << 20
	return min(each*int64(max(w.runs-1, 0)), l.ceiling()/4)
}

// idle is false between the short advances of one simulation.
func (w *watcher) idle() bool { return w.runs == 0 && time.Since(w.idleSince) > longestPause }

// clearFailures frees what runs that were ended have left, so that the next is not judged by it.
func (b *budget) clearFailures() {
	if !b.failed.Swap(false) {
		return
	}
	b.collect()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.collection = nil
	b.growth.forgetSteps(b.measure())
}

func (b *budget) add(w *watch) (remove func()) {
	b.clearFailures()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !b.polling {
		b.watcher = watcher{watches: map[*watch]bool{}, polling: true}
		go b.keepPolling()
	}
	if !w.last {
		if b.idle() {
			// How a model was loaded says nothing of how its run will grow.
			b.growth.forgetSteps(b.measure())
		}
		b.runs++
	}
	b.watches[w] = true
	return sync.OnceFunc(func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		delete(b.watches, w)
		if !w.last {
			b.runs--
			b.idleSince = time.Now()
		}
	})
}

// keepPolling starts with a pause, so that a short run reads no file.
func (b *budget) keepPolling() {
	for pause := 5 * shortestPause; pause > 0; pause = b.poll() {
		time.Sleep(pause)
	}
}

// poll ends the watches that are out of room. It returns the pause before the next poll, or 0 for none.
func (b *budget) poll() time.Duration {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if len(b.watches) == 0 && b.idle() {
		b.stopPolling()
		return 0
	}
	collected := isClosed(b.collection)
	now := b.measure()
	latest := b.growth.endStep(now)
	step := b.growth.step()
	// If the heap had no room for such a step, it has none for the next, and that may come at once.
	expanding := latest > step/2 && now.mapped-b.mapped > step/2
	b.mapped = now.mapped
	least := int64(math.MaxInt64)
	for _, l := range b.currentLimits(now) {
		// Until the garbage has gone, all that is held may be garbage.
		known := usage{mapped: now.mapped}
		if collected || l.addresses && expanding || b.cannotWait(l, now) {
			known = now
		}
		for w := range b.watches {
			wanted := w.wanted(l, step, latest, b.crowding(l))
			least = min(least, l.room(now)-wanted)
			if l.room(known) < wanted {
				w.end(&Shortage{need: now.held, limit: l, growing: true})
				delete(b.watches, w)
				b.failed.Store(true)
			}
		}
	}
	b.limitGarbage(step)
	if collected {
		b.collection = nil
	} else if least < 0 && b.collection == nil {
		b.startCollection(now)
	}
	return min(max(time.Duration(least/fastestGrowth), shortestPause), longestPause)
}

// cannotWait reports whether the process goes on growing while its garbage is collected, which can take seconds.
func (b *budget) cannotWait(l limit, now usage) bool {
	return b.collection != nil && now.held > b.suspected.held+l.margin()/2
}

func (b *budget) stopPolling() {
	if b.ownSoftLimit > 0 {
		b.setSoftLimit(b.ownSoftLimit)
	}
	b.polling = false
}

// limitGarbage has the collector run before garbage alone could look like a shortage.
func (b *budget) limitGarbage(step int64) {
	if b.ownSoftLimit == 0 {
		b.ownSoftLimit = b.setSoftLimit(-1)
	}
	soft := b.ownSoftLimit
	for _, l := range b.limits {
		soft = min(soft, max(l.ceiling()-l.margin()-l.next(step)-step, l.ceiling()/2, trifle))
	}
	// Setting it stops the world, so small changes are let pass.
	if soft < b.softLimit-b.softLimit/64 || soft-soft/8 > b.softLimit {
		b.softLimit = soft
		b.setSoftLimit(soft)
	}
}

func (b *budget) startCollection(now usage) {
	done := make(chan struct{})
	b.collection = done
	b.suspected = now
	go func() {
		b.collect()
		close(done)
	}()
}

func isClosed(c chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}
