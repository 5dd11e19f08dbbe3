package syntax

import (
	"strings"

	"github.com/celldevs/celldevs/rules/internal/function"
)

// A Source is the text of a rule section.
type Source struct {
	Pos         Position
	Lets, Rules []Fragment
	// Confluent rules choose inputs, and have neither assignments nor a delay.
	Confluent bool
}

// ParseSection returns the rules of a section and the number of draws written in it.
// It returns no rule if a diagnostic is Fatal.
func ParseSection(source Source, o Options) (rules []*Rule, draws int, _ []Diagnostic) {
	p := &parser{Options: o, lets: map[string]operand{}, letSpellings: map[string]string{}, folder: Folder{Exact: o.Exact}}
	survives[givenUp](func() {
		p.open(source.Lets, source.Pos)
		p.definitions()
		p.open(source.Rules, source.Pos)
		rules = p.rules(source.Confluent)
	})
	if Failed(p.diagnostics) {
		return nil, 0, p.diagnostics
	}
	return rules, p.draws, p.diagnostics
}

func (p *parser) definitions() {
	p.inLet = true
	for !p.atEnd() {
		if p.try(p.definition) {
			continue
		}
		for !p.atEnd() && !p.atDefinition() {
			p.advance()
		}
	}
	p.inLet = false
}

// atDefinition tells "name =" that opens a let from a comparison, whose name is known.
func (p *parser) atDefinition() bool {
	if p.token.kind != nameToken || reserved(p.token.text) || p.peek().text != "=" {
		return false
	}
	_, defined := p.defined(p.token)
	_, count := counted[p.token.text]
	return !defined && !count && !p.at("time")
}

func (p *parser) definition() {
	if p.token.kind != nameToken || reserved(p.token.text) {
		p.unexpected("a name to define, as in let : name = expression")
	}
	name := p.advance()
	switch earlier, again := p.letSpellings[name.text]; {
	case !again:
		p.doubtLet(name)
	case earlier == name.written:
		p.fault(name.pos, "%s is already defined by a let of this section", name)
	default:
		p.fault(name.pos, "%s is already defined by a let of this section, as %s: letter case is ignored", Quote(name.written), Quote(earlier))
	}
	value := p.placeholder(name.pos)
	// A faulty let is defined all the same, so that its uses are not reported too.
	defer func() {
		p.lets[name.text] = value
		p.letSpellings[name.text] = name.written
	}()
	p.expect("=")
	value = p.maybeBraced()
	p.accept(";")
}

func (p *parser) rules(confluent bool) (rules []*Rule) {
	if p.atEnd() {
		p.fault(p.token.pos, "got no rule, want at least one")
	}
	for first := true; !p.atEnd(); first = false {
		if !first && !p.atRule() && !p.ruleFollows() {
			p.report(p.token.pos, Warning, "ignoring %s and what follows it, after the last rule; a comment begins with %%", p.token)
			break
		}
		r := &Rule{Pos: p.token.pos}
		if !p.try(func() { p.rule(r, confluent) }) {
			p.skipRule()
		}
		rules = append(rules, r)
	}
	return rules
}

func (p *parser) atRule() bool { return p.at("{") || p.at("[") || p.atBare() }

// ruleFollows reports whether a brace is still to come, other than on a line that its author
// took for a comment. CD++ ends a section at such a line, so it is harmless after the last rule.
func (p *parser) ruleFollows() bool {
	var comment Position
	ahead := p.scanner
	for t := p.token; t.kind != endToken; t = ahead.next() {
		line := Position{File: t.pos.File, Line: t.pos.Line}
		switch {
		case t.text == "{" && line != comment:
			return true
		case t.text == "#", t.text == "$", t.text == "/" && strings.HasPrefix(ahead.rest, "/"):
			comment = line
		}
	}
	return false
}

// skipRule moves past the next braces that seem to hold a condition.
func (p *parser) skipRule() {
	conditional, depth := false, 0
	for !p.atEnd() {
		switch t := p.advance(); t.text {
		case "{":
			conditional = false
			depth = 0
		case "}":
			if conditional {
				return
			}
		case "(":
			depth++
		case ")":
			depth--
		default:
			conditional = conditional || depth <= 0 && p.marksCondition(t.text)
		}
	}
}

func (p *parser) marksCondition(word string) bool {
	if operator, ok := operators[word]; ok {
		return operator.level <= comparison
	}
	if f := function.Lookup(word); f != nil {
		return f.Predicate
	}
	return word == "t" || word == "f" || word == "not" || p.lets[word].kind == condition
}

