package msglog

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
)

var pond = &lattice.Space{Name: "baía", Scope: rules.Scope{Size: []int{2, 3}, Ports: []string{rules.MainPort, "salt"}}}

// The same history in each layout, among lines that must not count.
var layouts = map[string]string{
	"4.1": `0 / L / I / 00:00:00:000:0 / top(08) / baía(01)
0 / L / Y / 00:00:00:100:0 / baía(0,1)(03) / out /      1.50000 / baía(01)
 << 0 / L / Y / 00:00:00:100:0 / baía(0,1)(03) / out /      9.00000 / baía(01)
0 / L / Y / 00:00:00:100:0 / baía(0,1)(03) / out_salt /      9.00000 / baía(01)
0 / L / Y / 00:00:00:100:0 / baía(01) / out /      9.00000 / top(08)
0 / L / X / 00:00:00:100:0 / baía(01) / neighborchange /      9.00000 / baía(0,0)(02)
0 / L / Y / 00:00:00:100:0 / baía2(0,1)(11) / out /      9.00000 / baía2(09)
0 / L / Y / 00:00:01:000:0 / baía(1,2)(07) / out /            ? / baía(01)
0 / L / Y / 00:00:01:000:0 / baía(1,0)(05) / out / [-2, 0.5, ?] / baía(01)
`,
	"earlier parallel": `0 / L / Y / 00:00:00:100 / baía(0,1)(03) / out /      1.50000 for baía(01)
0 / L / D / 00:00:00:100 / baía(0,1)(03) / ... for baía(01)
0 / L / Y / 00:00:01:000 / baía(1,2)(07) / out /            ? for baía(01)
0 / L / Y / 00:00:01:000 / baía(1,0)(05) / out / [-2] for baía(01)
`,
	"sequential": `Mensaje I / 00:00:00:000 / Root(00) para top(01)
Mensaje Y / 00:00:00:100 / Baía(0,1)(04) / out /      1.50000 para Baía(02)
Mensaje Y / 00:00:01:000 / Baía(1,2)(08) / out /            ? para Baía(02)
Mensaje Y / 00:00:01:000 / Baía(1,0)(06) / out /     -2.00000 para Baía(02)
`,
}

const history = "{100ms 1 1.5}{1s 5 NaN}{1s 3 -2}"

// transcript returns the samples, warnings and error of a log.
func transcript(name string, log io.Reader) string {
	var b strings.Builder
	err := Read(name, log, Query{Space: pond, Warn: func(s string) { b.WriteString(s) }}, func(s Sample) error {
		_, err := fmt.Fprint(&b, s)
		return err
	})
	if err != nil {
		b.WriteString("error " + err.Error())
	}
	return b.String()
}

func TestLayoutsAsSaved(t *testing.T) {
	for layout, log := range layouts {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n", " \n\n"} {
			for _, e := range []encoding.Encoding{
				unicode.UTF8, unicode.UTF8BOM, charmap.ISO8859_1,
				unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
				unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
			} {
				for _, log := range []string{log, strings.TrimSpace(log)} {
					saved, err := e.NewEncoder().String(strings.ReplaceAll(log, "\n", lineEnd))
					if err != nil {
						t.Fatal(err)
					}
					if got := transcript("log", iotest.OneByteReader(strings.NewReader(saved))); got != history {
						t.Errorf("%s in %v with %q: got %s, want %s", layout, e, lineEnd, got, history)
					}
				}
			}
		}
	}
}

func TestIndex(t *testing.T) {
	folder := t.TempDir()
	lines := strings.SplitAfter(layouts["earlier parallel"], "\n")
	for name, log := range map[string]string{"my run01": layouts["4.1"], "a": lines[2] + lines[3], "b": lines[0]} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(log), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for entry, want := range map[string]string{
		"baía : my run01 ":        history,
		`baía : C:\old\my run01 `: history,
		"baía : a b ":             history,
		"baía : gone ":            ":4: cannot find gone",
		"lake : a ":               "without a file for baía",
	} {
		index := "[logfiles]\r\nParallelRoot : run00 \r\nbaía(0,0) : run02 \r\n" + entry
		if got := transcript(filepath.Join(folder, "run"), strings.NewReader(index)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", entry, got, want)
		}
	}
}

func TestFaultyLogs(t *testing.T) {
	const good = "Mensaje Y / 00:00:00:100 / baía(0,1)(04) / out / 1 para baía(02)\r\n"
	changed := func(old, new string) string { return good + strings.Replace(good, old, new, 1) }
	for log, want := range map[string]string{
		changed("(0,1)", "(2,1)"):       "error log:2: got cell baía(2,1)(04), want one of the model's space, of size (2,3)",
		changed("(0,1)", "(0,1,0)"):     "error log:2: got cell",
		changed("(0,1)", "(0)"):         "error log:2: got cell",
		changed("/ 1 ", "/ 1,5 "):       `error log:2: got "1,5", want a number`,
		changed(":100", ":099"):         "error log:2: got time 00:00:00:099 after 00:00:00:100",
		changed(":100", ""):             `error log:2: got "00:00:00", want a time`,
		changed(" para baía(02)", ""):   "error log:2: got an incomplete Y line",
		good + good[:len(good)-17]:      "{100ms 1 1}log:2: the log ends within this line",
		"[top]\ncomponents : baía\n":    "error log: got no line of a log",
		strings.Repeat("0", maxLine+10): "error log:1: got a line of over 1048576 bytes",
	} {
		if got := transcript("log", strings.NewReader(log)); !strings.Contains(got, want) {
			t.Errorf("%.200q: got %s, want %s", log, got, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, log := range layouts {
		f.Add(log)
	}
	f.Add("[logfiles]\nbaía : missing \n")
	f.Add("\xff\xfe0\x00 \x00/\x00")
	f.Fuzz(func(t *testing.T, log string) {
		var last Sample
		_ = Read("log", strings.NewReader(log), Query{Space: pond, Warn: func(string) {}}, func(s Sample) error {
			if s.Time < last.Time || s.Cell < 0 || int64(s.Cell) >= pond.Cells() {
				t.Errorf("got %v after %v, want a later value of a cell in the space", s, last)
			}
			last = s
			return nil
		})
	})
}
