package memory

import (
	"math"
	"testing"
	"time"
)

const mib = 1 << 20

// A fake is a process whose heap a test moves by hand, and polls by hand.
type fake struct {
	*budget
	now           usage
	garbage, soft int64
	// collected lets a collection end.
	collected chan struct{}
}

// newFake has a margin of 32 MiB, so a ceiling of 992 MiB, or of 928 for addresses.
func newFake(addresses bool) *fake {
	f := &fake{soft: math.MaxInt64, collected: make(chan struct{}, 1)}
	f.budget = &budget{
		readLimits: func(int64) []limit {
			return []limit{{source: "the test allows", bytes: 1100 * mib, foreign: 76 * mib, addresses: addresses}}
		},
		measure: func() usage { return f.now },
		collect: func() {
			<-f.collected
			f.now.held -= f.garbage
			f.garbage = 0
		},
		setSoftLimit: func(bytes int64) int64 {
			before := f.soft
			if bytes >= 0 {
				f.soft = bytes
			}
			return before
		},
		watcher: watcher{watches: map[*watch]bool{}, polling: true},
	}
	return f
}

func (f *fake) allocate(bytes int64) {
	f.now.allocated += bytes
	f.now.large += bytes
	f.now.held += bytes
	f.now.mapped = max(f.now.mapped, f.now.held)
}

// settle polls, and again after the collection if that has started one.
func (f *fake) settle() {
	f.poll()
	if f.collection != nil {
		f.collected <- struct{}{}
		<-f.collection
		f.poll()
	}
}

func (f *fake) watch(last bool) (ended *bool, remove func()) {
	ended = new(bool)
	return ended, f.add(&watch{end: func(*Shortage) { *ended = true }, last: last})
}

func TestReserveCountsWhatIsHeldAndPromisedButNotGarbage(t *testing.T) {
	f := newFake(false)
	close(f.collected)
	f.allocate(900 * mib)
	f.garbage = 800 * mib
	release, err := f.reserve(600 * mib)
	if err != nil {
		t.Fatal(err)
	}
	const want = "300 MiB of memory, and 292 MiB are free of the 1.1 GiB that the test allows"
	for _, allocated := range []int64{0, 250 * mib} {
		f.allocate(allocated)
		if _, err := f.reserve(300 * mib); err == nil || err.Error() != want {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	release()
	if _, err := f.reserve(640 * mib); err != nil {
		t.Errorf("after the release: %v", err)
	}
}

func TestARunDoesNotUseUpAnothersReservation(t *testing.T) {
	f := newFake(false)
	close(f.collected)
	f.watch(false)
	if _, err := f.reserve(500 * mib); err != nil {
		t.Fatal(err)
	}
	f.allocate(400 * mib)
	if _, err := f.reserve(100 * mib); err == nil {
		t.Error("got 1,000 MiB in all, under a ceiling of 992")
	}
}

func TestALargeArrayNeedsAddressesInARow(t *testing.T) {
	for gap, fits := range map[int64]bool{290 * mib: false, 320 * mib: true} {
		f := newFake(true)
		close(f.collected)
		f.largestGap = func() int64 { return gap }
		f.allocate(900 * mib)
		f.garbage = 800 * mib
		if _, err := f.reserve(300 * mib); (err == nil) != fits {
			t.Errorf("with a gap of %d MiB: got %v", gap/mib, err)
		}
	}
}

func TestSlowGrowthEndsARunAndThenTheProcess(t *testing.T) {
	f := newFake(false)
	exited, _ := f.watch(true)
	ended, _ := f.watch(false)
	for _, c := range []struct {
		happened *bool
		at       int64
	}{{ended, 993 * mib}, {exited, 1009 * mib}} {
		for !*c.happened && f.now.held < 1100*mib {
			f.allocate(mib)
			f.settle()
		}
		if f.now.held != c.at {
			t.Errorf("got an end at %d MiB, want %d", f.now.held/mib, c.at/mib)
		}
	}
}

func TestGarbageAndSingleAllocationsEndNothing(t *testing.T) {
	f := newFake(false)
	ended, remove := f.watch(false)
	f.allocate(450 * mib)
	f.settle()
	release, _ := f.reserve(400 * mib)
	f.allocate(400 * mib)
	release()
	for range 1000 {
		f.allocate(mib)
		f.garbage += mib
		f.settle()
	}
	if *ended || f.soft > 960*mib || f.soft < 900*mib {
		t.Errorf("got ended %v and a soft limit of %d MiB, want no end and a little under 960", *ended, f.soft/mib)
	}
	remove()
	f.idleSince = time.Time{}
	if pause := f.poll(); pause != 0 || f.soft != math.MaxInt64 {
		t.Errorf("with no watch: got a pause of %v and the soft limit %d, want neither", pause, f.soft)
	}
}

func TestANeighbourThatFillsTheMemoryEndsOnlyARunThatGrows(t *testing.T) {
	f := newFake(false)
	ended, _ := f.watch(false)
	f.allocate(200 * mib)
	f.settle()
	f.readLimits = func(int64) []limit {
		return []limit{{source: "the test allows", bytes: 1100 * mib, foreign: 900 * mib}}
	}
	for _, growth := range []int64{0, 10 * mib} {
		for range 20 {
			f.readAt = time.Time{}
			f.allocate(growth)
			f.settle()
		}
		if *ended != (growth > 0) {
			t.Errorf("with steps of %d MiB: got ended %v", growth/mib, *ended)
		}
	}
}

func TestAGrowingSliceIsStoppedBeforeItsNextCopy(t *testing.T) {
	for _, addresses := range []bool{false, true} {
		f := newFake(addresses)
		ended, _ := f.watch(false)
		size := int64(mib)
		for !*ended {
			old := size
			size += size / 4
			if addresses {
				f.now.mapped += size // No earlier copy has left room for it.
			}
			f.allocate(size)
			if f.now.mapped > 1024*mib {
				t.Fatalf("addresses %v: a slice of %d MiB has passed the limit", addresses, size/mib)
			}
			f.garbage += old
			f.settle()
		}
		if size < 100*mib {
			t.Errorf("addresses %v: stopped at only %d MiB", addresses, size/mib)
		}
	}
}

func TestASlowCollectionIsNotWaitedFor(t *testing.T) {
	f := newFake(false)
	defer close(f.collected)
	ended, _ := f.watch(false)
	for !*ended && f.now.held <= 1024*mib {
		f.allocate(2 * mib)
		f.poll()
	}
	if !*ended {
		t.Error("the process has passed its limit")
	}
}

var kept [][]byte

func TestTheMeterTellsLargeObjectsFromSmallOnes(t *testing.T) {
	measure := meter()
	kept = make([][]byte, 0, 1001)
	before := measure()
	for range 1000 {
		kept = append(kept, make([]byte, 10_000))
	}
	kept = append(kept, make([]byte, 3*mib))
	after := measure()
	if all, large := after.allocated-before.allocated, after.large-before.large; all < 12*mib || large < 3*mib || large > 4*mib {
		t.Errorf("got %d bytes, %d of them large; want about 13 MiB and 3 MiB", all, large)
	}
}
