package modelfile

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
)

// A spaceLoader reads the section of one cell space. If the size is faulty, Size stays nil and
// whatever names a cell is passed over.
type spaceLoader struct {
	*loader
	*lattice.Space
	keys *section.Section
	// uses are the rule sections, to be checked once the scope is whole.
	uses []checkedUse
	used map[checkedUse]bool
	// bareEntries is set if a link leads to a cell port that has no rules.
	bareEntries bool
}

func (l *loader) newSpace(s *section.Section) *spaceLoader {
	l.allow(s, spaceKeys)
	c := &spaceLoader{loader: l, keys: s, used: map[checkedUse]bool{}, Space: &lattice.Space{Name: s.Name, Pos: s.Header.Pos()}}
	c.Arithmetic = l.dialect.Arithmetic
	if kind, ok := l.required(s, "type", "cell"); ok {
		l.choice(kind, []string{"cell", "flat"})
	}
	c.readSize()
	c.readBorder()
	c.readPorts()
	c.readInitialValues()
	return c
}

// space adds a cell space to the model.
func (l *loader) space(s *section.Section) *boundary {
	c := l.newSpace(s)
	id := model.ComponentID(len(l.model.Components))
	l.model.Components = append(l.model.Components, model.Component{Name: s.Name, Space: c.Space, Units: c.readUnits()})
	own := l.relays(s)
	c.readDelay()
	c.readNeighbourhood()
	c.readZones()
	c.readTransitions()
	c.readLinks(id, own)
	c.readDefaultDelay()
	c.readStimuli()
	c.readQuantizers()
	c.checkRules()
	return own
}

func (l *loader) onlySpace(path, name string) *lattice.Space {
	if s := l.file.Section(strings.ToLower(name)); s != nil && isSpace(s) {
		return l.newSpace(s).Space
	}
	var spaces []string
	for _, s := range l.file.Sections {
		if isSpace(s) {
			spaces = append(spaces, s.Name)
		}
	}
	hint := l.Suggest(name, slices.Values(spaces))
	if hint == "" && spaces != nil {
		hint = "; it has " + strings.Join(spaces, ", ")
	}
	l.Fatalf(rules.Position{File: path}, "the model has no cell space %s%s", source.Quote(name), hint)
	return nil
}

func (c *spaceLoader) readSize() {
	var sizes []source.Text
	if dim, ok := c.first(c.keys, "dim"); ok {
		inside, _, ok := section.Group(dim, "()")
		sizes = section.Elements(inside)
		switch {
		case c.keys.Has("width") || c.keys.Has("height"):
			c.Fatalf(dim.Pos(), "got dim together with width or height, want one or the other")
			return
		case !ok || len(sizes) == 0:
			c.Fatalf(dim.Pos(), "got %v, want sizes in brackets, such as (20,30)", dim)
			return
		case len(sizes) > maxDimensions:
			c.Fatalf(dim.Pos(), "got %d dimensions, want at most %d (the limit on dimensions)", len(sizes), maxDimensions)
			return
		}
	} else if !c.keys.Has("width") && !c.keys.Has("height") {
		c.missing(c.keys, "dim", "(rows,columns)")
		return
	} else {
		height, hasHeight := c.required(c.keys, "height", "rows")
		width, hasWidth := c.required(c.keys, "width", "columns")
		if !hasHeight || !hasWidth {
			return
		}
		sizes = []source.Text{height, width}
	}
	size, cells := make([]int, len(sizes)), 1.0
	for axis, written := range sizes {
		size[axis], _ = c.integer(written, "a size", 1, maxSize)
		cells *= float64(size[axis])
	}
	if cells > maxCells {
		c.Fatalf(sizes[0].Pos(), "got %.4g cells, want at most %d (the limit on cells)", cells, int64(maxCells))
	} else if cells > 0 {
		c.Size = size
	}
}

func (c *spaceLoader) readBorder() {
	word, ok := c.required(c.keys, "border", "wrapped, nowrapped or noflux")
	if !ok {
		return
	}
	switch word.Lower() {
	case "wrapped":
		c.Border = lattice.Wrapped
	case "noflux", "no-flux", "no_flux":
		c.Border = lattice.NoFlux
	case "nowrapped", "nonwrapped", "unwrapped", "notwrapped", "open":
	default:
		c.unknownWord(word, []string{"wrapped", "nowrapped", "noflux"}, "an open border")
	}
}

func (c *spaceLoader) readDelay() {
	kinds := []string{rules.Transport: "transport", rules.Inertial: "inertial", rules.Combined: "combined"}
	word, ok := c.required(c.keys, "delay", "transport, inertial or combined")
	if kind := slices.Index(kinds, word.Lower()); kind >= 0 {
		c.Delay = rules.DelayKind(kind)
	} else if ok {
		c.unknownWord(word, kinds, "transport")
	}
}

