// Package check finds what is wrong or doubtful in parsed rules, given the space that runs them.
package check

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/rules/internal/syntax"
)

// A Space is what rules can name, and how they are run.
type Space struct {
	Dimensions                      int
	Neighbourhood                   [][]int
	Ports, Variables, Inputs, Sends []string
	// Combined lets rules name their kind of delay; CDPP is CD++'s arithmetic.
	Combined, CDPP, InPortRules bool
	// Exact works constants out as syntax.Folder.Exact says.
	Exact bool
}

type checker struct {
	Space
	offsets                         map[string]bool
	ports, variables, inputs, sends names
	// wholeInputs are the ports that are named without being read by portValue.
	wholeInputs map[syntax.Expr]bool
	folder      syntax.Folder
	traits      map[syntax.Expr]traits
	literals    map[float64]bool
	// cut holds the delays whose cut has been looked at.
	cut map[syntax.Expr]bool

	said        map[remark]bool
	diagnostics []syntax.Diagnostic
}

// A remark is said only once.
type remark struct {
	line    syntax.Position
	message string
}

// Section returns the diagnostics of one section's rules, rule by rule.
func Section(rules []*syntax.Rule, space Space) []syntax.Diagnostic {
	c := &checker{
		Space:   space,
		folder:  syntax.Folder{Exact: space.Exact},
		offsets: map[string]bool{},
		ports:   newNames(space.Ports), variables: newNames(space.Variables),
		inputs: newNames(space.Inputs), sends: newNames(space.Sends),
		wholeInputs: map[syntax.Expr]bool{},
		traits:      map[syntax.Expr]traits{},
		literals:    map[float64]bool{},
		cut:         map[syntax.Expr]bool{},
		said:        map[remark]bool{},
	}
	for _, offset := range space.Neighbourhood {
		c.offsets[spellOffset(offset)] = true
	}
	var walker syntax.Walker
	reach := newReach(c)
	for i, r := range rules {
		reach.rule(r, len(rules)-i-1)
		c.statements(r)
		c.delay(r.Delay)
		for e := range walker.Nodes(r) {
			c.node(e, r)
			c.tuples(e)
			if c.CDPP {
				c.compatibility(e)
			}
		}
	}
	return c.diagnostics
}

// report says a thing once for each line.
func (c *checker) report(pos syntax.Position, severity syntax.Severity, format string, args ...any) {
	c.say(remark{syntax.Position{File: pos.File, Line: pos.Line}, fmt.Sprintf(format, args...)}, pos, severity)
}

// warnOnce says a thing once for the whole section.
func (c *checker) warnOnce(pos syntax.Position, format string, args ...any) {
	c.say(remark{message: fmt.Sprintf(format, args...)}, pos, syntax.Warning)
}

func (c *checker) say(r remark, pos syntax.Position, severity syntax.Severity) {
	if !c.said[r] {
		c.said[r] = true
		c.diagnostics = append(c.diagnostics, syntax.Diagnostic{Pos: pos, Severity: severity, Message: r.message})
	}
}

func (c *checker) statements(r *syntax.Rule) {
	for _, result := range r.Results {
		switch {
		case result.Input != nil:
			c.wholeInputs[result.Input] = true
		case result.Port != "":
			c.port(result.Pos, result.Port)
		case c.CDPP:
			c.warnOnce(result.Pos, "send as a statement only sends; in CD++ 4.1 it stops the run, or makes an inertial cell send again")
		}
	}
	for _, a := range r.Assignments {
		c.variable(a.Pos, a.Variable)
	}
}

