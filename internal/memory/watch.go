package memory

import (
	"context"
	"math"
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
	// step is the most that the process has grown between two polls, without a reservation. A slice that
	// grows takes its memory at once, so there must be room for a larger step than that.
	step int64
}

// A watcher is the part of a budget that polls.
type watcher struct {
	watches map[*watch]bool
	polling bool
	before  usage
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

func (b *budget) add(w *watch) (remove func()) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !b.polling {
		b.watcher = watcher{watches: map[*watch]bool{}, polling: true}
		go b.keepPolling()
	}
	b.watches[w] = true
	return func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		delete(b.watches, w)
	}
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
	if len(b.watches) == 0 {
		if b.ownSoftLimit > 0 {
			b.setSoftLimit(b.ownSoftLimit)
		}
		b.polling = false
		return 0
	}
	collected := isClosed(b.collection)
	now := b.measure()
	b.noteStep(now)
	least := int64(math.MaxInt64)
	for _, l := range b.currentLimits(now) {
		// A collection can take seconds, and there is no waiting for it once the margin is going.
		urgent := b.collection != nil && now.held > max(l.ceiling(), b.suspected.held)+l.margin()/2
		for w := range b.watches {
			room := w.room(l, now)
			least = min(least, room)
			if room < 0 && (collected || urgent) {
				w.end(&Shortage{need: now.held, limit: l, growing: true})
				delete(b.watches, w)
			}
		}
	}
	b.limitGarbage()
	if collected {
		b.collection = nil
	} else if least < 0 && b.collection == nil {
		b.startCollection(now)
	}
	return min(max(time.Duration(least/fastestGrowth), shortestPause), longestPause)
}

func (b *budget) noteStep(now usage) {
	step := now.held - b.before.held - b.announced
	if b.before == (usage{}) {
		step = 0
	}
	for w := range b.watches {
		if w.last {
			w.step -= w.step / 64 // It outlasts the work that took the step.
		}
		w.step = min(max(w.step, step), now.held)
	}
	b.before = now
	b.announced = b.claimed
}

// room returns how much more the process may take before the watch ends.
func (w *watch) room(l limit, now usage) int64 {
	ceiling, next := l.ceiling(), 2*w.step
	if w.last {
		ceiling, next = ceiling+l.margin()/2, w.step+w.step/3
	}
	if l.addresses && w.step > arena {
		// The heap's free space may be in pieces that are all too small.
		return ceiling - now.mapped - next
	}
	return ceiling - now.held - next
}

func (b *budget) limitGarbage() {
	if b.ownSoftLimit == 0 {
		b.ownSoftLimit = b.setSoftLimit(-1)
	}
	soft := b.ownSoftLimit
	for _, l := range b.limits {
		soft = min(soft, max(l.ceiling()-l.margin(), trifle))
	}
	// Setting it stops the world, so small changes are let pass.
	if change := soft - b.softLimit; max(change, -change) > soft/64 {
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
