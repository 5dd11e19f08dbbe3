package datafile

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

func file(contents string) File { return File{source.NewSet(text.Files{}, "f"), "f", contents} }

func onDisk(contents string) *source.Set {
	return source.NewSet(text.Files{FS: fstest.MapFS{"f": {Data: []byte(contents)}}}, "f")
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

func TestNumber(t *testing.T) {
	for s, want := range map[string]string{
		"5.x": "5 2", "-.5e1,": "-5 5", "+007": "7 4", "1e": "1 1", "2e+x": "2 1", "0x10": "0 1", "-0": "-0 2", "?": "NaN 1", "NaN": "NaN 3",
		"-inf": "-1.7976931348623157e+308 4", "1e999": "1.7976931348623157e+308 5", "info": "0 0", ".": "0 0", "-": "0 0", "": "0 0",
	} {
		if got := fmt.Sprint(Number(s)); got != want {
			t.Errorf("Number(%q) = %s, want %s", s, got, want)
		}
	}
	for x, want := range map[float64]float64{16777217: 16777216, math.MaxFloat32: math.MaxFloat32, -1e39: -math.MaxFloat64} {
		if got := Single(x); got != want {
			t.Errorf("Single(%v) = %v, want %v", x, got, want)
		}
	}
}

// The map is long enough to be shared among cores; a blank line sends it down the careful path.
func TestLongMapAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var lines []string
	var double, single []float64
	for range 60000 {
		line := strconv.FormatFloat(random.NormFloat64()*math.Pow(10, float64(random.IntN(12))), "ffe"[random.IntN(3)], random.IntN(14), 64)
		x, _ := strconv.ParseFloat(line, 64)
		lines, double, single = append(lines, line), append(double, x), append(single, float64(float32(x)))
	}
	plain := strings.Join(lines, "\n") + "\n"
	for _, contents := range []string{plain, strings.ReplaceAll(plain, "\n", "\r\n")} {
		streamed, whole := onDisk(contents), file(plain).Set
		if !sameBits(PlainMap(streamed, "f", int64(len(lines)), rules.CDPP), single) {
			t.Error("a plain map left the fast path, or its values differ")
		}
		if source.DigestData(whole, plain); streamed.Fingerprint() != whole.Fingerprint() {
			t.Error("a streamed map has another fingerprint than its text")
		}
	}
	for _, contents := range []string{plain, "\n" + plain} {
		for arithmetic, want := range map[rules.Arithmetic][]float64{rules.Exact: double, rules.CDPP: single} {
			if !sameBits(file(contents).Map(int64(len(lines)), arithmetic), want) {
				t.Errorf("arithmetic %d: the values differ", arithmetic)
			}
		}
	}
}

func TestOnlyPlainMapsAreStreamed(t *testing.T) {
	for _, contents := range []string{
		"1\n2222\n", "1\n2\n3\n4\n", "1\n2\n3\n4", "1\n2\n33", "1\n\n2\n3\n", "1\r\r\n2\n3\n", "1\n2 x\n3\n", "1\n2\n3\n" + strings.Repeat("4", 2*chunkSize) + "\n",
	} {
		set := onDisk(contents)
		if values := PlainMap(set, "f", 3, rules.CDPP); values != nil || set.Paths() != nil {
			t.Errorf("%.20q: got %v, want it left to the careful reader", contents, values)
		}
	}
}

func TestRepeatedFaultsAreCutShort(t *testing.T) {
	space := &lattice.Space{Scope: rules.Scope{Size: []int{2, 2}}}
	for line, want := range map[string]int{"(0,0) = x\n": maxFaults + 1, "(5,5) = 1\n": maxWarnings + 1} {
		f := file(strings.Repeat(line, 5000))
		if f.Values(nil, space); len(f.Set.Diagnostics()) != want {
			t.Errorf("%q: got %d diagnostics, want %d", line, len(f.Set.Diagnostics()), want)
		}
	}
}

func TestEventFaults(t *testing.T) {
	f := file("0:0:1 go 1\n0:0:0:1 og 1\n0:0:0:1 go 1,5\n0:0:0:1 go 1\n0:0:0:2 go\n")
	f.Events([]string{"go"})
	var got []string
	for _, d := range f.Set.Diagnostics() {
		got = append(got, d.Pos.String())
	}
	if want := "[f:1:1 f:2:9 f:3:12 f:5:9]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want faults at %s", f.Set.Diagnostics(), want)
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"0.1", "-123456789012345.6", "9007199254740993", "1e-400"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		x, n := Number(s)
		if want, _ := strconv.ParseFloat(s[:n], 64); !math.IsNaN(x) && !sameBits([]float64{x}, []float64{Finite(want)}) {
			t.Errorf("Number(%q) = %v, want %v", s, x, want)
		}
	})
}

func FuzzMap(f *testing.F) {
	f.Add("1\n?\n 0.1 \n")
	f.Add("12345678\n\n-1e3 x\n2")
	f.Fuzz(func(t *testing.T, contents string) {
		fast, careful := file(contents), file("\n"+contents)
		if a, b := fast.Map(3, rules.CDPP), careful.Map(3, rules.CDPP); !sameBits(a, b) || fast.Set.Failed() != careful.Set.Failed() {
			t.Errorf("got %v, and %v after a blank line", a, b)
		}
		if streamed := PlainMap(onDisk(contents), "f", 3, rules.CDPP); streamed != nil {
			decoded, _ := text.Decode([]byte(contents))
			if want := file("\n"+decoded).Map(3, rules.CDPP); !sameBits(streamed, want) {
				t.Errorf("got %v from a stream, want %v", streamed, want)
			}
		}
	})
}

func FuzzCells(f *testing.F) {
	f.Add("(0,1) = [1, ?] x\n% (-7, 2.0)=1 2\n", true)
	f.Fuzz(func(t *testing.T, contents string, wrapped bool) {
		space := &lattice.Space{Scope: rules.Scope{Size: []int{2, 3}, Variables: []string{"a", "b"}}}
		if wrapped {
			space.Border = lattice.Wrapped
		}
		for _, v := range slices.Concat(append(file(contents).Variables(space), file(contents).Values(nil, space))...) {
			if v.Cell < 0 || v.Cell >= 6 {
				t.Errorf("got cell %d of 6", v.Cell)
			}
		}
	})
}

func FuzzEvents(f *testing.F) {
	f.Add("0:0:1:0 a ? 5ms B\n[1, 2] % end")
	f.Fuzz(func(t *testing.T, contents string) {
		events := file(contents).Events([]string{"a", "b"})
		if !slices.IsSortedFunc(events, func(a, b model.Event) int { return cmp.Compare(a.Time, b.Time) }) || len(events) > 0 && events[0].Time < 0 {
			t.Errorf("got %v, want times in order from 0", events)
		}
	})
}
