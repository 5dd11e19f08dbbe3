package validation

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"testing"
	"testing/fstest"
	"time"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/sim"
)

const upstroke = -30 // mV

// frontSpeed is exact while the gate stays open, for then the membrane current is a cubic in v.
func frontSpeed(diffusion float64) float64 {
	const tauIn, tauOut = 0.3, 6
	root := math.Sqrt(1 - 4*tauIn/tauOut)
	threshold, excited := (1-root)/2, (1+root)/2
	return math.Sqrt(diffusion/(2*tauIn)) * (excited - 2*threshold)
}

// measuredSpeed times a front between 5 and 10 mm along a strand of the model, one cell wide.
func measuredSpeed(t *testing.T, dx float64, p parameters) float64 {
	t.Helper()
	source, err := models.FS.ReadFile("tissue.ma")
	if err != nil {
		t.Fatal(err)
	}
	source = bytes.Replace(source, []byte("dim : (size, size,"), fmt.Appendf(nil, "dim : (size, %d,", int(15/dx)), 1)
	source = bytes.Replace(source, []byte("min(size, truncUpper(1 / dx))"), []byte("truncUpper(1 / dx)"), 1)
	p["size"], p["dx"], p["scar"], p["s2"] = 1, dx, 0, 0
	m, err := sim.Load("strand.ma", append(loadOptions(p), sim.FromFS(fstest.MapFS{"strand.ma": {Data: source}}))...)
	if err != nil {
		t.Fatal(err)
	}
	var near, far trace
	run(t, m, 60*time.Millisecond, near.of(0, int(5/dx), 0), far.of(0, int(10/dx), 0))
	return float64(int(10/dx)-int(5/dx)) * dx / (far.rises(upstroke)[0] - near.rises(upstroke)[0])
}

func TestTissueSpeedGrowsAsTheRootOfDiffusion(t *testing.T) {
	for _, diffusion := range []float64{0.05, 0.1, 0.2} {
		want := frontSpeed(diffusion)
		got := measuredSpeed(t, 0.0625, parameters{"diffusion": diffusion, "dt": 0.005, "tauClose": 1e9})
		wantNear(t, fmt.Sprint("the speed with an open gate at D = ", diffusion), got, want, want/100)
	}
	slow := measuredSpeed(t, 0.0625, parameters{"diffusion": 0.05})
	fast := measuredSpeed(t, 0.0625, parameters{"diffusion": 0.2})
	wantNear(t, "the gain in speed from four times the diffusion", fast/slow, 2, 0.04)
}

func TestTissueSpeedConvergesAsTheStepShrinks(t *testing.T) {
	want, last := frontSpeed(0.1), math.Inf(1)
	for dx, dt := 0.25, 0.1; dx > 0.05; dx, dt = dx/2, dt/4 {
		miss := math.Abs(measuredSpeed(t, dx, parameters{"dt": dt, "tauClose": 1e9})/want - 1)
		t.Logf("dx %v, dt %v: off by %.2f%%", dx, dt, 100*miss)
		if !(miss < min(last/3, 0.1)) {
			t.Errorf("dx %v, dt %v: got a speed that is off by %v, after %v", dx, dt, miss, last)
		}
		last = miss
	}
}

func TestS2StartsALastingSpiral(t *testing.T) {
	const size, until = 100, 700 * time.Millisecond
	around, recorders := make([]trace, 16), make([]sim.Recorder, 16)
	for i := range around {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(around)))
		recorders[i] = around[i].of(int(size*(0.5+0.45*sin)), int(size*(0.5+0.45*cos)), 0)
	}
	run(t, load(t, "tissue", parameters{"size": size, "scar": 0}), until, recorders...)
	// The phases of cells on a circle add up to one turn. Those of a focus or a plane wave add up to none.
	var last []float64
	var period float64
	for i, cell := range around {
		beats := cell.rises(upstroke)
		if len(beats) < 6 || beats[len(beats)-1] < 600 {
			t.Fatalf("cell %d of the circle: got beats at %v, want them to go on", i, beats)
		}
		last, period = append(last, beats[len(beats)-1]), beats[len(beats)-1]-beats[len(beats)-2]
	}
	turns := 0.0
	for i := range last {
		turns += math.Remainder(last[(i+1)%len(last)]-last[i], period) / period
	}
	wantNear(t, "turns of the phase round the middle", math.Abs(turns), 1, 0.1)
}

