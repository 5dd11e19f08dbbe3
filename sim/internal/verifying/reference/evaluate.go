package reference

import (
	"fmt"
	"math"
	"slices"

	"github.com/celldevs/celldevs/rules/random"
)

// An evaluation walks expressions for one cell in one round. After a fault it goes on with
// undefined values, and keeps the first cause.
type evaluation struct {
	*cell
	at Instant
	// view and inputs are the cell's, unless a confluent rule has replaced some.
	view   [][]Value
	inputs map[string]Value
	// fired is the input port whose rules run, if any.
	fired string
	draws drawIndices
	fault string
	// previewing is set while a rule is only looked at.
	previewing bool
}

// drawIndices numbers the draws of a chain of sections.
type drawIndices map[*Expr]uint64

func (d drawIndices) number(e *Expr, first uint64) {
	if e.Kind == Named {
		return
	}
	if e.Kind == Draw {
		d[e] = first + uint64(len(d))
	}
	for _, arg := range e.Args {
		d.number(arg, first)
	}
}

func (v *evaluation) fail(format string, args ...any) Value {
	if v.fault == "" {
		v.fault = fmt.Sprintf(format, args...)
	}
	return undefined()
}

// scalar evaluates what may not be a tuple.
func (v *evaluation) scalar(e *Expr) Value {
	x := v.value(e)
	if x.Tuple != nil {
		v.fail("%v is a tuple", e)
	}
	return x
}

func (v *evaluation) number(e *Expr) float64 { return v.scalar(e).Number }

func (v *evaluation) value(e *Expr) Value {
	switch e.Kind {
	case Literal:
		if math.IsNaN(e.Number) {
			return Value{Number: e.Number, origins: []origin{written}}
		}
		return Number(v.run.literal(e.Number))
	case Constant:
		return Number(e.Number)
	case Named:
		if slices.Contains(v.run.Parameters, e) {
			return Number(e.Args[0].Number)
		}
		return v.value(e.Args[0])
	case Neighbour:
		if offset, port, ok := v.space.neighbour(e); ok {
			return v.view[offset][port]
		}
	case Variable:
		if i := slices.Index(v.space.Variables, e.Name); i >= 0 {
			return v.variables[i]
		}
	case Time:
		return Number(float64(v.at.Time) / 1e6)
	case CellPos:
		if axis := math.Trunc(v.number(e.Args[0])); axis >= 0 && axis < float64(len(v.position)) {
			return Number(float64(v.position[int(axis)]))
		}
	case Count:
		return v.count(e)
	case PortValue:
		if x, ok := v.inputs[choose(e.Name == ThisPort, v.fired, e.Name)]; ok && v.fired != "" {
			return x
		}
	case Bag:
		return v.statistic(e)
	case Send:
		x := v.value(e.Args[0])
		if v.previewing {
			return Number(0)
		}
		if len(v.links[e.Name]) > 0 && !slices.Contains(v.space.Ports, e.Name) {
			v.limitRounds()
			v.run.schedule(v.at.after(0), func() { v.emit(e.Name, x.copy()) })
			return Number(0)
		}
	case MakeTuple:
		return v.tuple(e)
	case Element:
		if x := v.value(e.Args[0]); x.Tuple == nil {
			return undefined()
		} else if int(e.Number) < len(x.Tuple) {
			return Number(x.Tuple[int(e.Number)])
		}
	case Operator, Call, Draw:
		if e.isChoice() {
			return v.choice(e)
		}
		return v.operation(e)
	}
	return v.fail("the cell has no %v", e)
}

func (s *Space) neighbour(e *Expr) (offset, port int, ok bool) {
	offset = slices.IndexFunc(s.Neighbours, func(o []int) bool { return slices.Equal(o, e.Offset) })
	port = slices.Index(s.Ports, e.Name)
	return offset, port, offset >= 0 && port >= 0
}

func (v *evaluation) tuple(e *Expr) Value {
	elements, origins := make([]float64, len(e.Args)), make([]origin, len(e.Args))
	for i, arg := range e.Args {
		x := v.scalar(arg)
		elements[i], origins[i] = x.Number, x.origin(0)
	}
	return Value{elements[0], elements, origins}
}

