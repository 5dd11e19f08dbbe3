package vm

import (
	"time"

	"github.com/celldevs/celldevs/internal/vm/isa"

	"github.com/celldevs/celldevs/internal/source"
	"github.com/celldevs/celldevs/internal/vm/draw"
)

// This file holds what a Caller can see and do while a program waits for it.

// A Host is the tile around a Machine.
type Host interface {
	// Notice takes a fault or a warning for some lanes of the running batch.
	Notice(n Notice)
	// Send takes the fields of a value, valid during the call, for the port with that index in the scope's sends.
	Send(lane, port int, fields []float64, pos source.Position)
	// Coordinates returns those of a lane's cell, valid until the next call.
	Coordinates(lane int) []int
}

// A Notice is a fault or a warning that some lanes have met.
type Notice struct {
	Lanes uint64
	Fatal bool
	Kind  NoticeKind
	Pos   source.Position
	// Cause says what happened in a lane. It is valid only while the Host holds the notice.
	Cause func(lane int) string
}

// A NoticeKind tells apart the notices that are not Fatal.
type NoticeKind uint8

const (
	// Warning is something that may be a mistake.
	Warning NoticeKind = iota
	// Retraction says that the Warning with the same cause is groundless, in every cell and at any time.
	Retraction
	// Loss says that arithmetic may have made a number undefined, or made it overflow. The cause is "" where it has not.
	Loss
)

// Host returns the tile around the machine.
func (m *Machine) Host() Host { return m.host }

// Now returns the time that SetInstant set.
func (m *Machine) Now() time.Duration { return m.now }

// Key returns the key from which the draws of the present instant derive.
func (m *Machine) Key() draw.Key { return m.instant }

// Uniforms returns the inputs that all cells of the batch share.
func (m *Machine) Uniforms() []float64 { return m.uniforms }

// Masks returns the masks of the programs.
func (m *Machine) Masks() []uint64 { return m.state.Masks }

// Index returns that of a lane's cell in a plane.
func (m *Machine) Index(lane int) int {
	return int(m.state.Strips[lane>>3&7])*StripCells + lane&7
}

// Read returns one lane of a scalar, a column or a plane of numbers.
func (m *Machine) Read(x isa.Operand, lane int) float64 {
	switch x.Kind {
	case isa.Column:
		return m.state.Memory[x.Offset+lane]
	case isa.Plane:
		return m.state.Memory[x.Offset+m.Index(lane)]
	}
	return m.state.Memory[x.Offset]
}

// Column returns the memory of an operand that is a column.
func (m *Machine) Column(x isa.Operand) *Column { return (*Column)(m.state.Memory[x.Offset:]) }

// Scratch returns room for n numbers, which the next call reuses.
func (m *Machine) Scratch(n int) []float64 {
	if len(m.scratch) < n {
		m.scratch = make([]float64, n)
	}
	return m.scratch[:n]
}
