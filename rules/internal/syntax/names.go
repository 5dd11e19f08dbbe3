package syntax

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/celldevs/celldevs/rules/internal/function"
	"github.com/celldevs/celldevs/rules/random"
)

var distributions = map[string]struct {
	distribution random.Distribution
	arity        int
}{
	"random": {random.Unit, 0}, "randomsign": {random.Sign, 0},
	"randint": {random.RoundedInt, 1}, "exponential": {random.Exponential, 1},
	"poisson": {random.Poisson, 1}, "chi": {random.ChiSquare, 1},
	"uniform": {random.Uniform, 2}, "normal": {random.Normal, 2}, "binomial": {random.Binomial, 2},
	"gamma": {random.Gamma, 2}, "beta": {random.Beta, 2}, "f": {random.Fisher, 2},
}

var counted = map[string]float64{"truecount": 1, "falsecount": 0, "undefcount": math.NaN()}

var statistics = map[string]Statistic{
	"bagcount": BagCount, "bagsum": BagSum, "bagmin": BagMin,
	"bagmax": BagMax, "bagfirst": BagFirst, "baglast": BagLast,
}

// forms are the other built-in names that are no plain function or constant.
var forms = []string{"t", "time", "cellpos", "statecount", "portvalue", "send", "if", "ifu"}

var builtInNames = slices.Concat(forms, function.Names(), slices.Collect(maps.Keys(distributions)),
	slices.Collect(maps.Keys(counted)), slices.Collect(maps.Keys(statistics)))

// defined returns what a let, a parameter or a constant stands for; they shadow in that order.
func (p *parser) defined(name token) (operand, bool) {
	if o, ok := p.lets[name.text]; ok {
		o.start = name.pos
		return o, true
	}
	x, ok := p.Parameters[name.text]
	if !ok {
		x, ok = function.Constant(name.text)
	}
	if !ok {
		return operand{}, false
	}
	return p.node(exactly(name.pos, function.Saturate(x)), number), true
}

// named parses an operand that begins with a name.
func (p *parser) named() operand {
	name := p.advance()
	called := p.at("(")
	o, isDefined := p.defined(name)
	switch {
	case isDefined && !called:
		p.doubtUse(name)
		o.hidesTruth = name.text == "t" || name.text == "f"
		return o
	case name.text == "t" && !called:
		return p.node(&Truth{At{name.pos}, True}, condition)
	case name.text == "f" && !called:
		return p.node(&Truth{At{name.pos}, False}, condition)
	}
	builtIn := slices.Contains(builtInNames, name.text)
	if f := p.Functions[name.text]; f != nil {
		if builtIn {
			p.fault(name.pos, "%s is built in; register your function under another name", name)
		}
		return p.usersCall(name, f)
	}
	if f := function.Lookup(name.text); f != nil {
		return p.call(name, f)
	}
	if o, ok := p.form(name); ok {
		return o
	}
	switch {
	case isDefined || builtIn:
		p.fault(p.token.pos, "got \"(\" after %s, which is not a function, want an operator", name)
	case called:
		p.unknownFunction(name)
	default:
		p.unknownName(name)
	}
	p.anyArguments()
	return p.placeholder(name.pos)
}

func (p *parser) unknownFunction(name token) {
	if powerHint(name.text) != "" {
		p.unknownName(name)
		return
	}
	if _, ok := delayKinds[name.text]; ok {
		p.fault(name.pos, "got %s inside an expression, want it only as a rule's whole delay", name)
		return
	}
	p.fault(name.pos, "unknown function %s%s (a function that was added to CD++ in C++ must be registered "+
		"through the Go API: see sim.WithFunction)", name, p.suggestion(name))
}

func (p *parser) unknownName(name token) {
	hint := p.suggestion(name)
	if hint == "" && p.inLet {
		hint = "; a let may use only the lets before it"
	}
	p.fault(name.pos, "unknown name %s%s", name, hint)
}

func (p *parser) suggestion(name token) string {
	if ours, ok := foreignNames[name.text]; ok {
		return "; did you mean " + Quote(ours) + "?"
	}
	known := slices.Clone(builtInNames)
	known = slices.AppendSeq(known, maps.Keys(p.lets))
	known = slices.AppendSeq(known, maps.Keys(p.Parameters))
	known = slices.AppendSeq(known, maps.Keys(p.Functions))
	return Suggestion(name.text, known)
}

