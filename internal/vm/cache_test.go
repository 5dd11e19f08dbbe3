package vm

import (
	"math"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/executable"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

// counting counts the programs that it links.
type counting struct {
	Kernels
	links atomic.Int64
}

func (c *counting) Link(code []isa.Instruction) backend.Program {
	c.links.Add(1)
	return c.Kernels.Link(code)
}

// isAbout sets mask 1 where the number at offset 0 is within a half of x.
func isAbout(x int) []isa.Instruction {
	return []isa.Instruction{{Op: isa.Load}, {Op: isa.Within, Low: float64(x) - 0.5, High: float64(x) + 0.5, D: 1}}
}

func holdsFor(p backend.Program, x int) bool {
	s := &backend.State{Memory: []float64{float64(x)}, Masks: []uint64{math.MaxUint64, 0}, Strips: new(Strips)}
	p.Run(s, nil)
	return s.Masks[1] == math.MaxUint64
}

func TestConcurrentRunsLinkEachProgramOnce(t *testing.T) {
	const programs = 20
	c := newCache(mostCached)
	sets := []*counting{{Kernels: KernelSets()[0]}, {Kernels: Portable()}}
	var wg sync.WaitGroup
	for i := range 16 {
		wg.Go(func() {
			for x := range programs {
				if p := c.link(sets[i%2], isAbout(x)); !holdsFor(p, x) || holdsFor(p, x+1) {
					t.Errorf("got another program for %d", x)
				}
			}
		})
	}
	wg.Wait()
	for _, k := range sets {
		if got := k.links.Load(); got != programs {
			t.Errorf("%s: got %d links, want %d", k.Name(), got, programs)
		}
	}
}

func TestEveryFieldIsInTheKey(t *testing.T) {
	var in isa.Instruction
	seen := map[string]bool{encode([]isa.Instruction{in}): true}
	var vary func(name string, v reflect.Value)
	vary = func(name string, v reflect.Value) {
		switch {
		case v.Kind() == reflect.Struct:
			for field, value := range v.Fields() {
				vary(field.Name, value)
			}
			return
		case v.Kind() == reflect.Bool:
			v.SetBool(true)
		case v.CanFloat():
			v.SetFloat(math.Copysign(0, -1))
		default:
			v.Set(reflect.ValueOf(1).Convert(v.Type()))
		}
		key := encode([]isa.Instruction{in})
		if seen[key] {
			t.Errorf("the key leaves out %s", name)
		}
		seen[key] = true
		v.SetZero()
	}
	vary("", reflect.ValueOf(&in).Elem())
}

func TestTheCacheIsBounded(t *testing.T) {
	const room = 10
	c := newCache(room * (len(isAbout(0)) + programOverhead))
	k := &counting{Kernels: Portable()}
	for x := range 5 * room {
		c.link(k, isAbout(x))
		c.link(k, isAbout(x))
		if got, want := c.programs.Size(), x%room+1; got != want || k.links.Load() != int64(x+1) {
			t.Fatalf("after %d programs: got %d entries and %d links, want %d and %[1]d", x+1, got, k.links.Load(), want)
		}
	}
	huge := make([]isa.Instruction, c.limit)
	for i := range huge {
		huge[i].Op = isa.Load
	}
	c.link(k, huge)
	if got := c.programs.Size(); got != room {
		t.Errorf("got %d entries after a program that cannot fit, want the same %d", got, room)
	}
}

// collectUntil waits for the collector to bring the count of executable code down, and returns the count.
func collectUntil(most int) int {
	for range 2000 {
		runtime.GC()
		if executable.Loaded() <= most {
			break
		}
		time.Sleep(5 * time.Millisecond)
	}
	return executable.Loaded()
}

func TestMachineCodeLastsWhileItIsUsedAndNoLonger(t *testing.T) {
	const room = 4
	k := KernelSets()[0]
	if k == Portable() || k.Link(isAbout(0)).Kernels() != k.Name() {
		t.Skip("no machine code is made here")
	}
	linked.programs.Clear()
	if got := collectUntil(0); got != 0 {
		t.Fatalf("got %d pieces of code before any is in use, want none", got)
	}
	c := newCache(room * (len(isAbout(0)) + programOverhead))
	inUse := c.link(k, isAbout(0))
	for x := 1; x < 25*room; x++ {
		c.link(k, isAbout(x))
	}
	if got := collectUntil(room + 1); got != room+1 {
		t.Errorf("got %d pieces of code, want the cache's %d and the one in use", got, room)
	}
	if !holdsFor(inUse, 0) {
		t.Error("a program stopped working when the cache dropped it")
	}
	runtime.KeepAlive(c)
}
