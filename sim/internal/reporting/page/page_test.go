package page

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
)

// filmed plays a run whose one cell holds the time, until it falls quiet.
func filmed(s Schedule, from, quiet, stop time.Duration) (m *Movie, mostHeld int) {
	m = &Movie{Size: []int{1}, Stride: []int{1}, Schedule: s}
	for t := s.From(from); ; t = s.From(t + 1) {
		t = min(t, stop)
		m.Add(t, []float64{float64(min(t, quiet))})
		mostHeld = max(mostHeld, len(m.frames))
		if t == stop {
			break
		}
	}
	m.End(min(quiet, stop), never)
	return m, mostHeld
}

func TestAMovieIsEvenHoweverLongTheRun(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		s := Schedule{Step: time.Duration(1 + random.IntN(1000)), Frames: 20 + random.IntN(30)}
		quiet, stop := time.Duration(random.Int64()>>random.IntN(63)), time.Duration(random.Int64()>>random.IntN(63))
		m, held := filmed(s, 0, quiet, stop)
		end, last := min(quiet, stop), len(m.times)-1
		if enough := min(int64(s.Frames/3), int64(end/s.Step)); int64(last) < enough || held > s.Frames*5/4+2 || m.times[last] != end {
			t.Fatalf("%+v to %v: got the times %v, having held %d frames", s, end, m.times, held)
		}
		for i, at := range m.times {
			if m.frames[i][0] != float64(at) || i < last && at != time.Duration(i)*m.times[1] {
				t.Fatalf("%+v to %v: got %v at the times %v", s, end, m.frames, m.times)
			}
		}
	}
}

func TestAMovieMayBeginLate(t *testing.T) {
	m, _ := filmed(Schedule{Step: 1, Frames: 10}, 64, never, 100)
	if want := []time.Duration{70, 80, 90, 100}; !slices.Equal(m.times, want) {
		t.Errorf("got %v, want %v", m.times, want)
	}
}

func TestTimesAreRound(t *testing.T) {
	for delay, want := range map[time.Duration]time.Duration{7: 7, 2500: 2500, 76_335: 100_000, 101: 1000, never - 1: never - 1} {
		if got := RoundStep(delay); got != want {
			t.Errorf("%d: got %d, want %d", delay, got, want)
		}
	}
	m := &Movie{Schedule: Schedule{Step: 10, Frames: 10}}
	m.Add(0, []float64{1})
	m.End(29, 30)
	if !slices.Equal(m.times, []time.Duration{0, 10, 20, 30}) {
		t.Errorf("got the times %v, want them to end at the stop time", m.times)
	}
}

func TestPlansBoundMemoryAndSpareShortAxes(t *testing.T) {
	for _, c := range []struct{ size, stride []int }{
		{[]int{25, 200}, []int{1, 1}},
		{[]int{512, 512}, []int{1, 1}},
		{[]int{4096, 4096}, []int{8, 8}},
		{[]int{1000, 1000, 4}, []int{4, 4, 1}},
		{[]int{10, 1 << 20}, []int{1, 64}},
	} {
		movies := make([]*Movie, MaxMovies)
		for i := range movies {
			movies[i] = &Movie{Size: c.size}
		}
		Plan(movies)
		values := 0
		for _, m := range movies {
			values += m.Schedule.Frames * product(shapeOf(m.Size, m.Stride))
		}
		if !slices.Equal(movies[0].Stride, c.stride) || values > firstValues+otherValues {
			t.Errorf("%v: got the stride %v and %d values, want %v", c.size, movies[0].Stride, values, c.stride)
		}
	}
}

// noise returns a movie that cannot be compressed, with a few undefined cells.
func noise(name string, size []int, frames int) *Movie {
	random := rand.New(rand.NewPCG(3, 4))
	m := &Movie{Space: "space", Name: name, Size: size, Stride: slices.Repeat([]int{1}, len(size)), Schedule: Schedule{time.Millisecond, frames}}
	values := make([]float64, product(size))
	for f := range frames {
		for i := range values {
			values[i] = 100*random.Float64() - 80
			if i%17 == 3 {
				values[i] = math.NaN()
			}
		}
		m.Add(time.Duration(f)*time.Millisecond, values)
	}
	m.End(time.Duration(frames-1)*time.Millisecond, never)
	return m
}

func pageOf(movies ...*Movie) *Page {
	return &Page{Title: "test", Movies: movies, Scale: colour.Scale{Ramp: colour.Ramps()[0]}}
}

func TestWhatIsGivenUpToFit(t *testing.T) {
	m := noise("v", []int{20, 30}, 121)
	for _, c := range []struct {
		room, frames, stride int
		rounded              bool
	}{{700_000, 121, 1, false}, {350_000, 61, 1, false}, {200_000, 121, 1, true}, {40_000, 61, 2, true}} {
		got := fit(m, c.room)
		last := len(got.packed) - 1
		if got.size > c.room || last+1 != c.frames || got.Stride[1] != c.stride || (got.packed[1].Exponent != nil) != c.rounded || got.packed[last].Exponent != nil {
			t.Errorf("%+v: got %d bytes, %d frames, stride %v and the exponent %v", c, got.size, last+1, got.Stride, got.packed[1].Exponent)
		}
		// The cell (2, 4) at the end.
		if v := got.frames[last][2/c.stride*(30/c.stride)+4/c.stride]; v != m.frames[120][64] {
			t.Errorf("%+v: got %v, want %v", c, v, m.frames[120][64])
		}
	}
}

func TestAPageKeepsToItsRoom(t *testing.T) {
	const small = 300_000
	var empty, full bytes.Buffer
	p := pageOf(noise("a", []int{40, 40}, 50), noise("b", []int{40, 40}, 50), noise("c", []int{9, 9, 9}, 50))
	if pageOf().Write(&empty) != nil || p.write(&full, small) != nil {
		t.Fatal("cannot write")
	}
	if got := (full.Len() - empty.Len()) * 3 / 4; got > small || got < small/3 {
		t.Errorf("got %d bytes of data, want nearly %d", got, small)
	}
	if most := empty.Len() + room*4/3; most > 20_000_000 {
		t.Errorf("a page may have %d bytes, want under 20 MB", most)
	}
}

func TestACurveKeepsItsSpikes(t *testing.T) {
	c := &Curve{Limit: 60}
	for i := range 100_000 {
		v := math.Sin(float64(i))
		switch i {
		case 0:
			v = math.NaN()
		case 1234:
			v = 9
		case 77_777:
			v = -9
		}
		c.Add(time.Duration(i), v)
	}
	ordered := slices.IsSortedFunc(c.points, func(a, b point) int { return int(a.time - b.time) })
	if len(c.points) > c.Limit || !ordered || !slices.Contains(c.points, point{1234, 9}) || !slices.Contains(c.points, point{77_777, -9}) {
		t.Errorf("got %v, want both spikes among at most %d points in order", c.points, c.Limit)
	}
}