// anyArguments parses a call's brackets, if it has any.
func (p *parser) anyArguments() (args []operand) {
	if p.accept("(") && !p.accept(")") {
		p.nested(func() operand { args = p.list(")"); return operand{} })
	}
	return args
}

// arguments always returns arity operands.
func (p *parser) arguments(name token, arity int) []operand {
	if arity > 0 && !p.at("(") {
		p.fault(name.pos, "got %s alone, want it with %s in brackets", name, plural(arity, "argument"))
	} else if args := p.anyArguments(); len(args) == arity {
		return args
	} else {
		p.fault(name.pos, "got %s for %s, want %d", plural(len(args), "argument"), name, arity)
	}
	return slices.Repeat([]operand{p.placeholder(name.pos)}, arity)
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func (p *parser) call(name token, f *function.Function) operand {
	args, result := p.arguments(name, f.Arity), number
	if f.Predicate {
		result = condition
	}
	return p.node(&Call{At{name.pos}, f, p.numbers(args)}, result, args...)
}

// usersCall makes a call on constants at once, so that a panic in it is a fault with a position.
func (p *parser) usersCall(name token, f *function.Function) (o operand) {
	o = p.call(name, f)
	if p.faults > 0 {
		return o
	}
	defer func() {
		if cause := recover(); cause != nil {
			p.fault(name.pos, "the function %s panicked: %v", name, cause)
		}
	}()
	p.folder.Fold(o.expr)
	return o
}

// form parses what is written like a function but is more than a function of numbers.
func (p *parser) form(name token) (operand, bool) {
	at, least := At{name.pos}, inRule
	var e Expr
	var parts []operand
	draw, isDraw := distributions[name.text]
	value, isCount := counted[name.text]
	statistic, isBag := statistics[name.text]
	switch {
	case isDraw:
		ordinal := p.draws
		p.draws++
		parts = p.arguments(name, draw.arity)
		e = &Draw{at, draw.distribution, ordinal, p.numbers(parts)}
		least = inFormula
	case isCount:
		p.arguments(name, 0)
		e = &Count{at, exactly(name.pos, value), MainPort}
	case isBag:
		e = &Bag{at, statistic, p.bagSource()}
	case name.text == "time":
		p.arguments(name, 0)
		e = &Time{at}
	case name.text == "cellpos":
		parts = p.arguments(name, 1)
		e = &CellPos{at, p.numbers(parts)[0]}
		least = inFormula
	case name.text == "if", name.text == "ifu":
		return p.choice(name), true
	case name.text == "statecount":
		p.expect("(")
		parts = []operand{p.nested(p.number)}
		count := &Count{at, parts[0].expr, MainPort}
		if p.accept(",") {
			count.Port = p.port()
		}
		p.close(")")
		e = count
	case name.text == "portvalue":
		e = p.portValue(name.pos)
	case name.text == "send":
		p.expect("(")
		port := p.linkedPort()
		p.expect(",")
		parts = []operand{p.nested(p.number)}
		p.close(")")
		e = &Send{at, port, parts[0].expr}
	default:
		return operand{}, false
	}
	p.require(least, name.pos, name.String())
	return p.node(e, number, parts...), true
}

func (p *parser) choice(name token) operand {
	arity := 3
	if name.text == "ifu" {
		arity = 4
	}
	args := p.arguments(name, arity)
	c := &Choice{At: At{name.pos}, If: p.asCondition(args[0]).expr}
	values := p.numbers(args[1:])
	c.Then, c.Else = values[0], values[1]
	if arity == 4 {
		c.Unknown = values[2]
	}
	return p.node(c, number, args...)
}

func (p *parser) linkedPort() string {
	if p.token.kind != nameToken {
		p.unexpected("the name of a linked port")
	}
	return p.advance().text
}

// portValue parses what follows that word.
func (p *parser) portValue(pos Position) *PortValue {
	p.expect("(")
	port := p.linkedPort()
	p.expect(")")
	return &PortValue{At{pos}, port}
}

func (p *parser) bagSource() (source Expr) {
	p.expect("(")
	switch pos := p.token.pos; {
	case p.atNeighbour():
		source = p.neighbour()
	case p.token.kind == nameToken:
		source = &PortValue{At{pos}, p.advance().text}
	default:
		p.unexpected("a neighbour such as (0,1), or the name of a linked port")
	}
	p.expect(")")
	return source
}