func (p *parser) rule(r *Rule, confluent bool) {
	switch {
	case confluent && !p.at("{"):
		p.unexpected("the inputs that a confluent rule chooses, such as { (0,1) := bagFirst((0,1)); }")
	case confluent:
		p.braced(func() { p.statements(func() { r.Results = append(r.Results, p.chosenInput()) }) })
	case p.at("{"):
		p.braced(func() { r.Results = p.results() })
	case p.at("["):
		r.Results = []Result{{Pos: r.Pos, Port: MainPort, Value: p.keep(p.tuple())}}
	default:
		r.Results = []Result{{Pos: r.Pos, Port: MainPort, Value: p.keep(p.bare("a rule's result"))}}
	}
	if confluent {
		if !p.at("{") {
			p.unexpected("a condition in braces: a confluent rule has no delay")
		}
	} else {
		if p.atAssignments() {
			p.braced(func() { p.statements(func() { r.Assignments = append(r.Assignments, p.assignment()) }) })
		}
		if !p.delay(&r.Delay) {
			return
		}
		if !p.at("{") {
			p.unexpected("a condition in braces")
		}
	}
	p.braced(func() {
		o := p.expression()
		p.beforeBrace()
		r.Condition = p.keep(p.asCondition(o))
	})
}

// braced parses { inside }. Braces never nest, so a fault inside ends at the next one.
func (p *parser) braced(inside func()) {
	p.expect("{")
	if p.try(func() { inside(); p.close("}") }) {
		return
	}
	for !p.accept("}") {
		if p.atEnd() || p.at("{") {
			panic(derailed{})
		}
		p.advance()
	}
}

// beforeBrace makes sure that an expression is whole before its kind is judged.
func (p *parser) beforeBrace() {
	if !p.at("}") {
		p.close("}")
	}
}

func (p *parser) atBare() bool {
	t := p.token
	if p.at("-") || p.at("+") {
		t = p.peek()
	}
	_, defined := p.defined(t)
	return defined || t.kind == numberToken || t.text == "?"
}

// bare parses a result or a delay that has no braces: a number or a name, perhaps signed.
func (p *parser) bare(what string) operand {
	if sign := p.token; p.accept("-") || p.accept("+") {
		return p.withSign(sign, p.unsigned(what))
	}
	return p.asNumber(p.unsigned(what))
}

func (p *parser) unsigned(what string) operand {
	if p.token.kind == numberToken || p.at("?") {
		return p.primary()
	}
	hint := ""
	if p.token.kind == nameToken {
		if o, ok := p.defined(p.token); ok {
			p.doubtUse(p.advance())
			return o
		}
		hint = p.suggestion(p.token)
	} else if p.at("#") || p.at("$") || p.at("/") {
		hint = "; a comment begins with %"
	}
	p.unexpected(what + ": a constant, or an expression in braces" + hint)
	return operand{}
}

func (p *parser) results() (results []Result) {
	if pos := p.token.pos; !p.at("}") && p.token.kind != portToken {
		value := p.expression()
		if _, sends := value.expr.(*Send); !sends || !p.accept(";") {
			if p.at(":=") {
				p.derail(pos, "got an assignment to something other than a port, want ~port := value; "+
					"state variables are assigned in braces of their own, after the result")
			}
			p.beforeBrace()
			return []Result{{Pos: pos, Port: MainPort, Value: p.keep(p.asNumber(value))}}
		}
		results = append(results, Result{Pos: pos, Value: p.keep(value)})
	}
	p.statements(func() {
		r := Result{Pos: p.token.pos}
		switch {
		case p.token.kind == portToken:
			r.Port = p.port()
			r.Value = p.assigned()
		case p.at("send"):
			send, _ := p.form(p.advance())
			r.Value = p.keep(send)
		default:
			p.unexpected(`~port := value, send(port, value) or "}"`)
		}
		results = append(results, r)
	})
	return results
}

// statements parses a list up to its closing brace; the last semicolon may be left out.
func (p *parser) statements(statement func()) {
	for !p.at("}") {
		statement()
		if !p.at("}") {
			p.close(";")
		}
	}
}

func (p *parser) assigned() Expr {
	p.expect(":=")
	return p.keep(p.number())
}

func (p *parser) atAssignments() bool {
	ahead := p.scanner
	first := ahead.next()
	return p.at("{") && (first.text == "}" || ahead.next().text == ":=")
}

func (p *parser) assignment() Assignment {
	if p.token.kind != variableToken {
		p.unexpected(`$variable := value or "}"`)
	}
	variable := p.advance()
	return Assignment{variable.pos, variable.name(), p.assigned()}
}

func (p *parser) chosenInput() Result {
	r := Result{Pos: p.token.pos}
	switch {
	case p.atNeighbour():
		r.Input = p.neighbour()
	case p.accept("portvalue"):
		r.Input = p.portValue(r.Pos)
	default:
		p.unexpected("the input that a confluent rule chooses, as in (0,1) := value or portValue(p) := value")
	}
	r.Value = p.assigned()
	return r
}
