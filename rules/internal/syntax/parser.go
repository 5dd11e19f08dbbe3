package syntax

import (
	"fmt"

	"github.com/celldevs/celldevs/rules/internal/function"
)

// The limits keep every later pass over a tree quick, and its recursion shallow.
const (
	// MaxNesting bounds brackets, calls, signs and nots inside one another.
	MaxNesting = 1_000
	// MaxHeight bounds the operations that one value passes through, as in a long sum.
	MaxHeight = 50_000
	// MaxSize bounds the operands and operations of a section, with every let pasted in.
	MaxSize = 2_000_000
	// MaxTuple bounds the elements of a tuple.
	MaxTuple = 1_024
	// MaxFaults bounds the faults reported for one text.
	MaxFaults = 100
)

// Options give the meaning of literals and of the names that are not built in.
type Options struct {
	// Single rounds literals to single precision.
	Single bool
	// Exact works constants out as Folder.Exact says.
	Exact      bool
	Parameters map[string]float64
	// Spellings gives the name of each parameter as it was declared.
	Spellings map[string]string
	Functions map[string]*function.Function
}

// A context limits what an expression may read.
type context uint8

const (
	inRule context = iota
	inFormula
	inConstant
)

type parser struct {
	Options
	scanner         scanner
	token, previous token
	context         context
	lets            map[string]operand
	letSpellings    map[string]string
	// doubted holds the hidden built-in names that have been reported.
	doubted map[string]bool
	inLet   bool
	draws   int
	nesting int
	size    int
	faults  int
	folder  Folder

	diagnostics []Diagnostic
}

// A parser panics with derailed when it has lost its way, and with givenUp past a limit.
type (
	derailed struct{}
	givenUp  struct{}
)

// survives runs parse, and reports whether it ended without a panic of type P.
func survives[P derailed | givenUp](parse func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil {
			if _, expected := r.(P); !expected {
				panic(r)
			}
		}
	}()
	parse()
	return true
}

// try reports whether parse kept its way.
func (p *parser) try(parse func()) bool {
	nesting := p.nesting
	ok := survives[derailed](parse)
	p.nesting = nesting
	return ok
}

func (p *parser) open(text []Fragment, where Position) {
	p.scanner = newScanner(text, where)
	p.advance()
}

// advance returns the current token and moves to the next.
func (p *parser) advance() token {
	p.previous = p.token
	p.token = p.scanner.next()
	return p.previous
}

func (p *parser) peek() token {
	ahead := p.scanner
	return ahead.next()
}

func (p *parser) at(text string) bool { return p.token.text == text }
func (p *parser) atEnd() bool         { return p.token.kind == endToken }

func (p *parser) accept(text string) bool {
	if !p.at(text) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(Quote(text))
	}
}

// fault reports a fault after which parsing can go on.
func (p *parser) fault(pos Position, format string, args ...any) {
	p.faults++
	if p.faults > MaxFaults {
		p.giveUp(pos, "more than %d faults; the rest of the section is not read", MaxFaults)
	}
	p.report(pos, Fatal, format, args...)
}

func (p *parser) report(pos Position, severity Severity, format string, args ...any) {
	p.diagnostics = append(p.diagnostics, Diagnostic{pos, severity, fmt.Sprintf(format, args...)})
}

func (p *parser) derail(pos Position, format string, args ...any) {
	p.fault(pos, format, args...)
	panic(derailed{})
}

func (p *parser) unexpected(want string) {
	p.derail(p.token.pos, "got %s, want %s%s", p.token, want, foreignHint(p.previous, p.token))
}

func (p *parser) giveUp(pos Position, format string, args ...any) {
	p.report(pos, Fatal, format, args...)
	panic(givenUp{})
}

// A kind tells numbers, tuples included, from conditions.
type kind uint8

const (
	number kind = iota
	condition
	either // ?, which its context makes one or the other
	faulty // already reported
)

// An operand is an expression with what the parser knows about it.
type operand struct {
	expr         Expr
	kind         kind
	start        Position
	size, height int
	// hidesTruth marks a let or a parameter that is called t or f.
	hidesTruth bool
}

// node makes an operand of an expression and the operands inside it.
func (p *parser) node(e Expr, k kind, parts ...operand) operand {
	o := operand{expr: e, kind: k, start: e.Position(), size: 1, height: 1}
	for _, part := range parts {
		o.size += part.size
		o.height = max(o.height, part.height+1)
		p.limitSize(o.size, o.start)
	}
	if o.height > MaxHeight {
		p.giveUp(o.start, "the expression chains more than %d operations, which is the limit", MaxHeight)
	}
	return o
}

func (p *parser) limitSize(size int, pos Position) {
	if size > MaxSize {
		p.giveUp(pos, "with every let pasted in, the section has more than %d terms, which is the limit", MaxSize)
	}
}

// keep counts an operand towards the size of the section.
func (p *parser) keep(o operand) Expr {
	p.size += o.size
	p.limitSize(p.size, o.start)
	return o.expr
}

// placeholder stands for an operand whose fault has been reported.
func (p *parser) placeholder(pos Position) operand { return p.node(undefined(pos), faulty) }

func (p *parser) asNumber(o operand) operand {
	if o.kind == condition {
		p.fault(o.start, "got a condition, want a number; if(condition, 1, 0) makes one")
	}
	return o
}

func (p *parser) asCondition(o operand) operand {
	switch {
	case o.kind == number && o.hidesTruth:
		p.fault(o.start, "got a number, want a condition; rename the let or parameter that hides this truth value in any letter case")
	case o.kind == number:
		p.fault(o.start, "got a number, want a condition")
	case o.kind == either:
		o.expr = &Truth{At{o.expr.Position()}, Undefined}
	}
	return o
}

// Failed reports whether any of the diagnostics is Fatal.
func Failed(diagnostics []Diagnostic) bool {
	for _, d := range diagnostics {
		if d.Severity == Fatal {
			return true
		}
	}
	return false
}
