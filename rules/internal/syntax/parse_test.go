package syntax

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func fragments(text string) []Fragment {
	return []Fragment{{text, Position{File: "m.ma", Line: 1, Column: 1}}}
}

// show writes a tree with every operation in brackets.
func show(e Expr) string {
	var head string
	switch e := e.(type) {
	case *Number:
		return Spell(e.Value)
	case *Truth:
		return [...]string{"false", "true", "unknown"}[e.Value]
	case *Neighbour:
		return fmt.Sprint(e.Offset) + e.Port
	case *Variable:
		return "$" + e.Name
	case *PortValue:
		return "@" + e.Port
	case *Binary:
		for text, operator := range operators {
			if operator.op == e.Op {
				head = text
			}
		}
	case *Call:
		head = e.Func.Name
	case *Count:
		head = "count:" + e.Port
	case *Send:
		head = "send:" + e.Port
	case *Bag:
		head = fmt.Sprint("bag:", e.Statistic)
	case *Element:
		head = fmt.Sprint("!", e.Index)
	case *Draw:
		head = fmt.Sprint("draw:", e.Distribution, "#", e.Ordinal)
	default:
		head = strings.TrimPrefix(fmt.Sprintf("%T", e), "*syntax.")
	}
	for _, operand := range Operands(e) {
		head += " " + show(operand)
	}
	return "(" + head + ")"
}

func showRule(r *Rule) string {
	var words []string
	for _, result := range r.Results {
		if result.Input != nil {
			result.Port = show(result.Input)
		}
		words = append(words, result.Port+"="+show(result.Value))
	}
	for _, a := range r.Assignments {
		words = append(words, "$"+a.Variable+"="+show(a.Value))
	}
	words = append(words, [...]string{"after", "transport", "inertial", "risefall", "direct"}[r.Delay.Kind])
	for _, e := range present(r.Delay.Length, r.Delay.Fall) {
		words = append(words, show(e))
	}
	if r.Delay.Selection != (Selection{}) {
		words = append(words, fmt.Sprint(r.Delay.Selection))
	}
	return strings.Join(append(words, "if", show(r.Condition)), " ")
}

