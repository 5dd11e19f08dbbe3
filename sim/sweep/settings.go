package sweep

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// settings are all that a record depends on besides its run's parameters and seed.
type settings struct {
	Model    string `json:"model"`
	Until    string `json:"until"`
	Events   string `json:"events"`
	Quantity string `json:"quantity"`
	// Arithmetic and Tolerance came with version 2. They are empty where the run is as version 1 had it.
	Arithmetic string `json:"arithmetic,omitempty"`
	Tolerance  string `json:"tolerance,omitempty"`
}

func settingsOf(m *load.Model, p *Plan) settings {
	s := settings{Model: m.Fingerprint(), Until: "the model's own", Quantity: strings.ToLower(p.Quantity.Space + "." + p.Quantity.Name)}
	if p.Run.Until != nil {
		s.Until = p.Run.Until.String()
	}
	if len(p.Run.Events) > 0 {
		sum := sha256.New()
		for _, e := range p.Run.Events {
			fmt.Fprintln(sum, int64(e.Time), strings.ToLower(e.Port), e.Value.Len(), e.Value.Float())
			for i := 1; i < e.Value.Len(); i++ {
				fmt.Fprintln(sum, e.Value.At(i))
			}
		}
		s.Events = fmt.Sprintf("%x", sum.Sum(nil))
	}
	if slices.ContainsFunc(m.Checked().Components, func(c model.Component) bool { return c.Space != nil && c.Space.Arithmetic == rules.Exact }) {
		s.Arithmetic = "exact"
	}
	if tolerance := engine.DescribeTolerance(m.Checked(), p.Run.Tolerance); tolerance != usualTolerance || p.Run.Tolerance != nil {
		s.Tolerance = tolerance
	}
	return s
}

var usualTolerance = fmt.Sprint(lattice.DefaultTolerance)

// version returns the earliest that can say these settings, so that a folder of that version stays one.
func (s settings) version() int {
	if s.Arithmetic == "" && s.Tolerance == "" {
		return 1
	}
	return 2
}

// difference names the first way in which these settings are not those wanted, or is "".
func (s settings) difference(wanted settings) string {
	switch {
	case s.Model != wanted.Model:
		return "another model, other data files or other quantizers"
	case s.Until != wanted.Until:
		return fmt.Sprintf("another stop time (%s, not %s)", s.Until, wanted.Until)
	case s.Events != wanted.Events:
		return "other events"
	case s.Quantity != wanted.Quantity:
		return "another choice of port or space"
	case s.Arithmetic != wanted.Arithmetic:
		return "the arithmetic of another release than the rest of its folder"
	case s.Tolerance != wanted.Tolerance:
		return fmt.Sprintf("another tolerance (%s, not %s)", cmp.Or(s.Tolerance, "the default"), cmp.Or(wanted.Tolerance, "the default"))
	}
	return ""
}
