package devs

import (
	"fmt"
	"iter"
	"reflect"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/running/step"
)

// A Port is an [Input] or an [Output] of any type.
type Port interface {
	// Describe returns the port's name, the type of its values, and its direction.
	Describe() (name string, values reflect.Type, input bool)
}

// An Input is the name of a port that receives values of type T.
type Input[T any] string

// An Output is the name of a port that sends values of type T.
type Output[T any] string

// Describe implements [Port].
func (p Input[T]) Describe() (name string, values reflect.Type, input bool) {
	return string(p), reflect.TypeFor[T](), true
}

// Describe implements [Port].
func (p Output[T]) Describe() (name string, values reflect.Type, input bool) {
	return string(p), reflect.TypeFor[T](), false
}

// Bag returns the values that have just arrived on p. They come in the order in which their
// senders were declared, then by the sender's port, then as sent.
func (p Input[T]) Bag(s *Step) iter.Seq[T] {
	return func(yield func(T) bool) {
		f := s.call()
		port := find[T](f, &f.Ports.Inputs, string(p))
		for i := range f.Bag {
			if m := &f.Bag[i]; m.Port == port && !yield(unpack[T](m)) {
				return
			}
		}
	}
}

// Post sends v from a transition to the model's own port p, where it arrives in the next round.
func (p Input[T]) Post(s *Step, v T) {
	f := s.call()
	if f.Stage != step.Transition && f.Stage != step.Decision {
		f.Fail(fmt.Errorf("posted to port %s outside a transition", string(p)))
	} else if port := find[T](f, &f.Ports.Inputs, string(p)); port >= 0 {
		f.Posted = append(f.Posted, pack(port, v))
	}
}

// Send sends v along every link of p. Only a model's Output may call it, or under
// conflict management its confluent transition, whose values leave in the next round.
func (p Output[T]) Send(s *Step, v T) {
	f := s.call()
	if f.Stage != step.Output && f.Stage != step.Decision {
		f.Fail(fmt.Errorf("sent on port %s outside Output; to answer at once, take a time advance of 0", string(p)))
	} else if port := find[T](f, &f.Ports.Outputs, string(p)); port >= 0 {
		f.Sent = append(f.Sent, pack(port, v))
	}
}

// find returns the index of a declared port, or fails and returns -1.
func find[T any](f *step.Call, ports *step.PortList, name string) int32 {
	port := ports.Find(name)
	switch used := reflect.TypeFor[T](); {
	case port < 0:
		f.Fail(fmt.Errorf("used port %s, which is not among its Ports", name))
	case ports.Types[port] != used:
		f.Fail(fmt.Errorf("port %s: got type %v, want %v as in its Ports", name, used, ports.Types[port]))
		return -1
	}
	return port
}

func pack[T any](port int32, v T) step.Message {
	switch number := any(&v).(type) {
	case *float64:
		return step.Message{Port: port, Number: rules.Number(*number)}
	case *rules.Value:
		return step.Message{Port: port, Number: *number}
	}
	return step.Message{Port: port, Boxed: v}
}

func unpack[T any](m *step.Message) (v T) {
	switch number := any(&v).(type) {
	case *float64:
		*number = m.Number.Float()
	case *rules.Value:
		*number = m.Number
	default:
		v, _ = m.Boxed.(T) // fails only for a nil interface, which is the zero T
	}
	return v
}
