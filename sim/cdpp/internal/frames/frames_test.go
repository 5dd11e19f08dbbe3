package frames

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
)

func TestTimeline(t *testing.T) {
	history := []struct {
		t     time.Duration
		value float64
	}{{0, 1}, {10, 2}, {15, 2}, {20, 7}, {20, 2}, {25, 3}, {30, math.NaN()}, {90, math.NaN()}}
	for _, c := range []struct {
		first, step time.Duration
		want        string
	}{
		{0, 0, "0=1 10=2 25=3 30=NaN "},
		{10, 0, "10=2 25=3 30=NaN "},
		{12, 0, "12=2 25=3 30=NaN "},
		{99, 0, "99=NaN "},
		{0, 10, "0=1 10=2 20=2 30=NaN "},
		{5, 20, "5=1 25=3 45=NaN "},
		{99, 5, "99=NaN "},
	} {
		got := ""
		l := NewTimeline([]float64{0}, c.first, c.step, func(at time.Duration, values []float64) error {
			got += fmt.Sprintf("%d=%v ", at, values[0])
			return nil
		})
		for _, h := range history {
			if err := l.Set(h.t, 0, h.value); err != nil {
				t.Fatal(err)
			}
		}
		if err := l.End(); err != nil || got != c.want {
			t.Errorf("from %d by %d: got %q and error %v, want %q", c.first, c.step, got, err, c.want)
		}
	}
}

func TestPrinter(t *testing.T) {
	const heading = "Line : 1 - Time: 00:00:00:100:0\n"
	narrow := notation.Format{Width: 2}
	for _, c := range []struct {
		size  []int
		style Style
		want  string
	}{
		{[]int{2, 2}, Style{Format: notation.Format{Width: 4, Decimals: 1}}, heading +
			"        0   1 \n    +--------+\n   0| 0.0 1.0|\n   1| 2.0   ?|\n    +--------+\n\n"},
		{[]int{4}, Style{Format: narrow, BlankZeros: true}, heading +
			"      0 1 2 3 \n    +--------+\n   0|   1 2 ?|\n    +--------+\n\n"},
		{[]int{1, 2, 2}, Style{Format: narrow}, heading +
			"      0 1       0 1 \n    +----+    +----+\n   0| 0 2|   0| 1 ?|\n    +----+    +----+\n\n"},
		{[]int{2, 1, 2}, Style{Format: narrow, Plane: 2}, " 1\n ?\n\n"},
		{[]int{2, 1, 1, 2}, Style{Format: narrow}, heading +
			"(0,0,0,0) =  0\n(0,0,0,1) =  1\n(1,0,0,0) =  2\n(1,0,0,1) =  ?\n\n"},
	} {
		var got strings.Builder
		p := NewPrinter(&got, &lattice.Space{Scope: rules.Scope{Size: c.size}}, c.style)
		if err := p.Print(100*time.Millisecond, []float64{0, 1, 2, math.NaN()}); err != nil || got.String() != c.want {
			t.Errorf("size %v: got error %v and\n%swant\n%s", c.size, err, got.String(), c.want)
		}
	}
}
