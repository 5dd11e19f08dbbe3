// Package loading checks the functions by which sweeps and scaling studies get their models.
package loading

import (
	"errors"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/running/guard"
	"github.com/celldevs/celldevs/sim/internal/running/handle"
)

// A Loader reads a model with further options.
type Loader = func(...sim.LoadOption) (*sim.Model, error)

// Checked returns a loader that gives either a usable model or an error, and does not panic.
func Checked(load Loader) Loader {
	return func(options ...sim.LoadOption) (m *sim.Model, err error) {
		if load == nil {
			return nil, errors.New("got nil, want a function that loads the model")
		}
		if err := guard.Call(func() (err error) {
			m, err = load(options...)
			return err
		}); err != nil {
			return nil, err
		}
		return m, (*handle.Model)(m).Usable()
	}
}
