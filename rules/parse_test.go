package rules

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func oneLine(text string) []Fragment {
	return []Fragment{{Text: text, Pos: Position{File: "m.ma", Line: 1, Column: 1}}}
}

func sampleDialect() Dialect {
	return Dialect{
		Parameters: map[string]float64{"Size": 10},
		Functions:  map[string]Function{"Twice": {1, func(args []float64) float64 { return 2 * args[0] }}},
	}
}

func sampleScope() Scope {
	return Scope{
		Size: []int{4, 4}, Neighbourhood: [][]int{{0, 0}, {0, 1}},
		Ports: []string{MainPort, "heat"}, Variables: []string{"v", "fuel"},
		Inputs: []string{"car"}, Sends: []string{"exit"},
	}
}

// A faultySection is one section of a file in testdata/diagnostics, where "---" lies between
// sections. Each diagnostic is written on its line as "% severity | text it points at | part of
// the message". A section's first line may be a word that changes how it is read.
type faultySection struct {
	file, mode  string
	firstLine   int
	lines       []string
	lets, rules []Fragment
}

func faultySections(tb testing.TB) (sections []faultySection) {
	files, _ := filepath.Glob("testdata/diagnostics/*.txt")
	if len(files) == 0 {
		tb.Fatal("found no file of diagnostics")
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			tb.Fatal(err)
		}
		line := 1
		for chunk := range strings.SplitSeq(strings.ReplaceAll(string(data), "\r", ""), "\n---\n") {
			s := faultySection{file: file, firstLine: line, lines: strings.Split(chunk, "\n")}
			for i, text := range s.lines {
				code, _, _ := strings.Cut(strings.ToLower(text), "%")
				key, value, keyed := strings.Cut(code, " : ")
				pos := Position{File: file, Line: line + i, Column: len(key) + len(" : ") + 1}
				switch {
				case key == "let":
					s.lets = append(s.lets, Fragment{Text: value + " ", Pos: pos})
				case keyed:
					s.rules = append(s.rules, Fragment{Text: value + " ", Pos: pos})
				case i == 0:
					s.mode = code
				default:
					pos.Column = 1
					s.rules = append(s.rules, Fragment{Text: code + " ", Pos: pos})
				}
			}
			sections, line = append(sections, s), line+len(s.lines)+1
		}
	}
	return sections
}

func (s faultySection) diagnostics() []Diagnostic {
	parse, dialect, scope := Parse, sampleDialect(), sampleScope()
	switch s.mode {
	case "confluent":
		parse = ParseConfluent
	case "exact":
		dialect.Arithmetic, scope.Arithmetic, scope.Delay = Exact, Exact, Combined
	case "line":
		scope.Size, scope.Neighbourhood = []int{9}, [][]int{{0}, {1}}
	}
	section, diagnostics := parse("r", Position{File: s.file}, s.lets, s.rules, dialect)
	if section != nil {
		diagnostics = append(diagnostics, section.Check(scope, s.mode == "ports")...)
	}
	return diagnostics
}

func TestDiagnostics(t *testing.T) {
	severities := map[Severity]string{Fatal: "fatal", Latent: "latent", Warning: "warning"}
	for _, s := range faultySections(t) {
		left := s.diagnostics()
		for i, line := range s.lines {
			parts := strings.Split(line, "%")
			for _, expected := range parts[1:] {
				fields := strings.Split(expected, "|")
				severity, at, message := strings.TrimSpace(fields[0]), strings.TrimSpace(fields[1]), strings.TrimSpace(fields[2])
				found := slices.IndexFunc(left, func(d Diagnostic) bool {
					return d.Pos.Line == s.firstLine+i && severities[d.Severity] == severity &&
						strings.HasPrefix(strings.ToLower(parts[0][d.Pos.Column-1:]), at) && strings.Contains(d.Message, message)
				})
				if found < 0 {
					t.Errorf("%s:%d: missing:%s", s.file, s.firstLine+i, expected)
					continue
				}
				left = slices.Delete(left, found, found+1)
			}
		}
		for _, d := range left {
			t.Errorf("unexpected %s: %v", severities[d.Severity], d)
		}
	}
}

func parsedSection(t *testing.T, text string) *Section {
	t.Helper()
	s, diagnostics := Parse("r", Position{}, nil, oneLine(text), Dialect{})
	if diagnostics != nil {
		t.Fatal(diagnostics)
	}
	return s
}

func TestAnEmptySectionIsAFaultAtItsHeader(t *testing.T) {
	header := Position{File: "m.ma", Line: 7, Column: 1}
	if s, diagnostics := Parse("r", header, nil, nil, Dialect{}); s != nil || len(diagnostics) != 1 || diagnostics[0].Pos != header {
		t.Errorf("got %v, %v", s, diagnostics)
	}
}

func TestInspectionFollowsElse(t *testing.T) {
	first := parsedSection(t, "{ send(b, [1,2]) } 1 { send(a, 1) = 1 }")
	chain := first.Else(parsedSection(t, "1 { $v := [1,2,3]; } { send(c, 1) + send(a, 2) } { (7,7) = 1 }"))
	if got := fmt.Sprint(first.Sends(), first.TupleWidth(), chain.Sends(), chain.TupleWidth()); got != "[a b] 2 [a b c] 3" {
		t.Errorf("got %s", got)
	}
	if got := fmt.Sprint(chain.Check(sampleScope(), true)); !strings.Contains(got, "(7,7)") {
		t.Errorf("got %s, want the offset of the second section", got)
	}
}

