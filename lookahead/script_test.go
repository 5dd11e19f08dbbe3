package lookahead

import "time"

// A script is a process with an output every period, from next on, and optional actions.
type script struct {
	next               Instant
	period             time.Duration
	output, transition func(at Instant) error
}

func every(period time.Duration) *script { return &script{period: period} }
func onceAt(t time.Duration) *script     { return &script{next: Instant{Time: t}, period: Forever} }
func passive() *script                   { return &script{next: Never()} }

func (s *script) Next() Instant { return s.next }

func (s *script) Output(at Instant) error {
	s.next = at.After(s.period)
	if s.output == nil {
		return nil
	}
	return s.output(at)
}

func (s *script) Transition(at Instant) error {
	if s.transition == nil {
		return nil
	}
	return s.transition(at)
}

// do makes an action that cannot fail.
func do(action func(at Instant)) func(Instant) error {
	return func(at Instant) error {
		action(at)
		return nil
	}
}

func sending(c *Channel[int]) func(Instant) error {
	return do(func(Instant) { c.Compose() })
}
