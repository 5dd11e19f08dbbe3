package scaling

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/sim"
)

func sample() *Result {
	const ms = time.Millisecond
	point := func(cpus int, size float64, wall time.Duration, speedup float64) Point {
		cells := int64(size * size)
		return Point{
			Stats: sim.Stats{CPUs: cpus, Tiles: 2 * cpus, Cells: cells, Evaluations: 10 * cells, Messages: 40, NullMessages: 10, Recoveries: 3, Wall: wall},
			Size:  size, Fastest: wall - 100*ms, Slowest: wall + 100*ms, Blocked: 0.125, Speedup: speedup,
		}
	}
	projection := func(cpus int, size, low, high float64) Projection {
		return Projection{cpus, 2 * cpus, size, ms, 2 * ms, 3 * ms, 4000 * ms, 500 * ms, low, high}
	}
	return &Result{
		Weak: "size", Available: 2,
		Points:      []Point{point(1, 100, 1000*ms, 1), point(2, 141, 1250*ms, 1.5), point(4, 200, 2500*ms, 1.6)},
		Projections: []Projection{projection(1, 100, 1, 1), projection(2, 141, 2, 2), projection(4, 200, 3, 4)},
	}
}

func TestTheCSVKeepsItsFormat(t *testing.T) {
	want, err := os.ReadFile("testdata/version1.csv")
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	if err := sample().writeCSV(&got); err != nil || got.String() != string(want) {
		t.Errorf("got %v and\n%s\nwant\n%s", err, &got, want)
	}
}

func TestOnlyAPointWithItsOwnCoresChecksAProjection(t *testing.T) {
	const want = `Weak scaling in size, measured
  cpus  size  tiles   wall  spread  speedup  efficiency  nulls/message  recoveries  blocked
     1   100      2  1.00s     20%     1.00        100%           0.25           3      12%
     2   141      4  1.25s     16%     1.50         75%           0.25           3      12%
    *4   200      8  2.50s      8%     1.60         40%           0.25           3      12%
* More than the 2 available, so the workers took turns.

Projection, not measured; it leaves out memory bandwidth and traffic between cores
  cpus  size  tiles   load  set-up  recovery   work     span     projected  measured  miss
     1   100      2  1.0ms   2.0ms     3.0ms  4.00s  500.0ms          1.00      1.00   +0%
     2   141      4  1.0ms   2.0ms     3.0ms  4.00s  500.0ms          2.00      1.50  -25%
     4   200      8  1.0ms   2.0ms     3.0ms  4.00s  500.0ms  3.00 to 4.00         -     -
`
	if got := sample().String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
