package reference

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// The names of the two files that a run starts from.
const (
	ModelFile = "model.ma"
	EventFile = "model.ev"
)

// Files returns the text of the model file and of its data and event files, by name.
func (m *Model) Files() map[string]string {
	w := writer{files: map[string]string{}, keys: map[string][]string{}}
	w.section("top")
	if m.Exact {
		w.key("top", "arithmetic : exact")
	}
	if m.Tolerance != nil && m.ToleranceKey {
		w.key("top", "tolerance : %s", decimal(*m.Tolerance))
	}
	for _, p := range m.Parameters {
		w.key("top", "parameter : %s = %v", p.Name, p.Args[0])
	}
	for _, c := range m.Components {
		w.component(c)
	}
	for _, link := range m.Links {
		w.link(m, link)
	}
	for _, e := range m.Events {
		w.once("top", "in : %s", e.Port)
		w.files[EventFile] += fmt.Sprintf("%s %s %v\n", clock(e.Time), e.Port, e.Value)
	}
	var text strings.Builder
	for _, name := range w.sections {
		fmt.Fprintf(&text, "[%s]\n%s\n\n", name, strings.Join(w.keys[name], "\n"))
	}
	for _, c := range m.Components {
		if c.Space != nil {
			text.WriteString(join(c.Space.Sections(), "\n", (*Section).String) + "\n")
		}
	}
	w.files[ModelFile] = text.String()
	return w.files
}

// String returns the settings of the run and all the files, as a txtar archive.
func (m *Model) String() string {
	tolerance := "default"
	if m.Tolerance != nil {
		tolerance = decimal(*m.Tolerance)
	}
	text := fmt.Sprintf("until %v, seed %d, tolerance %v, bands %v, stop on undefined %t, check rules %t, max rounds %d\n",
		m.Until, m.Seed, tolerance, m.Bands, m.StopOnUndefined, m.CheckRules, m.MaxRounds)
	files := m.Files()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		text += "-- " + name + " --\n" + files[name]
	}
	return text
}

type writer struct {
	sections []string
	keys     map[string][]string
	files    map[string]string
}

func (w *writer) section(name string) { w.sections = append(w.sections, name) }

func (w *writer) key(section, format string, args ...any) {
	w.keys[section] = append(w.keys[section], fmt.Sprintf(format, args...))
}

func (w *writer) once(section, format string, args ...any) {
	if !slices.Contains(w.keys[section], fmt.Sprintf(format, args...)) {
		w.key(section, format, args...)
	}
}

func (c *Component) nest() string { return c.Name + "nest" }

func (w *writer) component(c *Component) {
	parent := "top"
	if c.Nested {
		parent = c.nest()
		w.section(parent)
		w.key("top", "components : %s", parent)
	}
	w.section(c.Name)
	if g := c.Generator; g != nil {
		w.key(parent, "components : %s@Generator", c.Name)
		w.key(c.Name, "distribution : constant\nvalue : %s\ninitial : %d\nincrement : %d", decimal(g.Seconds), g.Initial, g.Increment)
		return
	}
	w.key(parent, "components : %s", c.Name)
	w.space(c.Name, c.Space)
	w.initialValues(c.Name, c.Space)
}

func (w *writer) space(name string, s *Space) {
	w.key(name, "type : cell\ndim : %s\nborder : %s", coordinates(s.Size), s.Border)
	w.key(name, "delay : %s\ndefaultDelayTime : %d", s.Delay, s.DefaultDelay)
	if s.Shape != "" {
		w.key(name, "neighborhood : %s", s.Shape)
	} else {
		w.key(name, "neighbors : %s", join(s.Neighbours, " ", coordinates))
	}
	if len(s.Ports) > 1 {
		w.key(name, "neighborPorts : %s", strings.Join(s.Ports[1:], " "))
	}
	if len(s.Variables) > 0 {
		w.key(name, "stateVariables : %s", strings.Join(s.Variables, " "))
	}
	if s.Local != nil {
		w.key(name, "localTransition : %s", s.Local.Name)
	}
	if s.Confluent != nil {
		w.key(name, "confluentTransition : %s", s.Confluent.Name)
	}
	for _, zone := range s.Zones {
		w.key(name, "zone : %s { %v }", zone.Rules.Name, zone.Box)
	}
	for _, p := range s.PortRules {
		w.key(name, "portInTransition : %v %s", Endpoint{name, p.Cell, p.Port}, p.Rules.Name)
	}
	for _, stimulus := range s.Stimuli {
		w.key(name, "stimulus : %v", stimulus)
	}
	for _, q := range s.Quantizers {
		w.key(name, "quantum : %s %s\nquantizer : %[1]s %[3]s", q.Port, decimal(q.Quantum), q.Kind)
		if q.Ratio != 0 {
			w.key(name, "ratio : %s %s", q.Port, decimal(q.Ratio))
		}
	}
}