func parse(t *testing.T, source Source) (shown string, draws int) {
	t.Helper()
	rules, draws, diagnostics := ParseSection(source, Options{Parameters: map[string]float64{"n": 3, "gamma": 7, "light": 9}})
	if Failed(diagnostics) {
		t.Errorf("%v: %v", source.Rules, diagnostics)
	}
	var all []string
	for _, r := range rules {
		all = append(all, showRule(r))
	}
	return strings.Join(all, "; "), draws
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"1+2*3-4/5":                       "(- (+ 1 (* 2 3)) (/ 4 5))",
		"8/4/2":                           "(/ (/ 8 4) 2)",
		"(1+2)*3":                         "(* (+ 1 2) 3)",
		"5.+.5+007+1e-3+2.5E+2":           "(+ (+ (+ (+ 5 0.5) 7) 0.001) 250)",
		"$a -1":                           "(- $a 1)",
		"2--3":                            "(- 2 -3)",
		"2*-3":                            "(* 2 -3)",
		"- 5 + +1":                        "(+ -5 1)",
		"-$a*2":                           "(* (* -1 $a) 2)",
		"-(0,0)!1":                        "(* -1 (!1 [0 0]out))",
		"(0,0)-( -1 , +2 , 3 ) ~ p":       "(- [0 0]out [-1 2 3]p)",
		"(0,0)~out+(0,0)~neighborChange":  "(+ [0 0]out [0 0]out)",
		"(-1,)+(-1)":                      "(+ [-1]out -1)",
		"(0,0)~max+$max+$1+$a_b@c":        "(+ (+ (+ [0 0]max $max) $1) $a_b@c)",
		"[2,$a]!1":                        "(!1 (Tuple 2 $a))",
		"(?)":                             "?",
		"trueCount+undefCount":            "(+ (count:out 1) (count:out ?))",
		"stateCount(1+1,~p)":              "(count:p (+ 1 1))",
		"send(o,portValue(thisPort))":     "(send:o @thisport)",
		"bagCount((0,1)~p)+bagLast(car)":  "(+ (bag:0 [0 1]p) (bag:5 @car))",
		"ifu(?,?,time,cellPos(0))":        "(Choice unknown ? (Time) (CellPos 0))",
		"if(f,f(1,2),min(random,random))": "(Choice false (draw:11#0 1 2) (min (draw:0#1) (draw:0#2)))",
		"uniform(random,1)":               "(draw:2#0 (draw:0#1) 1)",
		"gamma(gamma,light)":              "(draw:8#0 7 9)",
	} {
		if got, _ := parse(t, Source{Rules: fragments("{" + text + "}0{t}")}); got != "out="+want+" after 0 if true" {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestConditions(t *testing.T) {
	for text, want := range map[string]string{
		"t or f and ?":               "(and (or true false) unknown)",
		"t xor f imp t eqv f":        "(eqv (imp (xor true false) true) false)",
		"not 1=2 and not not t":      "(and (Not (= 1 2)) (Not (Not true)))",
		"time<1 or$a>=2":             "(or (< (Time) 1) (>= $a 2))",
		"time!=1":                    "(!= (Time) 1)",
		"(0,0)!0!=?":                 "(!= (!0 [0 0]out) ?)",
		"((?)) and (?)=(?)":          "(and unknown (= ? ?))",
		"((1+2)*3<=4)":               "(<= (* (+ 1 2) 3) 4)",
		"even((0,0)+1)and(f(1,2)>0)": "(and (even (+ [0 0]out 1)) (> (draw:11#0 1 2) 0))",
	} {
		if got, _ := parse(t, Source{Rules: fragments("0 0{" + text + "}")}); got != "out=0 after 0 if "+want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestRules(t *testing.T) {
	for text, want := range map[string]string{
		"-4 10 {t} ? n {f}":                           "out=-4 after 10 if true; out=? after 3 if false",
		"1 -0.5{t}[1,-2]{n}{t}":                       "out=1 after -0.5 if true; out=(Tuple 1 -2) after 3 if true",
		"1e{t}":                                       "out=1 after 2.718281828459045 if true",
		"{}{}1{t}":                                    "after 1 if true",
		"{~p:=1;~out:=2}{$a:=3;$b:=$a;}{$a}{t}":       "p=1 out=2 $a=3 $b=$a after $a if true",
		"{send(o,1)}1{t}":                             "out=(send:o 1) after 1 if true",
		"{send(o,1);~p:=2;send(q,3);}1{t}":            "=(send:o 1) p=2 =(send:q 3) after 1 if true",
		"1 transport(17){t} 1 {direct}{t}":            "out=1 transport 17 if true; out=1 direct if true",
		"1 {riseFall(10,n)}{t}":                       "out=1 risefall 10 3 if true",
		"1 inertial(6){t} 1 inertial(6,first(2)){t}":  "out=1 inertial 6 if true; out=1 inertial 6 {1 2 false} if true",
		"1 inertial(6,last(n)){t}":                    "out=1 inertial 6 {1 3 true} if true",
		"1 {$a:=1;} {inertial($a,range(2,n+1))} { t}": "out=1 $a=1 inertial $a {2 4 false} if true",
	} {
		if got, _ := parse(t, Source{Rules: fragments(text)}); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestConfluentRules(t *testing.T) {
	got, _ := parse(t, Source{Confluent: true, Rules: fragments("{ (0,1)~p := 1; portValue(car) := bagMax(car); } { f } { } { t }")})
	if want := "[0 1]p=1 @car=(bag:3 @car) after if false; after if true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLets(t *testing.T) {
	got, draws := parse(t, Source{
		Lets:  fragments("unused = random  e = 1 + random  hot = e > n  n = { n * 2 }; nothing = ?"),
		Rules: fragments("{ e * e } n { hot and nothing and random = nothing }"),
	})
	const e = "(+ 1 (draw:0#1))"
	if want := "out=(* " + e + " " + e + ") after (* 3 2) if (and (and (> " + e + " 3) unknown) (= (draw:0#2) ?))"; got != want || draws != 3 {
		t.Errorf("got %s with %d draws,\nwant %s with 3", got, draws, want)
	}
}

func TestLiteralsAndConstants(t *testing.T) {
	for _, c := range []struct {
		text          string
		single, exact float64
	}{
		{"0.1", 0.10000000149011612, 0.1},
		{"-16777217", -16777216, -16777217},
		{"trunc(0.7 * 10)", 6, 7},
		{"{ pi }", math.Pi, math.Pi},
		{"dt", 0.1, 0.1},
		{"1e100", 1e100, 1e100},
		{"1e999", math.MaxFloat64, math.MaxFloat64},
		{"-inf * 2", -math.MaxFloat64, -math.MaxFloat64},
		{"inf * 2 - inf", 0, 0},
		{"if(0.1 * 10 = 1, 1, 0)", 0, 1},
		{"if(isUndefined(1 / 1e-9) and 5!0 = ?, 1, 0)", 1, 1},
		{"ifu(? < 1, 1, 2, 3) + if(? < 1, 10, 20)", 23, 23},
		{"ifu(? <= ? and ? >= ? and not ? < ? and ? != 1 and 1 >= 1 + 1e-9, 1, 2, 3)", 1, 1},
	} {
		for single, want := range map[bool]float64{true: c.single, false: c.exact} {
			got, diagnostics := ParseConstant(fragments(c.text), Options{Single: single, Parameters: map[string]float64{"dt": 0.1}})
			if got != want || diagnostics != nil {
				t.Errorf("%s, single %v: got %v %v, want %v", c.text, single, got, diagnostics, want)
			}
		}
	}
}

func TestConnectivesOfConstants(t *testing.T) {
	const values = "tf?"
	for op, table := range map[string]string{
		"and": "tf?fff?f?", "or": "ttttf?t??", "xor": "ft?tf????", "imp": "tf?tttt??", "eqv": "tffftffft",
	} {
		for i := range table {
			text := fmt.Sprintf("ifu(%c %s %c, 0, 1, 2)", values[i/3], op, values[i%3])
			if got, _ := ParseConstant(fragments(text), Options{}); values[int(got)] != table[i] {
				t.Errorf("%s = %v, want %c", text, got, table[i])
			}
		}
	}
}

func TestPositionsFollowFragments(t *testing.T) {
	use := &Position{File: "m.ma", Line: 9, Column: 4}
	text := []Fragment{
		{"{ $é + 1", Position{File: "m.ma", Line: 8, Column: 8}}, {"", Position{File: "m.ma", Line: 8, Column: 16}},
		{"0 + $ü + wro", Position{File: "x.inc", Line: 2, Column: 1, Via: use}}, {"ng } 1 { ", Position{File: "m.ma", Line: 9, Column: 20}},
		{"bad } 1  ", Position{File: "m.ma", Line: 10, Column: 3}},
	}
	_, _, got := ParseSection(Source{Rules: text}, Options{})
	want := []Position{{File: "x.inc", Line: 2, Column: 10, Via: use}, {File: "m.ma", Line: 10, Column: 3}, {File: "m.ma", Line: 10, Column: 10}}
	if len(got) != len(want) {
		t.Fatalf("got %v, want faults at %v", got, want)
	}
	for i := range want {
		if got[i].Pos != want[i] {
			t.Errorf("got %v, want it at %v", got[i], want[i])
		}
	}
}

func TestLimits(t *testing.T) {
	doubling := "a0 = (0,0)"
	for i := range 60 {
		doubling += fmt.Sprintf(" a%d = a%d + a%[2]d", i+1, i)
	}
	nest := func(open, close string, n int) string {
		return "{" + strings.Repeat(open, n) + "1" + strings.Repeat(close, n) + "} 1 {t}"
	}
	for i, c := range []struct{ lets, rules, want string }{
		{"", nest("(", ")", MaxNesting), ""},
		{"", nest("", "+(0,0)", MaxHeight-1), ""},
		{"", nest("(", ")", MaxNesting+1), "nested more than"},
		{"", nest("abs(", ")", 1e5), "nested more than"},
		{"", nest("send(p,", ")", 1e5), "nested more than"},
		{"", nest("stateCount(", ")", 1e5), "nested more than"},
		{"", nest("[", "]", 1e5), "nested more than"},
		{"", nest("-", "", 1e5), "nested more than"},
		{"", nest("not ", "", 1e5), "nested more than"},
		{"", nest("", "+1", MaxHeight), "chains more than"},
		{"", nest("", "!0", MaxHeight), "chains more than"},
		{"", "[1" + strings.Repeat(",1", MaxTuple) + "] 1 {t}", "want at most 1024"},
		{doubling, "a60 1 {t}", "more than 2000000 terms"},
		{doubling[:strings.Index(doubling, " a18 =")], strings.Repeat("a17 1 {t} ", 8), "more than 2000000 terms"},
		{"", strings.Repeat("{oops} 1 {t} ", 1e4), "more than 100 faults"},
	} {
		rules, _, diagnostics := ParseSection(Source{Lets: fragments(c.lets), Rules: fragments(c.rules)}, Options{})
		if c.want == "" && rules == nil || c.want != "" && (rules != nil || !strings.Contains(diagnostics[len(diagnostics)-1].Message, c.want)) {
			t.Errorf("case %d: got %v, want %q", i, diagnostics, c.want)
		}
	}
}

func TestNearest(t *testing.T) {
	known := []string{"delay", "neighbors", "localTransition", "min", "max", "e"}
	for word, want := range map[string]string{
		"dealy": "delay", "neighbours": "neighbors", "localtransiton": "localTransition",
		"mix": "max", "x": "", "border": "", "delay": "", "": "",
	} {
		if got := Nearest(word, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func BenchmarkParseSection(b *testing.B) {
	for _, rules := range []int{1_000, 30_000} {
		text := strings.Repeat("{ ~p := (0,1)~p * 0.5 + max($a, 2); } 100 { (0,0) = 1 and trueCount > 2 } ", rules)
		b.Run(fmt.Sprint(rules), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				ParseSection(Source{Rules: fragments(text)}, Options{})
			}
		})
	}
}
