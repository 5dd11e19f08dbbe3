package modelfile

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/celldevs/celldevs/rules"
)

// In the archives of testdata, a line ends with %% and the diagnostics that it must get, if any:
// a severity, the text at the column in backquotes, and a part of the message. They are parted by %%.
var wanted = regexp.MustCompile("^ (fatal|latent|warning) `([^`]*)` (.*?) *$")

type want struct {
	rules.Diagnostic
	at string
}

func readArchive(t testing.TB, path string) (files, []want) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	all := files{}
	var wants []want
	for _, file := range txtar.Parse(data).Files {
		text := strings.Split(strings.ReplaceAll(string(file.Data), "\r", ""), "\n")
		for i, line := range text {
			parts := strings.Split(line, "%%")
			text[i] = parts[0]
			for _, part := range parts[1:] {
				match := wanted.FindStringSubmatch(part)
				if match == nil {
					t.Fatalf("%s: cannot read %q", path, part)
				}
				severity := rules.Severity(slices.Index([]string{"fatal", "latent", "warning"}, match[1]))
				wants = append(wants, want{rules.Diagnostic{Pos: rules.Position{File: file.Name, Line: i + 1}, Severity: severity, Message: match[3]}, match[2]})
			}
		}
		all[file.Name] = strings.Join(text, "\n")
	}
	return all, wants
}

func archives(t testing.TB) []string {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("no archives in testdata")
	}
	return paths
}

func TestDiagnostics(t *testing.T) {
	for _, path := range archives(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			all, wants := readArchive(t, path)
			m, report := all.load(Options{})
			if fatal := slices.ContainsFunc(wants, func(w want) bool { return w.Severity == rules.Fatal }); fatal != (m == nil) {
				t.Errorf("got a model: %t, want one: %t", m != nil, !fatal)
			}
			for _, d := range report.Diagnostics {
				i := slices.IndexFunc(wants, func(w want) bool {
					return w.Pos.File == d.Pos.File && w.Pos.Line == d.Pos.Line && w.Severity == d.Severity && strings.Contains(d.Message, w.Message) &&
						strings.HasPrefix(string([]rune(strings.Split(all[d.Pos.File], "\n")[d.Pos.Line-1])[d.Pos.Column-1:]), w.at)
				})
				if i < 0 {
					t.Errorf("unexpected: %s", report.Render(d))
				} else {
					wants = slices.Delete(wants, i, i+1)
				}
			}
			for _, w := range wants {
				t.Errorf("missing: %v, at %s", w.Diagnostic, w.at)
			}
		})
	}
}

// FuzzLoad varies a model and one other file, which stands for every file that the model names.
func FuzzLoad(f *testing.F) {
	for _, path := range archives(f) {
		all, _ := readArchive(f, path)
		f.Add(all["m.ma"], all["m.inc"]+all["a.val"])
	}
	f.Add(oneSpace("parameter : n = 2 stopTime : {n}s", "initial : out g.csv 0 n  stimulus : 1 1 (0,0)..(n,n) every n times 3"), "1,2,3\n4,5,6")
	f.Fuzz(func(t *testing.T, text, other string) {
		all := files{"m.ma": text}
		for _, name := range []string{"m.inc", "a.val", "a.map", "a.var", "g.csv", "g.npy", "g.png"} {
			all[name] = other
		}
		m, report := all.load(Options{})
		for _, d := range report.Diagnostics {
			if report.Render(d); d.Pos.File == "" {
				t.Errorf("%q has no position", d.Message)
			}
		}
		if (m == nil) != (report.Err() != nil) {
			t.Fatalf("got the model %v with the error %v", m, report.Err())
		}
		if m == nil {
			return
		}
		for _, c := range m.Components {
			s := c.Space
			if s == nil {
				continue
			}
			if len(s.Size) == 0 || s.Cells() < 1 || len(s.Neighbourhood) == 0 || len(s.PortValues) != len(s.Ports) || len(s.VariableValues) != len(s.Variables) {
				t.Fatalf("got the incomplete space %+v", s)
			}
			for _, field := range slices.Concat(s.PortValues, s.VariableValues) {
				if field.Dense != nil && int64(len(field.Dense)) != s.Cells() {
					t.Errorf("got %d values for %d cells", len(field.Dense), s.Cells())
				}
				for _, v := range field.Cells {
					if v.Cell < 0 || int64(v.Cell) >= s.Cells() {
						t.Errorf("got cell %d of %d", v.Cell, s.Cells())
					}
				}
			}
		}
	})
}