func TestWarningsOfLiteralsDoNotFlood(t *testing.T) {
	sum := "0"
	for i := range 500 {
		sum += fmt.Sprintf(" + %d.1", i)
	}
	if got := len(parsedSection(t, "{"+sum+"} 1 {t}").Check(sampleScope(), false)); got != 21 {
		t.Errorf("got %d warnings, want 20 and one for the rest", got)
	}
}

func TestConstant(t *testing.T) {
	for text, want := range map[string]float64{"{twice(size) + 1}": 21, "twice(inf)": math.MaxFloat64} {
		if got, diagnostics := Constant(oneLine(text), sampleDialect()); got != want || diagnostics != nil {
			t.Errorf("%s: got %v %v, want %v", text, got, diagnostics, want)
		}
	}
	for _, text := range []string{"", "1 2", "t", "{1", "random", "cellPos(0)", "[1]", "if(t, 1, time)"} {
		if got, diagnostics := Constant(oneLine(text), Dialect{}); !math.IsNaN(got) || len(diagnostics) != 1 {
			t.Errorf("%q: got %v %v, want one fault", text, got, diagnostics)
		}
	}
	replaced := Dialect{Functions: map[string]Function{"exp": sampleDialect().Functions["Twice"]}}
	if _, diagnostics := Constant(oneLine("exp(1)"), replaced); !strings.Contains(fmt.Sprint(diagnostics), "is built in") {
		t.Errorf("got %v, want a refusal to replace exp", diagnostics)
	}
}

func TestParseExpressionReadsNoState(t *testing.T) {
	if e, diagnostics := ParseExpression(oneLine("{ if(cellPos(0) < size, random, 0) }"), sampleDialect()); e == nil {
		t.Error(diagnostics)
	}
	for _, text := range []string{"(0,0)", "$v", "time", "trueCount", "stateCount(1)", "portValue(p)", "send(p, 1)", "bagSum(p)"} {
		if e, diagnostics := ParseExpression(oneLine(text), Dialect{}); e != nil || len(diagnostics) != 1 {
			t.Errorf("%s: got %v, want one fault", text, diagnostics)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, s := range faultySections(f) {
		lets := ""
		for _, let := range s.lets {
			lets += let.Text
		}
		for _, rule := range s.rules {
			f.Add(lets, rule.Text, uint8(len(rule.Text)/2))
		}
	}
	f.Add("power(2, nth_prime(size)) / sin(1e300)", "", uint8(0))
	f.Fuzz(func(t *testing.T, lets, text string, cut uint8) {
		// The text comes in two fragments, which may part anywhere.
		at := min(int(cut), len(text))
		pieces := append(oneLine(text[:at]), oneLine(text[at:])...)
		for _, parse := range []func(string, Position, []Fragment, []Fragment, Dialect) (*Section, []Diagnostic){Parse, ParseConfluent} {
			s, diagnostics := parse("r", pieces[0].Pos, oneLine(lets), pieces, sampleDialect())
			if fatal := slices.ContainsFunc(diagnostics, func(d Diagnostic) bool { return d.Severity == Fatal }); fatal != (s == nil) {
				t.Fatalf("got section %v with %v", s, diagnostics)
			}
			if s != nil {
				diagnostics = append(diagnostics, s.Check(sampleScope(), false)...)
			}
			for _, d := range diagnostics {
				if d.Pos.Line != 1 || d.Pos.Column < 1 || d.Pos.Column > 1+max(len(lets), len(text)) || d.Message == "" {
					t.Fatalf("got the diagnostic %v", d)
				}
			}
		}
		if x, _ := Constant(oneLine(lets), sampleDialect()); math.IsInf(x, 0) {
			t.Fatalf("got the constant %v", x)
		}
		if e, diagnostics := ParseExpression(oneLine(lets), sampleDialect()); (e == nil) == (diagnostics == nil) {
			t.Fatalf("got expression %v with %v", e, diagnostics)
		}
	})
}

func TestAPanicOnConstantsIsAFault(t *testing.T) {
	d := Dialect{Functions: map[string]Function{"table": {1, func(args []float64) float64 { return []float64{7}[int(args[0])] }}}}
	if x, diagnostics := Constant([]Fragment{{Text: "table(0)"}}, d); x != 7 || diagnostics != nil {
		t.Errorf("got %v and %v, want 7", x, diagnostics)
	}
	_, inConstant := Constant([]Fragment{{Text: "1 + table(table(0))"}}, d)
	_, inRule := Parse("r", Position{}, nil, []Fragment{{Text: "1 1 { table(table(1)) = 2 } 1 { table(3) } { t }"}}, d)
	for _, diagnostics := range [][]Diagnostic{inConstant, inRule} {
		if len(diagnostics) == 0 || diagnostics[0].Severity != Fatal || !strings.Contains(diagnostics[0].Message, "index out of range") {
			t.Errorf("got %v, want a fault with the panic's cause", diagnostics)
		}
	}
}
