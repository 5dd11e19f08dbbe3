package engine

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/checkpoint"
)

// A summary is a checkpoint's first section. Those of the atomic models, of each space and of each recording follow.
type summary struct {
	// At is the time after whose rounds the state was saved.
	At         time.Duration `json:"at_ns"`
	Settings   []setting     `json:"settings"`
	Recordings []string      `json:"recordings"`

	// Version 1 has none of the following.

	// Reached is later than At if nothing more was due, and the simulation went on through empty time.
	Reached    time.Duration `json:"reached_ns"`
	AsVersion1 bool          `json:"as_version_1,omitempty"`
	// Inputs have been sent for later times, and LastInput is the time of the last that has arrived.
	Inputs    []storedEvent `json:"inputs,omitempty"`
	LastInput time.Duration `json:"last_input_ns,omitempty"`
	// Outputs have left the top model, and Options.Output has not had them.
	Outputs []storedEvent `json:"outputs,omitempty"`
}

// longestSummary bounds the memory that a forged file can take.
const longestSummary = 256 << 20

func (s *summary) write(w io.Writer) error {
	text, err := json.Marshal(s)
	if err != nil {
		return err
	}
	if len(text) > longestSummary {
		return fmt.Errorf("got %d MiB of settings and waiting events, want at most %d in a checkpoint", len(text)>>20, longestSummary>>20)
	}
	_, err = w.Write(text)
	return err
}

func readSummary(r *checkpoint.Reader) (summary, error) {
	var s summary
	err := r.Section(func(r io.Reader) error { return json.NewDecoder(io.LimitReader(r, longestSummary)).Decode(&s) })
	s.Reached = max(s.Reached, s.At)
	s.AsVersion1 = s.AsVersion1 || r.Version == 1
	return s, err
}

// A storedEvent has the bits of its numbers, because JSON has no NaN.
type storedEvent struct {
	Time    time.Duration `json:"time_ns"`
	Round   int64         `json:"round,omitempty"`
	Port    int           `json:"port"`
	Bits    []uint64      `json:"bits"`
	IsTuple bool          `json:"tuple,omitempty"`
}

func storeEvent(at lookahead.Instant, port int, v rules.Value) storedEvent {
	e := storedEvent{Time: at.Time, Round: at.Round, Port: port, IsTuple: v.Len() > 0}
	for _, x := range elementsOf(v) {
		e.Bits = append(e.Bits, math.Float64bits(x))
	}
	return e
}

// elementsOf returns those of a tuple, or the number alone.
func elementsOf(v rules.Value) []float64 {
	elements := []float64{v.Float()}
	for i := 1; i < v.Len(); i++ {
		elements = append(elements, v.At(i))
	}
	return elements
}

func (e storedEvent) restore(ports []string) (model.Event, error) {
	if e.Port < 0 || e.Port >= len(ports) || len(e.Bits) == 0 {
		return model.Event{}, errors.New("it holds an event that no run leaves")
	}
	elements := make([]float64, len(e.Bits))
	for i, bits := range e.Bits {
		elements[i] = math.Float64frombits(bits)
	}
	value := rules.Number(elements[0])
	if e.IsTuple {
		value = rules.Tuple(elements...)
	}
	return model.Event{Time: e.Time, Port: e.Port, Value: value}, nil
}
