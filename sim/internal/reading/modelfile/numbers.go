package modelfile

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/datafile"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/section"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// constant evaluates an expression in double precision, as named constants are in either arithmetic.
func (l *loader) constant(t source.Text) (float64, bool) {
	x, diagnostics := l.evaluate(t)
	return x, l.addAt(t.Pos(), diagnostics)
}

func (l *loader) isConstant(t source.Text) bool {
	_, diagnostics := l.evaluate(t)
	return !slices.ContainsFunc(diagnostics, func(d rules.Diagnostic) bool { return d.Severity == rules.Fatal })
}

func (l *loader) evaluate(t source.Text) (float64, []rules.Diagnostic) {
	arithmetic := l.dialect.Arithmetic
	if arithmetic == rules.CDPP {
		arithmetic = tolerance.ExactAbsolute
	}
	// Each call prepares every parameter that it is given, so only a fault, which needs them for its suggestion, gets all.
	dialect := rules.Dialect{Arithmetic: arithmetic, Functions: l.dialect.Functions, Parameters: map[string]float64{}}
	for word := range strings.FieldsFuncSeq(t.Lower(), func(r rune) bool { return !isName("_" + string(r)) }) {
		if p, isParameter := l.parameters[word]; isParameter {
			dialect.Parameters[p.written] = p.value
		}
	}
	x, diagnostics := rules.Constant(t.AppendFragments(nil), dialect)
	if len(diagnostics) > 0 {
		dialect.Parameters = l.dialect.Parameters
		x, diagnostics = rules.Constant(t.AppendFragments(nil), dialect)
	}
	return x, diagnostics
}

// addAt records diagnostics, at pos if they have no position of their own, and reports whether none is fatal.
func (l *loader) addAt(pos rules.Position, diagnostics []rules.Diagnostic) bool {
	ok := true
	for _, d := range diagnostics {
		if d.Pos.File == "" {
			d.Pos = pos
		}
		l.Add(d)
		ok = ok && d.Severity != rules.Fatal
	}
	return ok
}

// isComputed reports whether t is a parameter, perhaps negated, or an expression in braces.
func (l *loader) isComputed(t source.Text) bool {
	_, isParameter := l.parameters[strings.TrimPrefix(t.Lower(), "-")]
	return isParameter || strings.HasPrefix(t.Written(), "{")
}

func (l *loader) isNumber(t source.Text) bool {
	_, length := datafile.Number(t.Written())
	return length > 0 && length == t.Len() || l.isComputed(t)
}

// number reads a number, ?, a parameter or an expression in braces.
func (l *loader) number(t source.Text) (float64, bool) {
	if p, isParameter := l.parameters[t.Lower()]; isParameter {
		return p.value, true
	}
	if l.isComputed(t) {
		return l.constant(t)
	}
	x, length := datafile.Number(t.Written())
	switch rest := t.Written()[length:]; {
	case length > 0 && rest == "":
		return x, true
	case length > 0 && l.dialect.Arithmetic == rules.CDPP && !strings.ContainsAny(rest, "+-*/"):
		l.Warnf(t.From(length).Pos(), "%v is read as %v, as in CD++%s", t, rules.Number(x), powerHint(t))
		return x, true
	case powerHint(t) != "":
		l.Fatalf(t.Pos(), "got %v, want a number%s", t, powerHint(t))
	case strings.ContainsAny(rest, "+-*/"):
		l.Fatalf(t.Pos(), "got %v, want a number; an expression goes in {braces}", t)
	default:
		l.Fatalf(t.Pos(), "got %v, want a number%s", t, l.Suggest(t.Written(), maps.Keys(l.parameters)))
	}
	return 0, false
}

func powerHint(t source.Text) string {
	if strings.Contains(t.Written(), "^") {
		return "; for a power, write {power(a, b)}"
	}
	return ""
}

