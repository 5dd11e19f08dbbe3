package devs

import (
	"time"

	"github.com/celldevs/celldevs/rules/random"
	"github.com/celldevs/celldevs/sim/internal/running/step"
)

// A Step is a model's view of the simulator. It is valid only during the call that received it.
type Step step.Handle

func (s *Step) call() *step.Call { return (*step.Handle)(s).Call() }

// Now returns the model time.
func (s *Step) Now() time.Duration { return s.call().At.Time }

// Draw returns a random number from a distribution with the parameters a and b, as far as it has
// any. The number depends only on the run's seed, the component, the instant and how many draws
// this call has made.
func (s *Step) Draw(d random.Distribution, a, b float64) float64 {
	return random.Draw(d, s.Key(), a, b)
}

// Key returns the key that the next Draw would have used, for a model that draws in its own way.
func (s *Step) Key() random.Key { return s.call().NextKey() }

// Fail ends the run, after this call returns, with an error that wraps err and names the model and the time.
func (s *Step) Fail(err error) { s.call().Fail(err) }