func TestTissueBeatsOnceForEachS1AndRecovers(t *testing.T) {
	var far trace
	m := load(t, "tissue", parameters{"size": 20, "s2": 0, "beats": 2, "period": 250.03})
	result := run(t, m, 10*time.Second, far.of(19, 19, 0))
	beats := far.rises(upstroke)
	if len(beats) != 2 {
		t.Fatalf("got beats at %v, want two", beats)
	}
	wantNear(t, "the time between beats", beats[1]-beats[0], 250, 0.2)
	// The gate recovers long after the potential has stopped changing.
	wantWithin(t, "the gate", grid(t, result, "h").Values(), 1-2e-6, 1)
	if result.Stats.End > time.Second {
		t.Errorf("got events until %v, want the cells asleep at rest", result.Stats.End)
	}
}

func TestASlabCarriesAPlaneWaveAsASheetDoes(t *testing.T) {
	p := parameters{"size": 24, "dt": 0.05, "s2": 0}
	sheet := grid(t, run(t, load(t, "tissue", p), 12*time.Millisecond), "")
	p["layers"] = 3
	slab := grid(t, run(t, load(t, "tissue", p), 12*time.Millisecond), "")
	for layer := range 3 {
		for column := range 24 {
			if got, want := slab.At(20, column, layer), sheet.At(20, column, 0); !(math.Abs(got-want) < 1e-5) {
				t.Fatalf("column %d of layer %d: got %v, want %v", column, layer, got, want)
			}
		}
	}
}

func TestAWaveCrossesTheLayersOfASlabAsItDoesTheColumns(t *testing.T) {
	const size = 12
	m := loadEdited(t, "tissue", "stimulus : 0", []string{"stimulus : 0 20 (0,0,0)..(3,3,3)"},
		parameters{"size": size, "layers": size, "s2": 0, "scar": 0}, nil)
	var along, through trace
	run(t, m, 30*time.Millisecond, along.of(0, size-1, 0), through.of(0, 0, size-1))
	wantNear(t, "the arrival in the last layer", through.rises(upstroke)[0], along.rises(upstroke)[0], 1e-9)
}

func TestTissueIsStableOnAnyMesh(t *testing.T) {
	for _, p := range []parameters{{"dt": 5}, {"dx": 0.03}, {"diffusion": 3, "layers": 4}, {"dx": 2, "dt": 5}} {
		p["size"], p["scar"], p["s2"] = 40, 0, 3
		run(t, load(t, "tissue", p), 6*time.Millisecond, sim.WatchFrames(sim.Sampling{Every: time.Millisecond}, func(f sim.Frame) error {
			wantWithin(t, fmt.Sprint(p), f.Grids[0].Values(), -80, 20)
			return nil
		}))
	}
}

func TestAScarFromAPictureBlocksTheWaveAndDrainsNothing(t *testing.T) {
	const size, wall = 30, 15
	mask := image.NewGray(image.Rect(0, 0, size, size))
	for i := range size * size {
		if i%size != wall {
			mask.SetGray(i%size, i/size, color.Gray{Y: 255})
		}
	}
	var file bytes.Buffer
	if err := png.Encode(&file, mask); err != nil {
		t.Fatal(err)
	}
	scarred := loadEdited(t, "tissue", "initial : $scarred", []string{"initial : $scarred mask.png 1 0"},
		parameters{"size": size, "s2": 0}, fstest.MapFS{"mask.png": {Data: file.Bytes()}})
	got := grid(t, run(t, scarred, 40*time.Millisecond), "")
	// The scar is to the tissue before it what the border is to a smaller sheet.
	want := grid(t, run(t, load(t, "tissue", parameters{"size": wall, "s2": 0, "scar": 0}), 40*time.Millisecond), "")
	wantNear(t, "before the scar", got.At(7, wall-1, 0), want.At(7, wall-1, 0), 1e-6)
	if in, behind := got.At(7, wall, 0), got.At(7, wall+1, 0); !math.IsNaN(in) || behind != -80 || want.At(7, wall-1, 0) < upstroke {
		t.Errorf("got %v in the scar and %v behind it, want undefined and rest after a beat", in, behind)
	}
}

// The scar is so large that both S1 and S2 fall on it.
func TestNoStimulusExcitesTheScar(t *testing.T) {
	const size, radius = 20, 0.7 * 20
	m := load(t, "tissue", parameters{"size": size, "scar": radius / size, "s2": 2, "beats": 2, "period": 3})
	var activation sim.Grid
	run(t, m, 8*time.Millisecond, sim.WatchActivation(sim.Quantity{}, upstroke, func(g sim.Grid) error {
		activation = g
		return nil
	}))
	for row := range size {
		for column := range size {
			scarred := math.Hypot(float64(row)+0.5-0.25*size, float64(column)+0.5-0.7*size) < radius
			activated := !math.IsNaN(activation.At(row, column, 0))
			if scarred && activated || !scarred && column == 0 && !activated {
				t.Errorf("cell (%d,%d): scar is %v, and activated is %v", row, column, scarred, activated)
			}
		}
	}
}
