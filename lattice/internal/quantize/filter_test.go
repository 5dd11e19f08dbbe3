package quantize

import (
	"fmt"
	"slices"
	"testing"

	"github.com/celldevs/celldevs/internal/vm"
	"github.com/celldevs/celldevs/lattice/internal/bitmap"
	"github.com/celldevs/celldevs/lattice/internal/pending"
	"github.com/celldevs/celldevs/lattice/internal/plane"
	"github.com/celldevs/celldevs/lattice/internal/plane/planetest"
)

const length = 256

var layout = plane.Layout{Ports: 2, Fields: 2}

func TestACellReadsEveryValueAndItsNeighboursOnlyThoseThatPass(t *testing.T) {
	planes := planetest.New(layout, length, false, vm.Own)
	_, waker := planetest.Writer(planes, length, nil, false)
	// Port 1 sends its even values. Port 0 has own values and no quantizer, as under a combined delay.
	even := func(batch *bitmap.Batch, lanes uint64) (sent uint64) {
		for lane := range planetest.Each(lanes) {
			sent |= uint64(1-int(planes.Own[2].At(batch.Index(lane)))%2) << lane
		}
		return sent
	}
	due := &pending.NewQueue(layout, planetest.Kernels(), nil).Due
	var word bitmap.Batch
	word.SetWord(1)
	*due.AddBatch(2, &word, 0b111) = vm.Column{10, 11, 12}
	*due.AddBatch(3, &word, 0b111) = vm.Column{20, 21, 22}
	for _, v := range []struct{ port, index, x int }{{1, 130, 3}, {1, 131, 4}, {0, 200, 5}} {
		due.AddCell(2*v.port, v.index, float64(v.x))
		due.AddCell(2*v.port+1, v.index, float64(-v.x))
	}
	NewFilter(planes, waker, []Quantizer{nil, even}).Apply(due)

	var sent []string
	due.Each(nil, func(port, index int, fields []float64) { sent = append(sent, fmt.Sprint(port, index, fields)) })
	if want := []string{"1 64 [10 20]", "1 66 [12 22]", "1 131 [4 -4]", "0 200 [5 -5]"}; !slices.Equal(sent, want) {
		t.Errorf("got %q, want %q", sent, want)
	}
	if got := fmt.Sprint(planes.Value(1, 65, true), planes.Value(1, 130, true), planes.Value(0, 200, true)); got != "[11 21] [3 -3] [5 -5]" {
		t.Errorf("got the own values %s, want those that were due, sent or not", got)
	}
	if got, want := planetest.Woken(waker, length), (bitmap.Bitmap{0, 0b111, 0b1100, 0}); !slices.Equal(got, want) {
		t.Errorf("got the woken cells %b, want %b", got, want)
	}
}

func TestThereIsNoFilterWithoutOwnValues(t *testing.T) {
	if NewFilter(planetest.New(layout, length, false), nil, nil) != nil {
		t.Error("got a filter")
	}
}
