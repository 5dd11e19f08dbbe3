package modelfile

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
	"time"
	"unicode/utf16"

	"github.com/celldevs/celldevs/internal/tolerance"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
)

type files map[string]string

func (f files) load(o Options) (*model.Model, *Report) {
	memory := fstest.MapFS{}
	for name, text := range f {
		memory[name] = &fstest.MapFile{Data: []byte(text)}
	}
	o.FS = memory
	return Load("m.ma", o)
}

func (f files) mustLoad(t *testing.T) *model.Model {
	t.Helper()
	m, report := f.load(Options{})
	if m == nil {
		t.Fatal(report.Err())
	}
	return m
}

// oneSpace is a model whose keys come before the usual ones, and so override them.
func oneSpace(top, keys string) string {
	return "[top]\ncomponents : c\n" + top + "\n[c]\n" + keys + "\n" + usualKeys + "\n[r]\nrule : 1 10 { t }\n"
}

const usualKeys = "type : cell  dim : (2,3)  delay : transport  defaultDelayTime : 5  border : nowrapped\n" +
	"neighbors : (0,0)  initialValue : 0  localTransition : r"

func loadSpace(t *testing.T, top, keys string, others files) *lattice.Space {
	t.Helper()
	all := files{"m.ma": oneSpace(top, keys)}
	maps.Copy(all, others)
	return all.mustLoad(t).Components[0].Space
}

// cells spells the value of every cell of a field without a formula.
func cells(s *lattice.Space, f lattice.Field) string {
	values := make([]rules.Value, s.Cells())
	for i := range values {
		if values[i] = f.Fill; f.Dense != nil {
			values[i] = rules.Number(f.Dense[i])
		}
	}
	for _, c := range f.Cells {
		values[c.Cell] = c.Value
	}
	return fmt.Sprint(values)
}

func expect(t *testing.T, what string, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("%s: got %v, want %s", what, got, want)
	}
}

func TestInitialValues(t *testing.T) {
	const single = "0.10000000149011612"
	data := files{
		"Data/Start.VAL": "a remark\n(0,1)=0.1\n( 1 , 2 ) = [1, ?] % a pair\n(0,1) = -2e1\n(9,9) = 4\n(1, 0 0 0) = ?",
		"my map.txt":     "0.1\n\n  ?\n3\n-4.5 \n1e2\n7\nsurplus\n",
		"beside.val":     "(1,2) = 8\n",
		"g.csv":          "0,0.5,1\n1,,0\n",
	}
	for _, c := range []struct{ top, keys, want string }{
		{"", "initialValue : 0.1", "[0.1 0.1 0.1 0.1 0.1 0.1]"},
		{"", "initialValue : [7]", "[[7] [7] [7] [7] [7] [7]]"},
		{"", "initialRowValue : 1 4(# initialRow : 1 1 1 1  0 0.1 ? 3", "[" + single + " ? 3 4 ? ?]"},
		{"arithmetic : exact", "initialRow : 0 0.1 ? 3", "[0.1 ? 3 0 0 0]"},
		{"", `initialCellsValue : data\start.val  initialRowValue : 0 123`, "[1 -20 3 ? 0 [1,?]]"},
		{"", `initialCellsValue : C:\work\beside.val`, "[0 0 0 0 0 8]"},
		{"", "initialMapValue : my map.txt\ninitialRowValue : 0 123", "[" + single + " ? 3 -4.5 100 7]"},
		{"arithmetic : exact", `initialMapValue : "my map.txt"`, "[0.1 ? 3 -4.5 100 7]"},
		{"", "initial : out g.csv  initialRowValue : 0 123", "[0 0.5 1 1 ? 0]"},
		{"", "initial : out g.csv -10 30", "[-10 10 30 30 ? -10]"},
		{"", "initial : out g.csv [-10, 30]", "[-10 10 30 30 ? -10]"},
		{"parameter : a = 4", "initial : out a", "[4 4 4 4 4 4]"},
	} {
		s := loadSpace(t, c.top, c.keys, data)
		expect(t, c.keys, cells(s, s.PortValues[0]), c.want)
	}
}

