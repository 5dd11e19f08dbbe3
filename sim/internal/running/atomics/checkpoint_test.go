package atomics

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

// version1 holds one mixer after 3 transitions, the last at 7ns, that is due at 9ns.
const version1 = "01000000" + "01000000" + "0300000000000000" + "0700000000000000" +
	"0900000000000000" + "0000000000000000" + "0700000000000000" + "0700000000000000" + "00000000" +
	"10000000" + "2a00000000000000" + "0000000000000000"

func oneMixer(t *testing.T) trial {
	return newTrial(t, &model.Model{Components: []model.Component{
		component(t, "m", &devs.Atomic{New: func(*devs.Step) devs.Model { return &mixer{} }}),
	}}, 1)
}

func TestStoredVersion(t *testing.T) {
	data, _ := hex.DecodeString(version1)
	r := oneMixer(t)
	if err := r.Restore(bytes.NewReader(data)); err != nil {
		t.Fatal(err)
	}
	if hash, next := r.State(0, 0).(*mixer).hash, r.groups[0].Next(); hash != 42 || next.Time != 9 || r.Transitions() != 3 || r.End() != 7 {
		t.Errorf("got hash %d, next %v, %d transitions and end %v", hash, next, r.Transitions(), r.End())
	}
	var again bytes.Buffer
	if err := r.Save(&again); err != nil || !bytes.Equal(again.Bytes(), data) {
		t.Errorf("got %x, %v, want %x", again.Bytes(), err, data)
	}
}

func TestDamagedCheckpointIsRefused(t *testing.T) {
	data, _ := hex.DecodeString(version1)
	for size := range len(data) {
		if oneMixer(t).Restore(bytes.NewReader(data[:size])) == nil {
			t.Errorf("the first %d bytes were accepted", size)
		}
	}
	for offset, want := range map[int]string{0: "got version 129", 4: "got 129 of them", 31: "no run leaves", 32: "no run leaves", 63: "EOF"} {
		damaged := bytes.Clone(data)
		damaged[offset] |= 0x80
		if err := oneMixer(t).Restore(bytes.NewReader(damaged)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("byte %d: got %v, want %q", offset, err, want)
		}
	}
}

func TestModelThatCannotBeSavedIsNamed(t *testing.T) {
	r := newTrial(t, &model.Model{Components: []model.Component{
		component(t, "plain", &devs.Atomic{New: func(*devs.Step) devs.Model { return struct{ devs.Model }{&mixer{}} }}),
	}}, 1)
	if err := r.CanSave(); err == nil || !strings.HasPrefix(err.Error(), "plain cannot be saved") {
		t.Errorf("got %v", err)
	}
}
