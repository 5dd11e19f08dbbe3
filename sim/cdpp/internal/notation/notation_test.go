package notation

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
)

func TestClock(t *testing.T) {
	for d, want := range map[time.Duration][2]string{
		0:                        {"00:00:00:000:0", "00:00:00:000"},
		61007 * time.Millisecond: {"00:01:01:007:0", "00:01:01:007"},
		10250 * time.Microsecond: {"00:00:00:010:0.25", "00:00:00:010:0.25"},
		123*time.Hour + 2:        {"123:00:00:000:2e-06", "123:00:00:000:2e-06"},
		time.Hour - 1:            {"00:59:59:999:0.999999", "00:59:59:999:0.999999"},
		lookahead.Forever:        {"...", "..."},
	} {
		if got := [2]string{Clock(d), string(AppendShortClock(nil, d))}; got != want {
			t.Errorf("%v: got %q, want %q", d, got, want)
		}
	}
}

func TestUndefinedAndTuples(t *testing.T) {
	for want, v := range map[string]rules.Value{
		"     ?":                        rules.Number(math.NaN()),
		"[1, 0.333333, ?, 1.23457e+06]": rules.Tuple(1, 1.0/3, math.NaN(), 1234567),
	} {
		if got := string(Format{6, 2}.AppendValue(nil, v)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNumbersMatchPrintf(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := []float64{0, math.Copysign(0, -1), 0.5, 1e15, 1e100, math.MaxFloat64, -math.MaxFloat64}
	for range 2000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(24)-4))
		numbers = append(numbers, x, math.Round(x))
	}
	for _, x := range numbers {
		f := Format{random.IntN(30), random.IntN(50)}
		if got, want := string(f.AppendNumber(nil, x)), fmt.Sprintf("%*.*f", f.Width, f.Decimals, x); got != want {
			t.Fatalf("%v in %v: got %q, want %q", x, f, got, want)
		}
	}
}