func TestPortsAndVariables(t *testing.T) {
	s := loadSpace(t, "", "neighborPorts : p q  stateVariables : a b  stateValues : 0.5 ?  initialVariablesValue : v\n"+
		"initialMapValue : m  initial : q { cellPos(1) }", files{"v": "(0,1) = 0.1 2\n", "m": "1\n2\n3\n4\n5\n6\n"})
	expect(t, "ports", s.Ports, "[out p q]")
	expect(t, "$a", cells(s, s.VariableValues[0]), "[0.5 0.1 0.5 0.5 0.5 0.5]")
	expect(t, "$b", cells(s, s.VariableValues[1]), "[? 2 ? ? ? ?]")
	if &s.PortValues[0].Dense[0] != &s.PortValues[1].Dense[0] {
		t.Error("the ports do not share their map")
	}
	if q := s.PortValues[2]; q.Formula == nil || q.Dense != nil {
		t.Errorf("got %+v for q, want only a formula", q)
	}
}

func TestOddWordsInAFileOfVariables(t *testing.T) {
	const keys = "stateVariables : a b  stateValues : 9 9  initialVariablesValue : v"
	f := files{"m.ma": oneSpace("", keys), "v": "(0,0) = 3 `5\n(0,1) = x 2\n(0,2) = 4, 6\n"}
	m, report := f.load(Options{})
	if m == nil {
		t.Fatal(report.Err())
	}
	s := m.Components[0].Space
	expect(t, "values", cells(s, s.VariableValues[0])+cells(s, s.VariableValues[1]), "[3 0 4 9 9 9][0 2 6 9 9 9]")
	expect(t, "warnings", report.Diagnostics, "[v:1:11: this word is no number, and is read as 0, as in CD++ "+
		"v:2:9: this word is no number, and is read as 0, as in CD++ v:3:9: only the number at the start of this word is read, as in CD++]")
	f["m.ma"] = oneSpace("arithmetic : exact", keys)
	m, report = f.load(Options{})
	if m != nil || len(report.Diagnostics) != 3 {
		t.Errorf("got %v under exact arithmetic, want three faults", report.Diagnostics)
	}
}

func TestZones(t *testing.T) {
	s := loadSpace(t, "", "zone : r { (0,0) (1,2)..(0,1) } r{(1,-4)...(7,1)\nzone : (5,5) (0, 1) .. (0, 2)}", nil)
	var boxes [][]lattice.Box
	for _, zone := range s.Zones {
		boxes = append(boxes, zone.Boxes)
	}
	expect(t, "boxes", boxes, "[[{[0 0] [0 0]} {[0 1] [1 2]}] [{[1 0] [1 1]} {[0 1] [0 2]}]]")
}

func TestNeighbourhoods(t *testing.T) {
	s := loadSpace(t, "", "neighbors : c(0,1), other (-1, 0)(0,1) # see (5,5)", nil)
	expect(t, "list", s.Neighbourhood, "[[0 1] [-1 0] [0 0]]")
	// The counts are the centred square, octahedral and Gauss circle numbers.
	for keys, want := range map[string]int{
		"(9) neighborhood : moore 2": 5, "(9,9) neighborhood : moore": 9, "(9,9,9) neighborhood : Moore 2": 125,
		"(9,9) neighborhood : vonNeumann 3": 25, "(9,9,9) neighborhood : vonNeumann 2": 25, "(9,9) neighborhood : euclidean 2": 13,
		"(9,9) neighborhood : euclidean 5": 81, "(9,9) neighborhood : euclidean {sqrt(2)}": 9, "(9,9) neighborhood : moore 0": 1,
	} {
		m := files{"m.ma": strings.Replace(oneSpace("", "dim : "+keys), "neighbors : (0,0)", "", 1)}.mustLoad(t)
		expect(t, keys, len(m.Components[0].Space.Neighbourhood), fmt.Sprint(want))
	}
}

