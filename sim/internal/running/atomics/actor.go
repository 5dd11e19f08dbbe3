package atomics

import (
	"errors"
	"fmt"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/step"
)

// An actor is one atomic model in one run.
type actor struct {
	state  devs.Model
	atomic *model.Atomic
	group  *group
	// contest is nil unless the actor is under conflict management.
	contest *contest
	clock

	id          actorID
	component   model.ComponentID
	member      int32
	firstOutlet int32
	// slot is its index in the agenda.
	slot int32
	// ticket identifies its entry in the contest; a new one voids the old.
	ticket uint32
	// Its bag is a list through the group's deliveries, whose indices count from 1.
	firstInput, lastInput int32
	// fired says that it has sent its output in this round.
	fired  bool
	closed bool
}

// A clock is what the simulator knows of an actor's state. Checkpoints hold it as it is.
type clock struct {
	Due lookahead.Instant
	// Since is when the time advance began.
	Since time.Duration
	// Silent is the time before which a send would break the lookahead.
	Silent time.Duration
	// Widest is the length of the longest tuple that the actor may send to a cell.
	Widest int32
}

// promise returns the lookahead of the actor's links.
func (a *actor) promise() time.Duration {
	if a.atomic.Definition.ManageConflicts {
		if _, decides := a.state.(devs.Confluent); decides {
			return 0 // it may send in any round of the time when it is due
		}
	}
	return a.atomic.Definition.Lookahead
}

// firstChance returns the first instant of a time in which the actor can fire.
func (a *actor) firstChance(t time.Duration) lookahead.Instant {
	if a.atomic.Definition.ManageConflicts {
		return nextTurn(lookahead.Instant{Time: t})
	}
	return lookahead.Instant{Time: t}
}

// A caller calls the functions of actors, and keeps the failure of least rank.
type caller struct {
	models  *Models
	handle  step.Handle
	failure *Failure
}

// enter prepares the call for a call.
func (c *caller) enter(a *actor, at lookahead.Instant, stage step.Stage) (*devs.Step, *step.Call) {
	f := c.handle.Call()
	f.At = at
	f.Stage = stage
	f.Ports = &a.atomic.Ports
	f.Seed = c.models.seed
	f.Component = int32(a.component)
	f.Member = a.member
	f.Draws = 0
	f.Bag = f.Bag[:0]
	f.Sent = f.Sent[:0]
	f.Posted = f.Posted[:0]
	return (*devs.Step)(&c.handle), f
}

// leave must be deferred around every call.
func (c *caller) leave(a *actor) {
	f := c.handle.Call()
	if cause := recover(); cause != nil {
		f.Fail(guard.Describe(cause))
	}
	if f.Err != nil {
		c.fail(a, f.At, f.Err)
		f.Err = nil
	}
}

func (c *caller) fail(a *actor, at lookahead.Instant, cause error) {
	if c.failure == nil || a.id < c.failure.actor {
		c.failure = &Failure{Model: c.models.name(a), At: at, Cause: cause, actor: a.id, component: a.component}
	}
}

func (c *caller) start(a *actor) {
	defer c.leave(a)
	s, f := c.enter(a, lookahead.Instant{}, step.Start)
	definition := &a.atomic.Definition
	a.state = definition.New(s)
	if a.state == nil {
		f.Fail(errors.New("got nil from New, want a model"))
		return
	}
	if _, phased := a.state.(devs.Phased); definition.ManageConflicts && !phased {
		f.Fail(fmt.Errorf("conflict management needs a method Phase() int, which %T lacks", a.state))
	}
	a.Widest = int32(definition.TupleWidth)
	a.Due = a.firstChance(timeAdvance(a, f))
}

func timeAdvance(a *actor, f *step.Call) time.Duration {
	advance := a.state.TimeAdvance()
	if advance < 0 {
		f.Fail(fmt.Errorf("got a time advance of %v, want 0 or more", advance))
		return lookahead.Forever
	}
	return advance
}

// output calls the output function, and leaves its values in the call.
func (c *caller) output(a *actor, at lookahead.Instant) {
	defer c.leave(a)
	s, _ := c.enter(a, at, step.Output)
	a.state.Output(s)
}

// transition makes the transition that the round calls for, with the bag in the call.
// It reports whether a new time advance begins, and its length.
func (c *caller) transition(a *actor) (advance time.Duration, restarts bool) {
	defer c.leave(a)
	s, f := (*devs.Step)(&c.handle), c.handle.Call()
	switch {
	case len(f.Bag) == 0:
		a.state.Internal(s)
	case a.fired:
		// A managed model that fired has no decision left to make.
		if own, ok := a.state.(devs.Confluent); ok && a.contest == nil {
			own.Confluent(s)
		} else {
			a.state.Internal(s)
			a.state.External(s, 0)
		}
	case a.contest == nil:
		a.state.External(s, f.At.Time-a.Since)
	default:
		phased := a.state.(devs.Phased)
		before := phased.Phase()
		if own, ok := a.state.(devs.Confluent); ok && a.Due.Time == f.At.Time {
			f.Stage = step.Decision
			own.Confluent(s)
		} else {
			a.state.External(s, f.At.Time-a.Since)
		}
		if len(f.Sent) == 0 && phased.Phase() == before {
			return 0, false
		}
	}
	return timeAdvance(a, f), true
}

// checkSent fails an actor whose values break what it declared, and reports whether they may leave.
func (c *caller) checkSent(a *actor, at lookahead.Instant, sent []step.Message) bool {
	definition := &a.atomic.Definition
	for i := range sent {
		m := &sent[i]
		var cause error
		if at.Time < a.Silent {
			cause = fmt.Errorf("sent on port %s %v after a transition, but declared a lookahead of %v",
				a.atomic.Outputs[m.Port], at.Time-a.Since, definition.Lookahead)
		} else if m.Number.Len() > int(a.Widest) && c.models.outlets[a.firstOutlet+m.Port].reachesCell {
			cause = fmt.Errorf("sent a tuple of %d to a cell on port %s, but declared a TupleWidth of %d",
				m.Number.Len(), a.atomic.Outputs[m.Port], definition.TupleWidth)
		}
		if cause != nil {
			c.fail(a, at, cause)
			return false
		}
	}
	return true
}