// operation evaluates up to two operands, left to right, and applies an operator, a function or a draw.
func (v *evaluation) operation(e *Expr) Value {
	var operands [2]Value
	for i, arg := range e.Args {
		operands[i] = v.scalar(arg)
	}
	a, b := operands[0].Number, operands[1].Number
	switch e.Kind {
	case Operator:
		return operated(finite(v.arithmetic(e, a, b)), operands[:])
	case Call:
		return operated(v.run.apply(e.Name, len(e.Args), a, b), operands[:])
	}
	return operated(v.draw(e, a, b), operands[:])
}

func (v *evaluation) arithmetic(e *Expr, a, b float64) float64 {
	if len(e.Args) == 1 {
		return -a
	}
	switch e.Name {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return float64(a * b)
	}
	return v.run.divide(a, b)
}

func (v *evaluation) choice(e *Expr) Value {
	condition, then, otherwise := v.condition(e.Args[0]), v.value(e.Args[1]), v.value(e.Args[2])
	choices := [...]Value{yes: then, no: otherwise, unknown: otherwise}
	if e.Name == "ifu" {
		choices[unknown] = v.value(e.Args[3])
	}
	return choices[condition]
}

func (v *evaluation) draw(e *Expr, a, b float64) float64 {
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	key := random.Seed(v.run.Seed).With(uint64(v.component)).With(uint64(v.at.Time)).With(uint64(v.at.Round))
	draw := choose(v.run.Exact, random.Draw, random.Single)
	return finite(draw(distributions[e.Name], key.With(v.draws[e]).With(uint64(v.index)), a, b))
}

func (v *evaluation) count(e *Expr) Value {
	wanted, port := Number(v.number(e.Args[0])), slices.Index(v.space.Ports, e.Name)
	if port < 0 {
		return v.fail("the cell has no port %s", e.Name)
	}
	n, tolerance := 0.0, v.comparisonTolerance(&Expr{Kind: Neighbour, Name: e.Name}, e.Args[0])
	for _, neighbour := range v.view {
		if equal(Number(neighbour[port].Number), wanted, tolerance) {
			n++
		}
	}
	return Number(n)
}

// statistic sees the first element of a tuple, as a count does.
func (v *evaluation) statistic(e *Expr) Value {
	of := e.Args[0]
	from := source{linked, choose(of.Name == ThisPort, v.fired, of.Name)}
	if of.Kind == Neighbour {
		offset, _, ok := v.space.neighbour(of)
		if !ok {
			return v.fail("the cell has no %v", of)
		}
		from.offset = offset
	}
	values := v.received(from)
	switch {
	case e.Name == "bagCount":
		return Number(float64(len(values)))
	case e.Name == "bagSum":
		total := 0.0
		for _, x := range values {
			total = finite(total + x.Number)
		}
		return Number(total)
	case len(values) == 0:
		return undefined()
	case e.Name == "bagFirst":
		return Number(values[0].Number)
	case e.Name == "bagLast":
		return Number(values[len(values)-1].Number)
	}
	extreme := values[0].Number
	for _, x := range values[1:] {
		extreme = v.run.apply(choose(e.Name == "bagMin", "min", "max"), 2, extreme, x.Number)
	}
	return Number(extreme)
}

func (v *evaluation) condition(e *Expr) logic {
	switch {
	case e.Kind == Named:
		return v.condition(e.Args[0])
	case e.Kind == Truth:
		return choose(e.Name == "?", unknown, known(e.Name == "t"))
	case e.Kind == Call:
		return known(predicates[e.Name](v.number(e.Args[0])))
	case e.Name == "not":
		return [...]logic{yes: no, no: yes, unknown: unknown}[v.condition(e.Args[0])]
	case e.level() == connective:
		a := v.condition(e.Args[0])
		return connectives[e.Name][a][v.condition(e.Args[1])]
	case e.Name == "=" || e.Name == "!=":
		a := v.value(e.Args[0])
		return known(equal(a, v.value(e.Args[1]), v.comparisonTolerance(e.Args[0], e.Args[1])) == (e.Name == "="))
	}
	a := v.number(e.Args[0])
	b := v.number(e.Args[1])
	if math.IsNaN(a) != math.IsNaN(b) {
		return unknown
	}
	orEqual := len(e.Name) == 2 && equal(Number(a), Number(b), v.comparisonTolerance(e.Args[0], e.Args[1]))
	return known(orEqual || choose(e.Name[0] == '<', a < b, a > b))
}