func TestDefaultDelay(t *testing.T) {
	for _, c := range [][3]string{
		{"", "7.9", "7ms"}, {"", "00:00:01:000", "0s"}, {"parameter : d = 2.5", "d", "2ms"},
		{"arithmetic : exact", "7.9", "7.9ms"}, {"arithmetic : exact", "00:00:01:000", "1s"}, {"arithmetic : exact", "{1/4}s", "250ms"},
	} {
		expect(t, c[1], loadSpace(t, c[0], "defaultDelayTime : "+c[1], nil).DefaultDelay, c[2])
	}
}

func TestExtensions(t *testing.T) {
	f := files{"m.ma": oneSpace("arithmetic : exact  parameter : Size = 4  parameter : dt = size / 8  stopTime : {10 * dt}s", `
		dim : (size, {max(2, 2 * size)})  border : noflux  delay : combined  neighborPorts : p q  stateVariables : h
		stimulus : dt 0.1 (0,0)..({size - 1}, 99) port p every 2ms times size
		stimulus : 00:00:01:000 -dt (1,1)
		quantum : 2  quantum : p dt  quantizer : q hysteresis  quantizer : p dynamic2  ratio : p 0.25
		units : mV  units : $h m / s`)}
	m, report := f.load(Options{Set: map[string]float64{"SIZE": 6}})
	if m == nil {
		t.Fatal(report.Err())
	}
	s := m.Components[0].Space
	expect(t, "parameters", m.Parameters, "[{size 6} {dt 0.75}]")
	expect(t, "stop", m.Stop, "7.5s")
	expect(t, "size", s.Size, "[6 12]")
	expect(t, "stimuli", s.Stimuli, "[{{[0 0] [5 11]} 1 0.1 750µs 2ms 6} {{[1 1] [1 1]} 0 -0.75 1s 0s 1}]")
	expect(t, "units", m.Components[0].Units, "map[h:m / s out:mV]")
	want := []lattice.Quantizer{{Quantum: 2}, {Kind: lattice.Dynamic2, Quantum: 0.75, Ratio: 0.25}, {Kind: lattice.Hysteresis, Quantum: 2}}
	if !reflect.DeepEqual(s.Quantizers, want) || s.Border != lattice.NoFlux || s.Delay != rules.Combined {
		t.Errorf("got %v, border %d and delay %d; want %v, no flux and combined", s.Quantizers, s.Border, s.Delay, want)
	}
	_, report = f.load(Options{Set: map[string]float64{"sise": 6}})
	expect(t, "unknown parameter", report.Err(), `m.ma: the model has no parameter "sise" to set; did you mean size?`)
}

func TestTolerance(t *testing.T) {
	for top, want := range map[string]string{
		"":                  "none",
		"tolerance : 0":     "0",
		"tolerance : 1e-12": "1e-12",
		"tolerance : 0.1":   "0.1",
		"tolerance : 0.5 // a remark\ntolerance : 2":      "0.5",
		"parameter : scale = 8  tolerance : scale / 32":   "0.25",
		"parameter : scale = 8  tolerance : {scale / 32}": "0.25",
		"tolerance : high":                     "none",
		"tolerance : 5 degrees either way":     "none",
		"[other] tolerance : 3":                "none",
		"tolerance : -1e-9":                    "got -1e-09, want a tolerance that is finite and not negative",
		"tolerance : ?":                        "got ?, want a tolerance",
		"tolerance : inf":                      "want a tolerance",
		"arithmetic : exact  tolerance : high": "high",
	} {
		got := "none"
		m, report := files{"m.ma": oneSpace(top, "")}.load(Options{})
		if m == nil {
			got = report.Diagnostics[0].Message
		} else if m.Tolerance != nil {
			got = fmt.Sprint(*m.Tolerance)
		}
		if m != nil && got != want || !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", top, got, want)
		}
	}
}