// single is number where CD++ reads a literal in single precision.
func (l *loader) single(t source.Text) float64 {
	x, _ := l.number(t)
	if l.dialect.Arithmetic == rules.CDPP && !l.isComputed(t) {
		return datafile.Single(x)
	}
	return x
}

// value reads a number or a tuple.
func (l *loader) value(t source.Text) rules.Value {
	inside, rest, isTuple := section.Group(t, "[]")
	if !isTuple || rest.Len() > 0 || inside.Len() == 0 {
		x, _ := l.number(t)
		return rules.Number(x)
	}
	var elements []float64
	for _, element := range section.Elements(inside) {
		x, _ := l.number(element)
		elements = append(elements, x)
	}
	if len(elements) > datafile.MaxTuple {
		l.Fatalf(t.Pos(), "got %d elements, want at most %d (the limit on a tuple)", len(elements), datafile.MaxTuple)
	}
	return rules.Tuple(elements...)
}

// integer reads a whole number from low to high; what names it in a message.
func (l *loader) integer(t source.Text, what string, low, high int) (int, bool) {
	x, ok := l.number(t)
	// An expression such as {0.3 / 0.1} means 3.
	whole := math.Round(x)
	switch {
	case !ok:
	case !(math.Abs(x-whole) <= 1e-9):
		l.Fatalf(t.Pos(), "got %v, want a whole number for %s", rules.Number(x), what)
	case whole < float64(low) || whole > float64(high):
		l.Fatalf(t.Pos(), "got %.15g, want %s from %d to %d", x, what, low, high)
	default:
		return int(whole), true
	}
	return 0, false
}

// indices reads (i,j,…) with one element for each dimension.
func (l *loader) indices(t source.Text, dimensions int, what string, limit int) ([]int, bool) {
	inside, rest, ok := section.Group(t, "()")
	if !ok || rest.Len() > 0 {
		l.Fatalf(t.Pos(), "got %v, want indices in brackets, such as (0,1)", t)
		return nil, false
	}
	elements := section.Elements(inside)
	if len(elements) != dimensions {
		l.Fatalf(t.Pos(), "got %d indices in %v, want %d: one for each dimension", len(elements), t, dimensions)
		return nil, false
	}
	indices := make([]int, dimensions)
	for i, element := range elements {
		var good bool
		indices[i], good = l.integer(element, what, -limit, limit)
		ok = ok && good
	}
	return indices, ok
}

var timeUnits = map[string]time.Duration{
	"": time.Millisecond, "ns": time.Nanosecond, "us": time.Microsecond, "µs": time.Microsecond,
	"ms": time.Millisecond, "s": time.Second, "m": time.Minute, "h": time.Hour,
}

// duration reads a time with a unit or as a clock, or a number of milliseconds. An expression may have a unit too.
func (l *loader) duration(t source.Text) (time.Duration, bool) {
	if !l.isNumber(t) {
		d, err := text.ParseTime(t.Written())
		if err != nil {
			l.Fatalf(t.Pos(), "%v%s", err, cmp.Or(powerHint(t), l.Suggest(t.Written(), maps.Keys(l.parameters))))
		}
		return d, err == nil
	}
	number, unit := t, time.Millisecond
	if _, suffix, ok := section.Group(t, "{}"); ok {
		unit, ok = timeUnits[suffix.Lower()]
		if !ok {
			l.Fatalf(suffix.Pos(), "got %v, want a unit of time: ns, us, ms, s, m or h", suffix)
			return 0, false
		}
		number = t.Slice(0, t.Len()-suffix.Len())
	}
	x, ok := l.number(number)
	if !ok {
		return 0, false
	}
	if x == math.MaxFloat64 {
		return lookahead.Forever, true
	}
	d, err := text.Time(x, unit)
	if err != nil {
		l.Fatalf(t.Pos(), "%v", err)
	}
	return d, err == nil
}

func (l *loader) isDuration(t source.Text) bool {
	_, err := text.ParseTime(t.Written())
	return err == nil || l.isNumber(t)
}