// unknownWord reports a word to which CD++ gives a meaning of its own. A model in exact arithmetic
// was not written for CD++, so there the word is a slip.
func (c *spaceLoader) unknownWord(word source.Text, known []string, meaning string) {
	if c.Arithmetic != rules.CDPP {
		c.choice(word, known)
		return
	}
	hint := cmp.Or(c.Suggest(word.Written(), slices.Values(known)), "; the known words are "+strings.Join(known, ", "))
	c.Warnf(word.Pos(), "%v is taken as %s, as in CD++%s", word, meaning, hint)
}

// readDefaultDelay needs the entries: only one without rules uses the delay.
func (c *spaceLoader) readDefaultDelay() {
	written, ok := c.first(c.keys, "defaultDelayTime")
	switch {
	case !ok:
		if c.bareEntries {
			c.missing(c.keys, "defaultDelayTime", "milliseconds, for the inputs that have no portInTransition")
		}
	case c.Arithmetic != rules.CDPP:
		c.DefaultDelay, _ = c.duration(written)
	case c.isComputed(written):
		delay, _ := c.duration(written)
		c.DefaultDelay = delay.Truncate(time.Millisecond)
		if c.bareEntries && delay-c.DefaultDelay > delay/100 {
			c.Warnf(written.Pos(), "the delay %v is cut to %v: CD++'s arithmetic has whole milliseconds", delay, c.DefaultDelay)
		}
	default:
		s := written.Written()
		rest := strings.TrimLeft(strings.TrimLeft(s, "+-"), "0123456789")
		if leading := written.Slice(0, len(s)-len(rest)); c.isNumber(leading) {
			c.DefaultDelay, _ = c.duration(leading)
		}
		if strings.TrimRight(strings.TrimPrefix(rest, "."), "0") != "" && rest != "ms" {
			c.Warnf(written.Pos(), "%v is taken as %d ms: CD++ reads only the leading whole number", written, c.DefaultDelay.Milliseconds())
		}
	}
}

func (c *spaceLoader) readPorts() {
	limited := func(key string, repeat rules.Severity) []string {
		names := c.names(c.keys, key, repeat)
		if len(names) > maxPorts {
			c.Fatalf(c.keys.All(key)[0].Key.Pos(), "got %d names, want at most %d (the limit on %s)", len(names), maxPorts, key)
			return names[:maxPorts]
		}
		return names
	}
	// Both spellings of the main port mean it in rules, so neither can name another.
	c.Ports = append([]string{rules.MainPort}, slices.DeleteFunc(limited("neighborPorts", rules.Warning), func(name string) bool {
		return name == rules.MainPort || name == "neighborchange"
	})...)
	c.Variables = limited("stateVariables", rules.Fatal)
	c.warnOfHiddenVariables()
}

// neighbourPort finds a port by its name, with or without a tilde.
func (c *spaceLoader) neighbourPort(name source.Text) (lattice.Port, bool) {
	i := slices.Index(c.Ports, strings.TrimPrefix(name.Lower(), "~"))
	if i < 0 {
		c.Fatalf(name.Pos(), "got %v, want %s or one of the neighborPorts of %s%s", name, rules.MainPort, c.Name, c.Suggest(name.Written(), slices.Values(c.Ports)))
	}
	return lattice.Port(max(i, 0)), i >= 0
}

// quantity finds a port or a $variable, and returns its index among the ports followed by the variables, or -1.
func (c *spaceLoader) quantity(name string) int {
	if i := slices.Index(c.Ports, strings.TrimPrefix(name, "~")); i >= 0 {
		return i
	}
	if i := slices.Index(c.Variables, strings.TrimPrefix(name, "$")); i >= 0 {
		return len(c.Ports) + i
	}
	return -1
}

func (c *spaceLoader) unknownQuantity(name source.Text) {
	known := slices.Clone(c.Ports)
	for _, variable := range c.Variables {
		known = append(known, "$"+variable)
	}
	c.Fatalf(name.Pos(), "got %v, want %s, another port or a $variable of %s%s", name, rules.MainPort, c.Name, c.Suggest(name.Written(), slices.Values(known)))
}

func (c *spaceLoader) readUnits() map[string]string {
	var units map[string]string
	names := slices.Concat(c.Ports, c.Variables)
	for _, items := range c.extension(c.keys, "units", func(items []source.Text) bool { return len(items) == 1 || c.quantity(items[0].Lower()) >= 0 }) {
		name := rules.MainPort
		if i := c.quantity(items[0].Lower()); i >= 0 && len(items) > 1 {
			name = names[i]
			items = items[1:]
		} else if strings.ContainsAny(items[0].Written()[:1], "$~") && len(items) > 1 {
			c.unknownQuantity(items[0])
		}
		if units == nil {
			units = map[string]string{}
		}
		units[name] = strings.Join(strings.Fields(items[0].Through(items[len(items)-1]).Written()), " ")
	}
	return units
}