func TestAbsoluteToleranceIgnoresTheKey(t *testing.T) {
	m, report := files{"m.ma": oneSpace("arithmetic : exact  tolerance : 0", "")}.load(Options{AbsoluteTolerance: true})
	if m == nil {
		t.Fatal(report.Err())
	}
	if m.Tolerance != nil || m.Arithmetic != tolerance.ExactAbsolute || m.Components[0].Space.Arithmetic != m.Arithmetic {
		t.Errorf("got %+v, want no tolerance and the old arithmetic", m)
	}
}

func TestExtensionWordsAsProse(t *testing.T) {
	m := files{"m.ma": oneSpace("parameter : wind speed\narithmetic : modulo two\nstopTime : when all is burnt",
		"neighborhood : Moore\ninitial : 0\nratio : 3\nquantum : not used here\nstimulus : a spark\nunits : metres per second") +
		"let : us see"}.mustLoad(t)
	s := m.Components[0].Space
	if len(s.Neighbourhood) != 1 || s.Quantizers != nil || s.Stimuli != nil || m.Parameters != nil || m.Stop != math.MaxInt64 {
		t.Errorf("got %+v in %+v, want no extension in force", s, m)
	}
}

func TestLinks(t *testing.T) {
	m := files{"m.ma": `
		[top] components : g@Generator inner  in : i dead  out : o
		link : i i@inner  out@g i @ inner  o@inner o  i o  i o
		[g] distribution : constant  value : 1
		[inner] components : c  out : i o
		link : i a@c  i o  b@c o
		[c] neighborPorts : p  in : a  out : b
		link : a z@c(1,0)  a y@c (1, 0)  zz@c(1,2) b  out_p@c(1,2) b  out@c(0,1) x@c(0,0)  aa@c(1,2) b
		portInTransition : z@c(1,0) r ` + usualKeys + `
		[r] rule : 1 1 { t }`}.mustLoad(t)
	s := m.Components[1].Space
	expect(t, "sends", s.Sends, "[aa zz]")
	expect(t, "inputs", s.Inputs, "[x y z]")
	expect(t, "exits", s.Exits, "[{1 0} {5 1} {5 2} {5 3}]")
	var got []string
	for _, e := range s.Entries {
		got = append(got, fmt.Sprint(e.Cell, " ", e.Port, " ", e.Rules != nil))
	}
	expect(t, "entries", got, "[0 x false 3 y false 3 z true]")
	got = nil
	for _, l := range m.Links {
		got = append(got, fmt.Sprint(l))
	}
	expect(t, "links", strings.Join(got, "\n"), `{{-1 0} {1 2} [{inner i true} {c a true}]}
{{-1 0} {1 1} [{inner i true} {c a true}]}
{{-1 0} {-1 0} [{inner i true} {inner o false}]}
{{-1 0} {-1 0} []}
{{-1 0} {-1 0} []}
{{0 0} {1 2} [{inner i true} {c a true}]}
{{0 0} {1 1} [{inner i true} {c a true}]}
{{0 0} {-1 0} [{inner i true} {inner o false}]}
{{1 0} {1 0} []}
{{1 1} {-1 0} [{c b false} {inner o false}]}
{{1 2} {-1 0} [{c b false} {inner o false}]}
{{1 3} {-1 0} [{c b false} {inner o false}]}`)
	expect(t, "nesting", *m.Top.Parts[1].Coupled, "{inner [{<nil> 1}]}")
}

