package sweep

import (
	"context"
	"errors"
	"sync"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
)

// load returns the model with some parameters set, in the present edition.
func (p *Plan) load(set ...sim.LoadOption) (*load.Model, error) {
	return load.Call(func() (*load.Model, error) {
		m, err := p.Load(set...)
		return (*load.Model)(m), err
	})
}

// asBegun returns the model in the edition with which the folder's runs were made, so that all of them
// have one text and one arithmetic. A folder that has no run of the model gets the present edition.
func (f *folder) asBegun(ctx context.Context, m *load.Model) (*load.Model, error) {
	tried := map[settings]bool{}
	for run, err := range f.list(ctx) {
		if err != nil {
			return nil, err
		}
		made, ok := f.settingsOf(run)
		if !ok || tried[made] {
			continue
		}
		tried[made] = true
		found, err := m.Find(made.Model, made.version() == 1)
		if err != nil || found.Fingerprint() == made.Model {
			return found, err
		}
	}
	return m, nil
}

// A combination is a value for each axis, and the model that its runs share, with its compiled programs.
type combination struct {
	once  sync.Once
	model *load.Model
	// failure fails each of its runs, and fatal the whole sweep.
	failure, fatal error
}

// loadOnce loads the model for the first of the combination's runs to ask.
func (s *sweep) loadOnce(c *combination, run int) {
	c.once.Do(func() {
		var set []sim.LoadOption
		for i, axis := range s.Axes {
			set = append(set, sim.Set(axis.Name, s.points.value(run, i)))
		}
		c.model, c.failure = s.load(set...)
		if c.failure == nil {
			c.model, c.failure = c.model.In(s.edition)
		}
		// Each combination reads the files anew, and someone may be editing them.
		if plain, err := s.load(); err != nil || plain.Fingerprint() != s.fingerprint {
			c.fatal = errors.Join(errors.New("the model has changed since the sweep began"), err)
		}
	})
}
