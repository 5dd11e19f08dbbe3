// Package msglog writes and reads CD++'s logs, which hold one line for each message.
package msglog

import (
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
)

// A Layout is one release's way to write a line.
type Layout uint8

const (
	// Parallel is the layout of CD++ 4.1:
	//	0 / L / Y / 00:00:00:100:0 / c(0,0)(02) / out /      1.00000 / c(01)
	Parallel Layout = iota
	// Mensaje is the layout of the sequential CD++:
	//	Mensaje Y / 00:00:00:100 / c(0,0)(03) / out /      1.00000 para c(02)
	Mensaje
)

// A kind is the letter of a message.
type kind byte

const (
	input  kind = 'X'
	output kind = 'Y'
)

// appendHead appends a line up to its sender.
func (l Layout) appendHead(dst []byte, k kind, t time.Duration) []byte {
	if l == Mensaje {
		dst = append(append(dst, "Mensaje "...), byte(k))
		dst = notation.AppendShortClock(append(dst, " / "...), t)
	} else {
		dst = append(append(dst, "0 / L / "...), byte(k))
		dst = notation.AppendClock(append(dst, " / "...), t)
	}
	return append(dst, " / "...)
}

func (l Layout) beforeReceiver() string {
	if l == Mensaje {
		return " para "
	}
	return " / "
}

// OutputPort returns the name that a port of a cell has in Y lines.
func OutputPort(s *lattice.Space, p lattice.Port) string {
	switch {
	case p == 0:
		return "out"
	case int(p) < len(s.Ports):
		return "out_" + s.Ports[p]
	}
	return s.Sends[int(p)-len(s.Ports)]
}

// inputPort returns the name that a neighbour port has in X lines.
func inputPort(s *lattice.Space, p lattice.Port) string {
	if p == 0 {
		return "neighborchange"
	}
	return "in_" + s.Ports[p]
}
