package compose

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/guard"
	"github.com/celldevs/celldevs/internal/memory"
	"github.com/celldevs/celldevs/internal/order"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
)

// The limits on a space, which are those of model files.
const (
	maxDimensions = 16
	maxCells      = order.MostMembers
	maxNeighbours = 1 << 16
	maxOffset     = 1 << 20
	// maxListed bounds a space whose initial values are held one by one.
	maxListed = 1 << 31
)

// Cells has the fields of sim.Cells, where they are described.
type Cells struct {
	Size          []int
	Neighbourhood [][]int
	Border        lattice.Border
	Ports         []string
	Variables     []string
	Initial       map[string]func(coordinates []int) float64
	Local         func(c *rules.Cell)
	Confluent     func(c *rules.Cell)
	Lookahead     time.Duration
	Rules         string
	Delay         rules.DelayKind
	InputDelay    time.Duration
}

// Space checks the description and returns its space.
func (c Cells) Space(name string, arithmetic rules.Arithmetic) (*lattice.Space, error) {
	switch {
	case c.Border > lattice.NoFlux || c.Delay > rules.Combined:
		return nil, fmt.Errorf("got Border %d and Delay %d, want one of the named kinds for each", c.Border, c.Delay)
	case c.Lookahead < 0 || c.InputDelay < 0:
		return nil, fmt.Errorf("got Lookahead %v and InputDelay %v, want neither below 0", c.Lookahead, c.InputDelay)
	}
	s := &lattice.Space{Name: name, Pos: rules.Position{File: name}, Border: c.Border, DefaultDelay: c.InputDelay}
	s.Scope = rules.Scope{Size: slices.Clone(c.Size), Ports: []string{rules.MainPort}, Delay: c.Delay, Arithmetic: arithmetic}
	for _, fill := range []func(*lattice.Space) error{checkSize, c.fillNeighbourhood, c.fillNames, c.fillFunctions, c.fillInitial} {
		if err := fill(s); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func checkSize(s *lattice.Space) error {
	cells := 1.0
	for _, size := range s.Size {
		cells *= float64(size)
	}
	switch {
	case len(s.Size) == 0 || len(s.Size) > maxDimensions || slices.Min(s.Size) < 1:
		return fmt.Errorf("got Size %v, want 1 to %d sizes of 1 or more", s.Size, maxDimensions)
	case cells > maxCells || slices.Max(s.Size) > math.MaxInt32:
		return fmt.Errorf("got Size %v, want at most %d cells, and %d along a dimension (the limit on cells)", s.Size, int64(maxCells), math.MaxInt32)
	}
	return nil
}

func (c Cells) fillNeighbourhood(s *lattice.Space) error {
	if len(c.Neighbourhood) > maxNeighbours {
		return fmt.Errorf("got %d offsets, want at most %d (the limit on neighbours)", len(c.Neighbourhood), maxNeighbours)
	}
	listed := map[string]bool{}
	for _, offset := range c.Neighbourhood {
		switch {
		case len(offset) != len(s.Size):
			return fmt.Errorf("got the offset %v, want %d indices", offset, len(s.Size))
		case slices.Min(offset) < -maxOffset || slices.Max(offset) > maxOffset:
			return fmt.Errorf("got the offset %v, want one within %d (the limit on offsets)", offset, maxOffset)
		case listed[fmt.Sprint(offset)]:
			return fmt.Errorf("the offset %v is listed twice", offset)
		}
		listed[fmt.Sprint(offset)] = true
		s.Neighbourhood = append(s.Neighbourhood, slices.Clone(offset))
	}
	if self := fmt.Sprint(make([]int, len(s.Size))); !listed[self] {
		return fmt.Errorf("the Neighbourhood lacks the cell itself, want %s in it", self)
	}
	return nil
}

func (c Cells) fillNames(s *lattice.Space) error {
	taken := map[string]bool{rules.MainPort: true, "": true}
	for i, written := range slices.Concat(c.Ports, c.Variables) {
		name := strings.ToLower(written)
		if taken[name] {
			return fmt.Errorf("got a port or a variable named %q, want a name of its own for each, other than %q", written, rules.MainPort)
		}
		taken[name] = true
		if i < len(c.Ports) {
			s.Ports = append(s.Ports, name)
		} else {
			s.Variables = append(s.Variables, name)
		}
	}
	return nil
}

func (c Cells) fillFunctions(s *lattice.Space) error {
	switch {
	case (c.Local == nil) == (c.Rules == ""):
		return errors.New("got both or neither of Local and Rules, want one")
	case c.Local == nil && c.Confluent != nil:
		return errors.New("got Confluent with Rules, want it with Local")
	case c.Local == nil:
		return c.parseRules(s)
	case c.Delay == rules.Combined:
		return errors.New("got a Combined delay with Local, want Transport or Inertial")
	}
	s.Local = rules.Native(s.Name, c.Lookahead, c.Local)
	if c.Confluent != nil {
		s.Confluent = rules.NativeConfluent(s.Name, c.Confluent)
	}
	return nil
}

// parseRules refuses latent faults too: only old files need to run with them.
func (c Cells) parseRules(s *lattice.Space) error {
	var text []rules.Fragment
	for i, line := range strings.Split(strings.ToLower(c.Rules), "\n") {
		line, _, _ = strings.Cut(line, "%")
		text = append(text, rules.Fragment{Text: line + " ", Pos: rules.Position{File: "Rules", Line: i + 1, Column: 1}})
	}
	var diagnostics []rules.Diagnostic
	s.Local, diagnostics = rules.Parse(s.Name, s.Pos, nil, text, rules.Dialect{Arithmetic: s.Arithmetic})
	if s.Local != nil {
		s.Sends = s.Local.Sends()
		diagnostics = append(diagnostics, s.Local.Check(s.Scope, false)...)
	}
	var faults []error
	for _, d := range diagnostics {
		if d.Severity != rules.Warning {
			faults = append(faults, d)
		}
	}
	return errors.Join(faults...)
}

func (c Cells) fillInitial(s *lattice.Space) error {
	names := slices.Concat(s.Ports, s.Variables)
	fields := make([]lattice.Field, len(names))
	var bytes int64
	for _, initial := range c.Initial {
		if initial != nil {
			bytes += 8 * min(s.Cells(), maxListed)
		}
	}
	if bytes > 0 && s.Cells() > maxListed {
		return fmt.Errorf("got Initial for %d cells, want at most %d (the limit on listed values)", s.Cells(), int64(maxListed))
	}
	release, err := memory.Reserve(bytes)
	if err != nil {
		return fmt.Errorf("the Initial values of its %d cells need %w", s.Cells(), err)
	}
	defer release()
	for _, name := range slices.Sorted(maps.Keys(c.Initial)) {
		i, initial := slices.Index(names, strings.ToLower(name)), c.Initial[name]
		switch {
		case i < 0:
			return fmt.Errorf("got Initial for %q, want a port or a variable%s", name, suggest(name, names))
		case initial == nil:
			continue
		}
		values := make([]float64, s.Cells())
		var coordinates []int
		if err := guard.Do(func() {
			for cell := range values {
				coordinates = s.Coordinates(coordinates[:0], lattice.Cell(cell))
				values[cell] = min(max(initial(coordinates), -math.MaxFloat64), math.MaxFloat64) // no cell holds an infinity
			}
		}); err != nil {
			return fmt.Errorf("in Initial for %q, at cell %v: %w", name, coordinates, err)
		}
		fields[i].Dense = values
	}
	s.PortValues, s.VariableValues = fields[:len(s.Ports):len(s.Ports)], fields[len(s.Ports):]
	return nil
}
