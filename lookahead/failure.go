package lookahead

import (
	"cmp"
	"errors"
	"fmt"
)

// Ranked is an error that knows its order among the failures of one instant. Run returns the
// one of least rank; any other error has rank 0, and a tie goes to the process added first.
type Ranked interface {
	error
	Rank() int64
}

func rank(err error) int64 {
	if r, ok := errors.AsType[Ranked](err); ok {
		return r.Rank()
	}
	return 0
}

// fail freezes the process. What a failing Output composed is dropped, and its promises will rise
// just far enough for the others to finish the instant.
func (n *Node) fail(err error) {
	n.failure = err
	n.phase, n.next = finished, Never()
	for _, l := range n.out {
		l.open = false
		l.own = n.at.After(0)
	}
	n.net.halt.Store(true)
}

// firstFailed returns the process whose failure a sequential run would report, or nil.
func (net *Network) firstFailed() (first *Node) {
	for _, n := range net.nodes {
		if n.failure == nil {
			continue
		}
		if first == nil || cmp.Or(n.at.Compare(first.at), cmp.Compare(rank(n.failure), rank(first.failure))) < 0 {
			first = n
		}
	}
	return first
}

type panicError struct {
	process string
	at      Instant
	cause   error
	stack   []byte
}

func (e *panicError) Error() string {
	return fmt.Sprintf("%s panicked at %s: %v", e.process, describe(e.at), e.cause)
}

func (e *panicError) Unwrap() error { return e.cause }

// Format adds the stack for %+v. Error leaves it out, because it differs from run to run.
func (e *panicError) Format(f fmt.State, verb rune) {
	fmt.Fprintf(f, fmt.FormatString(f, verb), e.Error())
	if verb == 'v' && f.Flag('+') {
		fmt.Fprintf(f, "\n%s", e.stack)
	}
}

func describe(i Instant) string {
	switch {
	case i.Time == Forever:
		return "the end of time"
	case i.Round == 0:
		return i.Time.String()
	}
	return fmt.Sprintf("%v, round %d", i.Time, i.Round)
}
