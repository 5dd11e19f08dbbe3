package text

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	const want = "año\n\nb"
	for name, data := range map[string]string{
		"plain":             want,
		"mark":              "\ufeff" + want,
		"CRLF":              "año\r\n\r\nb",
		"CR":                "año\r\rb",
		"Latin-1":           "a\xf1o\n\nb",
		"Ctrl-Z":            want + "\x1a",
		"UTF-16LE":          "\xff\xfea\x00\xf1\x00o\x00\r\x00\n\x00\n\x00b\x00",
		"UTF-16BE":          "\xfe\xff\x00a\x00\xf1\x00o\x00\n\x00\n\x00b",
		"unmarked UTF-16LE": "a\x00\xf1\x00o\x00\n\x00\n\x00b\x00",
		"unmarked UTF-16BE": "\x00a\x00\xf1\x00o\x00\n\x00\n\x00b",
		"UTF-32LE":          "\xff\xfe\x00\x00a\x00\x00\x00\xf1\x00\x00\x00o\x00\x00\x00\n\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
	} {
		if got, err := Decode([]byte(data)); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
		}
	}
	for _, data := range []string{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "\xff\xfea\x00b"} {
		if got, err := Decode([]byte(data)); err == nil {
			t.Errorf("Decode(%q) = %q, want an error", data, got)
		}
	}
}

func TestFind(t *testing.T) {
	dir := t.TempDir()
	memory := fstest.MapFS{"a/Data/Fire.VAL": {}, "a/x.map": {}, "b/x.map": {}, "b/only here.ev": {}, "b/an\u0303o.val": {}}
	if err := os.CopyFS(dir, memory); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	for _, files := range []Files{{}, {memory}} {
		for name, want := range map[string]string{
			`data\fire.val`: "a/Data/Fire.VAL", "x.map": "a/x.map", "Only Here.ev": "b/only here.ev",
			"../B/X.map": "b/x.map", "año.val": "b/an\u0303o.val",
		} {
			got, err := files.Find(name, "a", "b")
			gotInfo, _ := os.Stat(got)
			wantInfo, _ := os.Stat(want)
			if err != nil || !os.SameFile(gotInfo, wantInfo) {
				t.Errorf("Find(%q) = %q, %v; want %q", name, got, err, want)
			}
		}
		for _, name := range []string{"", "y.map"} {
			if _, err := files.Find(name, "a"); !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("Find(%q): got %v, want no such file", name, err)
			}
		}
	}
	if _, err := Find(filepath.Join(dir, "A", "X.MAP"), "b"); err != nil {
		t.Error(err)
	}
}

func TestRefusedFiles(t *testing.T) {
	files := Files{fstest.MapFS{"dir/big": {Data: make([]byte, 2<<20)}, "pipe": {Mode: fs.ModeNamedPipe}, "zero": {Mode: fs.ModeDevice}}}
	for name, want := range map[string]string{"dir": "a folder", "dir/big": "limit on file size", "pipe": "a pipe", "zero": "a device"} {
		if _, err := files.Read(name, 1<<20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestParseTime(t *testing.T) {
	for s, want := range map[string]time.Duration{
		"00:00:02:500": 2500 * time.Millisecond, "0:0:0:1500": 1500 * time.Millisecond, "1:2:3:4": 3723004 * time.Millisecond,
		"0:0:0:10:0.25": 10250 * time.Microsecond, "0:0:0:0:1.49012e-06": 1, "0": 0,
		"2.5s": 2500 * time.Millisecond, "20US": 20 * time.Microsecond, "1h30m": 90 * time.Minute,
	} {
		if got, err := ParseTime(s); got != want || err != nil {
			t.Errorf("ParseTime(%q) = %v, %v; want %v", s, got, err, want)
		}
	}
	for s, want := range map[string]string{
		"": "a unit", "100": "a unit", "-1s": "negative", "1:2:3": "hours:", "0:0:0:-1": "hours:", "0:0:0:0:nan": "hours:",
		"0:0:0:0:": "hours:", "9999999h": "limit on time", "9999999:0:0:0": "limit on time", "0:0:0:0:1e30": "limit on time",
	} {
		if _, err := ParseTime(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ParseTime(%q): got %v, want %q", s, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb\r", "\xff\xfea\x00", "\x00a\x00b", "\xe9\xc3\xa9"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, _ := Decode(data); !utf8.ValidString(s) || strings.ContainsAny(s, "\r\x00") {
			t.Errorf("got %q, want clean UTF-8", s)
		}
	})
}

func FuzzParseTime(f *testing.F) {
	for _, seed := range []string{"00:00:02:500:0.25", "1h30m", "2562047:47:16:854:0.775"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		d, err := ParseTime(s)
		if again, _ := ParseTime(d.String()); err == nil && (d < 0 || again != d) {
			t.Errorf("ParseTime(%q) = %v, which reads back as %v", s, d, again)
		}
	})
}
