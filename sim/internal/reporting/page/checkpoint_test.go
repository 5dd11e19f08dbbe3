package page

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
)

// savedSample is a movie as checkpoints of version 1 hold it: the value 1 at 0 and 1 ns, and 2 at 2 ns.
const savedSample = "03000000 01" +
	"0000000000000000 00 000000000000f03f" +
	"0100000000000000 01" +
	"0200000000000000 00 0000000000000040"

func TestASavedMovieKeepsItsFormat(t *testing.T) {
	empty := func() *Movie {
		return &Movie{Size: []int{1}, Stride: []int{1}, Schedule: Schedule{Step: 1, Frames: 10}}
	}
	sample, _ := hex.DecodeString(strings.ReplaceAll(savedSample, " ", ""))
	m := empty()
	m.Add(0, []float64{1})
	m.Add(2, []float64{2})
	var saved bytes.Buffer
	if err := m.Save(&saved); err != nil || !bytes.Equal(saved.Bytes(), sample) {
		t.Errorf("got %x and %v, want %x", saved.Bytes(), err, sample)
	}

	m = empty()
	err := m.Restore(bytes.NewReader(sample))
	if got, want := fmt.Sprint(m.times, m.frames, m.Changes(), err), "[0s 1ns 2ns] [[1] [1] [2]] true <nil>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for n := range sample {
		if empty().Restore(bytes.NewReader(sample[:n])) == nil {
			t.Errorf("the first %d bytes were taken for a whole movie", n)
		}
	}
}
