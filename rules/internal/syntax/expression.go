package syntax

import (
	"math"
	"strconv"

	"github.com/celldevs/celldevs/rules/internal/function"
)

// A level is a precedence; a higher one binds tighter.
type level uint8

const (
	connective level = iota + 1
	negation
	comparison
	sum
	product
	signed
)

var operators = map[string]struct {
	op    Operator
	level level
}{
	"and": {And, connective}, "or": {Or, connective}, "xor": {Xor, connective},
	"imp": {Imp, connective}, "eqv": {Eqv, connective},

	"=": {Equal, comparison}, "!=": {NotEqual, comparison},
	"<": {Less, comparison}, "<=": {LessOrEqual, comparison},
	">": {Greater, comparison}, ">=": {GreaterOrEqual, comparison},

	"+": {Add, sum}, "-": {Subtract, sum},
	"*": {Multiply, product}, "/": {Divide, product},
}

// ParseFormula parses one number, with or without braces, that may use cellPos and draws.
func ParseFormula(text []Fragment, o Options) (Expr, []Diagnostic) {
	return parseAlone(text, o, inFormula)
}

// ParseConstant parses and evaluates one number, with or without braces.
func ParseConstant(text []Fragment, o Options) (float64, []Diagnostic) {
	e, diagnostics := parseAlone(text, o, inConstant)
	if e == nil {
		return math.NaN(), diagnostics
	}
	folder := Folder{Exact: o.Exact}
	return folder.Fold(e).Number, diagnostics
}

func parseAlone(text []Fragment, o Options, c context) (e Expr, _ []Diagnostic) {
	p := &parser{Options: o, context: c, folder: Folder{Exact: o.Exact}}
	survives[givenUp](func() {
		p.try(func() {
			p.open(text, Position{})
			e = p.asNumber(p.maybeBraced()).expr
			if !p.atEnd() {
				p.unexpected("an operator or the end of the expression")
			}
		})
	})
	if Failed(p.diagnostics) {
		return nil, p.diagnostics
	}
	return e, p.diagnostics
}

func (p *parser) maybeBraced() operand {
	if !p.accept("{") {
		return p.expression()
	}
	o := p.expression()
	p.close("}")
	return o
}

func (p *parser) expression() operand { return p.binary(connective) }
func (p *parser) number() operand     { return p.asNumber(p.expression()) }

// close reads the symbol that ends an expression.
func (p *parser) close(symbol string) {
	if !p.accept(symbol) {
		p.unexpected("an operator or " + Quote(symbol))
	}
}

// binary parses an expression whose operators are all of level least or higher.
func (p *parser) binary(least level) operand {
	x := p.prefixed(least)
	var lastConnective token
	compared, doubted := false, false
	for {
		operator := operators[p.token.text]
		if operator.level < least {
			return x
		}
		if compared && operator.level == comparison {
			p.derail(p.token.pos, "got %s after a comparison, want \"and\" between two comparisons", p.token)
		}
		compared = operator.level == comparison
		as, result := p.asNumber, number
		if operator.level == connective {
			as = p.asCondition
			if lastConnective.kind != endToken && !doubted {
				doubted = p.doubtGrouping(lastConnective, p.token)
			}
			lastConnective = p.token
		}
		if operator.level <= comparison {
			result = condition
		}
		x = as(x)
		pos := p.advance().pos
		y := as(p.binary(operator.level + 1))
		start := x.start
		x = p.node(&Binary{At{pos}, operator.op, x.expr, y.expr}, result, x, y)
		x.start = start
	}
}

// nested parses what lies one level of nesting further in.
func (p *parser) nested(parse func() operand) operand {
	p.nesting++
	if p.nesting > MaxNesting {
		p.giveUp(p.token.pos, "the expression is nested more than %d deep, which is the limit", MaxNesting)
	}
	o := parse()
	p.nesting--
	return o
}

func (p *parser) prefixed(least level) operand {
	first := p.token
	switch {
	case least <= negation && p.accept("not"):
		x := p.asCondition(p.nested(func() operand { return p.binary(negation) }))
		return p.node(&Not{At{first.pos}, x.expr}, condition, x)
	case p.accept("-"), p.accept("+"):
		return p.withSign(first, p.nested(func() operand { return p.prefixed(signed) }))
	}
	x := p.primary()
	for p.at("!") {
		pos, start := p.advance().pos, x.start
		x = p.node(&Element{At{pos}, p.asNumber(x).expr, p.integer("an element's index", MaxTuple-1)}, number, x)
		x.start = start
	}
	return x
}

func (p *parser) withSign(sign token, x operand) operand {
	x = p.asNumber(x)
	at := At{sign.pos}
	if sign.text == "+" {
		x.kind = number
		x.start = sign.pos
		return x
	}
	if n, ok := x.expr.(*Number); ok {
		return p.node(&Number{At: at, Value: -n.Value, Written: -n.Written}, number)
	}
	return p.node(&Binary{at, Multiply, exactly(sign.pos, -1), x.expr}, number, x)
}