func (c *checker) node(e syntax.Expr, in *syntax.Rule) {
	switch e := e.(type) {
	case *syntax.Neighbour:
		c.neighbour(e)
	case *syntax.Variable:
		c.variable(e.Pos, e.Name)
	case *syntax.Count:
		c.port(e.Pos, e.Port)
	case *syntax.Bag:
		c.wholeInputs[e.Of] = true
	case *syntax.PortValue:
		c.portValue(e, in.Confluent())
	case *syntax.Send:
		if e.Port == syntax.MainPort {
			c.report(e.Pos, syntax.Latent, "got send on %q, the cell's main value, want a linked port of another name", e.Port)
		} else {
			c.lookUp(&c.sends, e.Pos, e.Port, "send on port %s, which no link leaves a cell from")
		}
	case *syntax.CellPos:
		axis := c.folder.Fold(e.Axis)
		if k := math.Trunc(axis.Number); axis.Known && !(k >= 0 && k < float64(c.Dimensions)) {
			c.report(e.Pos, syntax.Latent, "got cellPos(%s), want an index from 0 to %d", syntax.Spell(axis.Number), c.Dimensions-1)
		}
	case *syntax.Number:
		if n := syntax.Spell(e.Value); e.Bracketed && c.Dimensions == 1 && c.offsets["("+n+",)"] {
			c.report(e.Pos, syntax.Fatal, "got (%s), want (%[1]s,) for the neighbour, or %[1]s without brackets for the number", n)
		}
	}
}

func (c *checker) neighbour(n *syntax.Neighbour) {
	switch offset := spellOffset(n.Offset); {
	case len(n.Offset) != c.Dimensions:
		c.report(n.Pos, syntax.Latent, "got the offset %s, want as many indices as the space has dimensions: %d", offset, c.Dimensions)
	case !c.offsets[offset]:
		c.report(n.Pos, syntax.Latent, "the offset %s is not in the neighbourhood", offset)
	}
	c.port(n.Pos, n.Port)
}

func spellOffset(offset []int) string {
	indices := make([]string, len(offset))
	for i, index := range offset {
		indices[i] = strconv.Itoa(index)
	}
	if len(indices) == 1 {
		indices = append(indices, "")
	}
	return "(" + strings.Join(indices, ",") + ")"
}

func (c *checker) portValue(p *syntax.PortValue, confluent bool) {
	switch {
	case !c.InPortRules && !confluent && !c.wholeInputs[p]:
		c.report(p.Pos, syntax.Latent, "got portValue in local rules, want it only in those that portInTransition names")
	case p.Port != syntax.ThisPort:
		c.lookUp(&c.inputs, p.Pos, p.Port, "no link enters a cell on port %s")
	case !c.InPortRules:
		c.report(p.Pos, syntax.Latent, "got thisPort outside the rules that portInTransition names, want a port's name")
	}
}

func (c *checker) port(pos syntax.Position, name string) {
	if name != syntax.MainPort {
		c.lookUp(&c.ports, pos, name, "port %s is not in neighborPorts")
	}
}

func (c *checker) variable(pos syntax.Position, name string) {
	c.lookUp(&c.variables, pos, name, "variable %s is not in stateVariables")
}

type names struct {
	list []string
	has  map[string]bool
	// hints holds the spelling suggestion for each unknown name met so far.
	hints map[string]string
}

func newNames(list []string) names {
	n := names{list, map[string]bool{}, map[string]string{}}
	for _, name := range list {
		n.has[name] = true
	}
	return n
}

func (c *checker) lookUp(known *names, pos syntax.Position, name, complaint string) {
	if known.has[name] {
		return
	}
	hint, met := known.hints[name]
	if !met && len(known.hints) < syntax.MaxFaults {
		hint = syntax.Suggestion(name, known.list)
		known.hints[name] = hint
	}
	c.report(pos, syntax.Latent, complaint+"%s", syntax.Quote(name), hint)
}

// tuples reports a tuple that is written where only a number will do.
func (c *checker) tuples(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Element:
		if tuple, ok := e.Of.(*syntax.Tuple); ok && e.Index >= len(tuple.Elements) {
			c.report(e.Pos, syntax.Latent, "got element %d of a tuple, want one from 0 to %d", e.Index, len(tuple.Elements)-1)
		}
		return
	case *syntax.Binary:
		if e.Op == syntax.Equal || e.Op == syntax.NotEqual {
			return
		}
	case *syntax.Choice, *syntax.Send, *syntax.Count:
		return
	}
	for _, operand := range syntax.Operands(e) {
		if tuple, ok := operand.(*syntax.Tuple); ok {
			c.report(tuple.Pos, syntax.Latent, "got a tuple, want a number; x!0 is the first element of x")
		}
	}
}
