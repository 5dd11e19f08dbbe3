// Package step is what passes between an atomic model and its simulator during one call.
// Package devs shows it to models, and package atomics fills and empties it.
package step

import (
	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/rules/random"
)

// A Handle hides a Call from models, whose devs.Step has this type's layout and none of its methods.
type Handle struct{ call Call }

// Call returns what h hides.
func (h *Handle) Call() *Call { return &h.call }

// A Stage is the function of a model that is running.
type Stage uint8

const (
	Start Stage = iota
	Output
	Transition
	// Decision is the confluent transition of a model under conflict management, which may send.
	Decision
)

// A Call holds the arguments and effects of one call.
type Call struct {
	At    lookahead.Instant
	Stage Stage
	Ports *Ports
	// Bag holds the inputs, Sent the outputs, and Posted what the model sends to itself.
	Bag, Sent, Posted []Message
	Err               error

	// Seed, Component and Member say whose draws these are, and Draws counts those of this call.
	Seed              random.Key
	Component, Member int32
	Draws             uint32
}

// NextKey returns the key of the call's next draw.
func (f *Call) NextKey() random.Key {
	ordinal := uint64(f.Stage)<<32 | uint64(f.Draws)
	f.Draws++
	return f.Seed.With(uint64(f.Component)).With(uint64(f.At.Time)).With(uint64(f.At.Round)).With(ordinal).With(uint64(f.Member))
}

// Fail keeps the first error of the call.
func (f *Call) Fail(err error) {
	if f.Err == nil {
		f.Err = err
	}
}

// A Message is a value on a port. Numbers and tuples travel in Number, which needs no
// allocation, and values of all other types in Boxed.
type Message struct {
	Port   int32
	Rank   order.BagRank
	Number rules.Value
	Boxed  any
}