func (p *parser) primary() operand {
	first := p.token
	switch {
	case first.kind == numberToken:
		return p.literal()
	case first.kind == nameToken && !reserved(first.text):
		return p.named()
	case first.kind == variableToken:
		p.require(inRule, first.pos, "a state variable")
		return p.node(&Variable{At{first.pos}, p.advance().name()}, number)
	case p.accept("?"):
		return p.node(undefined(first.pos), either)
	case p.atNeighbour():
		return p.node(p.neighbour(), number)
	case p.at("("):
		return p.nested(p.bracketed)
	case p.at("["):
		return p.nested(p.tuple)
	}
	p.unexpected("an expression")
	return operand{}
}

func reserved(name string) bool { return name == "not" || operators[name].level != 0 }

func exactly(pos Position, x float64) *Number { return &Number{At: At{pos}, Value: x, Written: x} }
func undefined(pos Position) *Number          { return exactly(pos, math.NaN()) }

func (p *parser) literal() operand {
	t := p.advance()
	// The scanner has checked the form, so the only error is an overflow, which saturates.
	written, _ := strconv.ParseFloat(t.text, 64)
	n := exactly(t.pos, function.Saturate(written))
	if p.Single {
		n.Value = function.Single(n.Value)
	}
	return p.node(n, number)
}

func (p *parser) bracketed() operand {
	start := p.advance().pos
	x := p.expression()
	if p.at(",") {
		p.derail(x.start, "got an expression before \",\", want a whole number: an offset is written like (0,-1)")
	}
	p.close(")")
	if p.token.kind == portToken {
		p.derail(p.token.pos, "got %s after brackets, want it after a neighbour, as in (0,1)~p or (1,)~p", p.token)
	}
	if n, ok := x.expr.(*Number); ok && n.Pos == x.start {
		marked := *n
		marked.Bracketed = true
		x.expr = &marked
	}
	x.start = start
	return x
}

func (p *parser) tuple() operand {
	start := p.advance().pos
	p.require(inRule, start, "a tuple")
	elements := p.list("]")
	if len(elements) > MaxTuple {
		p.fault(start, "got a tuple of %d elements, want at most %d", len(elements), MaxTuple)
	}
	return p.node(&Tuple{At{start}, p.numbers(elements)}, number, elements...)
}

// list parses one or more expressions between commas, and the symbol that closes them.
func (p *parser) list(closer string) []operand {
	items, size := []operand{p.expression()}, 0
	for p.accept(",") {
		item := p.expression()
		items = append(items, item)
		size += item.size
		p.limitSize(size, item.start)
	}
	if !p.accept(closer) {
		p.unexpected("an operator, \",\" or " + Quote(closer))
	}
	return items
}

func (p *parser) numbers(operands []operand) []Expr {
	exprs := make([]Expr, len(operands))
	for i, o := range operands {
		exprs[i] = p.asNumber(o).expr
	}
	return exprs
}

// atNeighbour tells (1,… from (1+….
func (p *parser) atNeighbour() bool {
	if !p.at("(") {
		return false
	}
	ahead := p.scanner
	t := ahead.next()
	if t.text == "-" || t.text == "+" {
		t = ahead.next()
	}
	return t.kind == numberToken && ahead.next().text == ","
}

func (p *parser) neighbour() *Neighbour {
	n := &Neighbour{At: At{p.advance().pos}}
	p.require(inRule, n.Pos, "a neighbour")
	for {
		sign := 1
		if p.accept("-") {
			sign = -1
		} else {
			p.accept("+")
		}
		n.Offset = append(n.Offset, sign*p.integer("an offset", math.MaxInt32))
		if !p.accept(",") || len(n.Offset) == 1 && p.at(")") {
			break
		}
	}
	if !p.accept(")") {
		p.unexpected(`"," or ")"`)
	}
	n.Port = MainPort
	if p.token.kind == portToken {
		n.Port = p.port()
	}
	return n
}

// port reads ~name.
func (p *parser) port() string {
	if p.token.kind != portToken {
		p.unexpected("a port such as ~p")
	}
	if name := p.advance().name(); name != "neighborchange" {
		return name
	}
	return MainPort
}

func (p *parser) integer(what string, most int) int {
	if p.atEnd() || span(p.token.text, isDigit) < len(p.token.text) {
		p.unexpected("a whole number as " + what)
	}
	t := p.advance()
	n, err := strconv.Atoi(t.text)
	if err != nil || n > most {
		p.fault(t.pos, "got %s, want at most %d as %s", t, most, what)
		return 0
	}
	return n
}

// require reports something that is allowed only in context c and wider ones.
func (p *parser) require(c context, pos Position, what string) {
	switch {
	case p.context <= c:
	case p.context == inFormula:
		p.fault(pos, "got %s, want only numbers, parameters, functions, cellPos and random draws here", what)
	default:
		p.fault(pos, "got %s, want a constant", what)
	}
}
