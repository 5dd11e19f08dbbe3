package tpn

import (
	"fmt"
	"math"
	"time"

	"github.com/celldevs/celldevs/internal/codec"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/netfile"
)

const (
	firings  devs.Input[*netfile.Transition] = "firings"
	deposits devs.Input[float64]             = "deposits"
	marking  devs.Output[float64]            = "marking"
)

// A notice tells of a change to a place: its marking before, between the two phases of a firing, and after.
type notice struct {
	place                  int32
	before, between, after int64
}

// A Place holds tokens, and reports each change in the next round.
type Place struct {
	thresholds *thresholds
	change     notice
	// untold says that the change has yet to be sent, and started that anything has been.
	untold, started bool

	greatest int64
	// area is the integral of the marking, in token-nanoseconds, up to changed.
	area    float64
	changed time.Duration
}

func definePlace(index int32, tokens int64, watched *thresholds) *devs.Atomic {
	ports := []devs.Port{firings, deposits, marking}
	for _, port := range watched.ports {
		ports = append(ports, port)
	}
	return &devs.Atomic{
		Ports: ports,
		New: func(*devs.Step) devs.Model {
			return &Place{thresholds: watched, change: notice{index, tokens, tokens, tokens}, greatest: tokens}
		},
	}
}

// Tokens returns the marking.
func (p *Place) Tokens() int64 { return p.change.after }

// Greatest returns the greatest marking so far, however briefly it lasted.
func (p *Place) Greatest() int64 { return p.greatest }

// Mean returns the mean marking from time 0 to end, which must not precede the last change.
func (p *Place) Mean(end time.Duration) float64 {
	if end == 0 {
		return float64(p.Tokens())
	}
	return p.areaAt(end) / float64(end)
}

func (p *Place) areaAt(t time.Duration) float64 {
	return p.area + float64(float64(p.Tokens())*float64(t-p.changed))
}

func (p *Place) TimeAdvance() time.Duration {
	if p.untold || !p.started {
		return 0
	}
	return devs.Forever
}

func (p *Place) Output(s *devs.Step) {
	if p.untold {
		for _, port := range p.thresholds.crossed(p.change) {
			port.Send(s, p.change)
		}
	}
	if p.change.after != p.change.before || !p.started {
		marking.Send(s, float64(p.Tokens()))
	}
}

func (p *Place) Internal(*devs.Step) {
	p.untold = false
	p.started = true
}

func (p *Place) External(s *devs.Step, _ time.Duration) {
	p.area = p.areaAt(s.Now())
	p.changed = s.Now()
	c := &p.change
	c.before, c.between = c.after, c.after
	for t := range firings.Bag(s) {
		arcs := t.ArcsOf(c.place)
		c.between -= arcs.Take
		c.after += arcs.Give - arcs.Take
	}
	for x := range deposits.Bag(s) {
		if x < 0 || x != math.Trunc(x) || x > netfile.MaxTokens {
			s.Fail(fmt.Errorf("got %v, want a whole number of tokens to add", rules.Number(x)))
			return
		}
		c.after = min(c.after+int64(x), netfile.MaxTokens+1)
	}
	if c.after > netfile.MaxTokens {
		s.Fail(fmt.Errorf("holds more than %d tokens (the limit on tokens)", int64(netfile.MaxTokens)))
	}
	p.untold = true
	p.greatest = max(p.greatest, c.after)
}

func (p *Place) fields() []any {
	return []any{&p.change.before, &p.change.after, &p.started, &p.greatest, &p.area, &p.changed}
}

func (p *Place) MarshalBinary() ([]byte, error) { return codec.MarshalFixed(p.fields()...) }

func (p *Place) UnmarshalBinary(data []byte) error { return codec.UnmarshalFixed(data, p.fields()...) }