func TestClassGetsNumbersAndFiles(t *testing.T) {
	var got string
	class := func(p *model.Parameters) (*model.Atomic, error) {
		path, text, err := p.Read(p.Values["file"][0])
		got = fmt.Sprint(p.Values, " ", p.Positions["wait"], " ", path, " ", text)
		return &model.Atomic{}, err
	}
	m, report := files{
		"m.ma":  "[top] components : a@Mine parameter : n = 3\n[a] wait : {n / 2}ms -n Word 0:0:1:0 file : A.txt",
		"a.TXT": "\xe9",
	}.load(Options{Classes: map[string]Class{"mine": class}})
	if m == nil {
		t.Fatal(report.Err())
	}
	expect(t, "parameters", got, "map[file:[a.txt] wait:[1.5ms -3 word 0:0:1:0]] m.ma:2:5 a.TXT é")
	expect(t, "files", report.Files, "[m.ma a.TXT]")
}

func TestBuiltInClassesTakeNumbersForTimes(t *testing.T) {
	for _, c := range []struct{ top, section, want string }{
		{"q@Queue", "preparation : 10", "10ms"},
		{"q@Queue", "preparation : 2.5e-1", "250µs"},
		{"q@Queue", "preparation : {2 * 5}", "10ms"},
		{"q@Queue", "preparation : {1 / 4}s", "250ms"},
		{"q@Queue  parameter : Wait = 10", "preparation : wait", "10ms"},
		{"q@Transducer  parameter : wait = 10", "frecuence : wait  timeUnit : 1000", "10ms"},
		{"q@CPU", "distribution : constant  value : {1 / 4}", "250ms"},
		{"q@CPU  parameter : constant = 2", "distribution : constant  value : constant", "2s"},
		{"q@Queue", "preparation : -1", "not negative"},
		{"q@Queue", "preparation : 1e30", "292 years"},
		{"q@Queue", "preparation : ?", "want a time"},
		{"q@Queue", "preparation : 10 s", "no space"},
		{"q@CPU", "distribution : constant  value : 1 / 4", `"/" is ignored`},
	} {
		m, report := files{"m.ma": "[top] components : " + c.top + "\n[q] " + c.section}.load(Options{})
		got := fmt.Sprint(report.Diagnostics)
		if m != nil && len(report.Diagnostics) == 0 {
			got = m.Components[0].Atomic.Definition.Lookahead.String()
		}
		if got != c.want && (got[0] != '[' || !strings.Contains(got, c.want)) {
			t.Errorf("%s: got %s, want %s", c.section, got, c.want)
		}
	}
}

func TestRenderThroughMacros(t *testing.T) {
	_, report := files{
		"m.ma":  "#include (A.inc)\n" + oneSpace("", "border : #Macro(outer)\ndim : (2, #macro(Size))"),
		"a.inc": "#BeginMacro(outer)\nwrapped\n#EndMacro\n#BeginMacro(size)\n #macro(n) % é\n#EndMacro\n#BeginMacro(n)\n\t2.5\n#EndMacro",
	}.load(Options{})
	expect(t, "error", report.Err(), `a.inc:8:2: got 2.5, want a whole number for a size
    	2.5
    	^
a.inc:5:2: in the macro used here
     #macro(n) % é
     ^
m.ma:7:11: in the macro used here
    dim : (2, #macro(Size))
              ^`)
	if d, ok := errors.AsType[rules.Diagnostic](report.Err()); !ok || d.Pos.Line != 8 {
		t.Errorf("the error unwraps to %v, want the diagnostic", d)
	}
	_, report = files{"m.ma": oneSpace("", strings.Repeat(" ", 5000)+"dim : (0) "+strings.Repeat("%", 5000))}.load(Options{})
	expect(t, "long line", report.Err(), "m.ma:5:5008: got 0, want a size from 1 to 2147483647\n    …"+
		strings.Repeat(" ", 92)+"dim : (0) "+strings.Repeat("%", 97)+"…\n    "+strings.Repeat(" ", 100)+"^")
}