func (w *writer) initialValues(name string, s *Space) {
	file := func(key, extension, lines string) {
		if lines != "" {
			w.key(name, "%s : %s", key, name+extension)
			w.files[name+extension] = lines + "\n"
		}
	}
	w.key(name, "initialValue : %v", s.Initial)
	for _, row := range s.Rows {
		w.key(name, "initialRow : %d %s", row.Index, join(row.Values, " ", decimal))
	}
	for _, row := range s.DigitRows {
		w.key(name, "initialRowValue : %d %s", row.Index, join(row.Values, "", decimal))
	}
	file("initialCellsValue", ".val", join(s.Cells, "\n", func(c CellValue) string {
		return coordinates(c.Cell) + " = " + c.Value.String()
	}))
	file("initialMapValue", ".map", join(s.Map, "\n", decimal))
	if len(s.StateValues) > 0 {
		w.key(name, "stateValues : %s", join(s.StateValues, " ", Value.String))
	}
	file("initialVariablesValue", ".var", join(s.CellVariables, "\n", func(c CellVariables) string {
		return coordinates(c.Cell) + " = " + join(c.Values, " ", Value.String)
	}))
	for i, f := range s.Fields {
		switch {
		case f.Formula != nil:
			w.key(name, "initial : %s { %v }", f.Target, f.Formula)
		case f.Table != nil:
			table := fmt.Sprintf("%s-%d.csv", name, i)
			w.key(name, "initial : %s %s", f.Target, table)
			rows := slices.Collect(slices.Chunk(f.Table, s.rowLength()))
			w.files[table] = join(rows, "", func(row []float64) string { return join(row, ",", decimal) + "\n" })
		default:
			w.key(name, "initial : %s %v", f.Target, f.Fill)
		}
	}
}

// rowLength is that of a table of the cells: the last size that is not 1.
func (s *Space) rowLength() int {
	for _, size := range slices.Backward(s.Size) {
		if size > 1 {
			return size
		}
	}
	return 1
}

func (w *writer) link(m *Model, link Link) {
	if from := link.From; from.Cell != nil && from.Component == link.To.Component {
		w.key(from.Component, "link : %v %v", m.source(from), link.To)
		return
	}
	from := w.expose(m, m.source(link.From), false)
	w.key("top", "link : %v %v", from, w.expose(m, link.To, true))
}

// source gives a neighbour port the name that it has in a link.
func (m *Model) source(e Endpoint) Endpoint {
	if e.Cell != nil && slices.Index(m.Component(e.Component).Space.Ports, e.Port) > 0 {
		e.Port = "out_" + e.Port
	}
	return e
}

// expose links an endpoint through the models around it, and returns the end that top sees.
func (w *writer) expose(m *Model, e Endpoint, destination bool) Endpoint {
	if e.Component == "" {
		w.once("top", "%s : %s", direction(!destination), e.Port)
		return e
	}
	through := func(parent string) {
		own := direction(destination) + e.Port + join(e.Cell, "", func(i int) string { return fmt.Sprintf("_%d", i) })
		w.once(parent, "%s : %s", direction(destination), own)
		if destination {
			w.once(parent, "link : %s %v", own, e)
		} else {
			w.once(parent, "link : %v %s", e, own)
		}
		e = Endpoint{Component: parent, Port: own}
	}
	c := m.Component(e.Component)
	if c.Space != nil {
		through(c.Name)
	}
	if c.Nested {
		through(c.nest())
	}
	return e
}

func direction(inwards bool) string {
	if inwards {
		return "in"
	}
	return "out"
}

// Component returns the component of a name, or nil.
func (m *Model) Component(name string) *Component {
	for _, c := range m.Components {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// String spells the endpoint as in a link.
func (e Endpoint) String() string {
	switch {
	case e.Component == "":
		return e.Port
	case e.Cell == nil:
		return e.Port + "@" + e.Component
	}
	return e.Port + "@" + e.Component + coordinates(e.Cell)
}

// String spells the box as in a zone.
func (b Box) String() string { return coordinates(b.Low) + ".." + coordinates(b.High) }

// String spells the value of the key stimulus.
func (s Stimulus) String() string {
	text := fmt.Sprintf("%s %s %v", clock(s.At), decimal(s.Value), s.Box)
	if s.Port != Main {
		text += " port " + s.Port
	}
	if s.Times > 1 {
		text += fmt.Sprintf(" every %dus times %d", s.Period.Microseconds(), s.Times)
	}
	return text
}

func clock(t time.Duration) string {
	text := fmt.Sprintf("%02d:%02d:%02d:%03d", int64(t/time.Hour), int64(t/time.Minute%60), int64(t/time.Second%60), t.Milliseconds()%1000)
	if fraction := t % time.Millisecond; fraction != 0 {
		text += fmt.Sprintf(":0.%06d", int64(fraction))
	}
	return text
}
