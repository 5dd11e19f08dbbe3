// Package docs tests the manual: its commands run, its models pass the check, and its links lead somewhere.
package docs

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/celldevs/celldevs/cmd/celldevs/cli"
)

// With this variable set, the test binary is celldevs.
const beCommand = "CELLDEVS_TEST_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(beCommand) != "" {
		cli.Main()
	}
	m.Run()
}

// A fence is a block of code on a page, opened by ```language or ```language file.
type fence struct {
	line                 int
	language, file, text string
}

// readPage returns the fences of a page, and the text outside them.
func readPage(t *testing.T, page string) (fences []fence, prose string) {
	source, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	var open *fence
	for i, line := range strings.Split(strings.ReplaceAll(string(source), "\r\n", "\n"), "\n") {
		info, isFence := strings.CutPrefix(strings.TrimSpace(line), "```")
		switch {
		case isFence && open == nil:
			language, file, _ := strings.Cut(info, " ")
			open = &fence{line: i + 1, language: language, file: file}
		case isFence:
			fences, open = append(fences, *open), nil
		case open != nil:
			open.text += line + "\n"
		default:
			prose += line + "\n"
		}
	}
	if open != nil {
		t.Fatalf("%s:%d: the fence is never closed", page, open.line)
	}
	return fences, prose
}

func pages() []string {
	manual, _ := filepath.Glob("*.md")
	return append(manual, "../README.md", "../CONTRIBUTING.md")
}

// TestPagesRun goes through each page in an empty folder. It saves a fence that names a file,
// checks it if it is a model, and runs a fence of sh, every line of which must succeed.
func TestPagesRun(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the manual's commands are for a POSIX shell")
	}
	bin := t.TempDir()
	self, err := os.Executable()
	if err == nil {
		err = os.Symlink(self, filepath.Join(bin, "celldevs"))
	}
	if err != nil {
		t.Fatal(err)
	}
	// A program built with the race detector would linger for a second at each exit.
	env := append(os.Environ(), beCommand+"=1", "GORACE=atexit_sleep_ms=0", "PATH="+bin+":"+os.Getenv("PATH"))
	for _, page := range pages() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			fences, _ := readPage(t, page)
			for _, f := range fences {
				if f.file != "" {
					save(t, filepath.Join(folder, f.file), f.text)
				}
				ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
				shell := exec.CommandContext(ctx, "sh", "-exc", f.script(), "sh", f.file)
				shell.Dir, shell.Env, shell.WaitDelay = folder, env, time.Second
				said, err := shell.CombinedOutput()
				cancel()
				if err != nil {
					t.Fatalf("%s:%d: %v\n%s", page, f.line, err, said)
				}
			}
		})
	}
}

// script returns the commands that test a fence, whose file is $1.
func (f fence) script() string {
	switch {
	case strings.HasSuffix(f.file, ".ma"):
		return `said=$(celldevs check "$1") || { echo "$said"; exit 1; }; case $said in *"can stop a run") echo "$said"; exit 1; esac`
	case f.language == "sh" && f.file == "":
		return f.text
	}
	return ""
}

func save(t *testing.T, path, text string) {
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = os.WriteFile(path, []byte(text), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	code, link := regexp.MustCompile("`[^`]*`"), regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
	linked := map[string]bool{}
	for _, page := range pages() {
		_, prose := readPage(t, page)
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(prose, ""), -1) {
			target := filepath.Join(filepath.Dir(page), match[1])
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s: %v", page, match[1], err)
			}
			if page == "../README.md" {
				linked[filepath.Base(target)] = true
			}
		}
	}
	for _, page := range pages() {
		if filepath.Dir(page) == "." && !linked[page] {
			t.Errorf("the README does not list docs/%s", page)
		}
	}
}