func TestFilesAsSaved(t *testing.T) {
	clean := files{
		"m.ma":  "#include(m.inc)\n% año\n" + oneSpace("", "neighborPorts : p\n#macro(keys)"),
		"m.inc": "#BeginMacro(keys)\ninitialCellsValue : v\nstateVariables : a\ninitialVariablesValue : w\ninitial : p g.csv\n#EndMacro\n",
		"v":     "% año\n(0,1) = 2\n(1,1) = 3\n", "w": "(0,0) = 4\n", "g.csv": "año\n1,2,3\n4,5,6\n",
	}
	for name, save := range map[string]func(string) string{
		"mark":           func(s string) string { return "\ufeff" + s },
		"CRLF":           func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":             func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"Latin-1":        func(s string) string { return strings.ReplaceAll(s, "ñ", "\xf1") },
		"blanks":         func(s string) string { return strings.ReplaceAll(s, "\n", " \t\n\n") },
		"no end":         strings.TrimSpace,
		"upper":          strings.ToUpper,
		"no-break space": func(s string) string { return strings.ReplaceAll(s, " ", "\u00a0") },
		"UTF-16": func(s string) string {
			data := []byte{0xff, 0xfe}
			for _, unit := range utf16.Encode([]rune(s)) {
				data = append(data, byte(unit), byte(unit>>8))
			}
			return string(data)
		},
	} {
		saved := files{}
		for file, text := range clean {
			saved[file] = save(text)
		}
		s := saved.mustLoad(t).Components[0].Space
		expect(t, name, cells(s, s.PortValues[0])+cells(s, s.PortValues[1])+cells(s, s.VariableValues[0]), "[0 2 0 0 3 0][1 2 3 4 5 6][4 ? ? ? ? ?]")
	}
}

func TestFingerprint(t *testing.T) {
	fingerprint := func(comment, data string, n float64) [32]byte {
		m, _ := files{"m.ma": oneSpace("parameter : n = 1 %"+comment, "initialCellsValue : v"), "v": data}.load(Options{Set: map[string]float64{"n": n}})
		return m.Fingerprint
	}
	base := fingerprint("", "(0,0)=1", 1)
	if fingerprint("a comment", "(0,0)=1", 1) != base || fingerprint("", "(0,0)=2", 1) == base || fingerprint("", "(0,0)=1", 2) == base {
		t.Error("want a fingerprint that follows data and parameters, but not comments")
	}
}

func TestOnDisk(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", fstest.MapFS{
		"mi año/m.ma": {Data: []byte(oneSpace("in : Go stop  components : q@Unknown", "initialCellsValue : v  stateVariables : a  initialVariablesValue : w"))},
		"mi año/v":    {Data: []byte("(0,0) = 1\n")}, "v": {Data: []byte("(0,0) = 2\n")}, "w": {Data: []byte("(0,0) = 3\n")},
		"e.ev": {Data: []byte("0:0:1:0 stop ?\r\n00:00:00:005:0.5 GO [1, 2]  1s go\n-3 % last")},
	}); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join("mi año", "m.ma")
	s, report := LoadSpace(path, "C", Options{}, true)
	if s == nil {
		t.Fatal(report.Err())
	}
	expect(t, "beside the model first", cells(s, s.PortValues[0])+cells(s, s.VariableValues[0]), "[1 0 0 0 0 0][3 ? ? ? ? ?]")
	s, _ = LoadSpace(path, "c", Options{}, false)
	expect(t, "without data", cells(s, s.PortValues[0]), "[0 0 0 0 0 0]")
	values, _ := LoadValues("v", s)
	expect(t, "values", values, "[{0 2}]")

	m := &model.Model{Inputs: []string{"go", "stop"}}
	events, err := LoadEvents("e.ev", m)
	expect(t, "events", fmt.Sprint(events, err), fmt.Sprint("[{", 5500*time.Microsecond, " 0 [1,2]} {1s 1 ?} {1s 0 -3}] <nil>"))
	if _, err := LoadEvents("absent.ev", m); err == nil {
		t.Error("a missing event file was taken as empty")
	}
	_, report = Load("mi año", Options{})
	expect(t, "folder", report.Err(), "mi año: got a folder, want a file")
}
