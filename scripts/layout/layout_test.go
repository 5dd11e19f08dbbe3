// Package layout tests that the repository has the top-level folders that docs/architecture.md describes.
package layout

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// mayImport lists, for each folder, the other folders that its code may import.
var mayImport = map[string][]string{
	"benchmarks": {"cmd", "sim", "lattice", "rules", "lookahead", "models", "internal"},
	"docs":       {"cmd", "sim", "lattice", "rules", "lookahead", "models", "internal"},
	"cmd":        {"sim", "lattice", "rules", "lookahead", "models", "internal"},
	"sim":        {"lattice", "rules", "lookahead", "models", "internal"},
	"lattice":    {"rules", "lookahead", "internal"},
	"rules":      {"internal"},
	"lookahead":  {"internal"},
	"internal":   {},
	"models":     {},
	"scripts":    {},
}

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/celldevs/celldevs/"
	root, crossings := os.DirFS("../.."), 0
	err := fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") {
			return err
		}
		folder, _, _ := strings.Cut(path, "/")
		allowed, known := mayImport[folder]
		if !known {
			t.Errorf("%s is in no known folder", path)
		}
		source, err := fs.ReadFile(root, path)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.ImportsOnly)
		// A test from outside a package is a user like any other.
		if err != nil || strings.HasSuffix(file.Name.Name, "_test") {
			return err
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			inside, ours := strings.CutPrefix(imported, module)
			if other, _, _ := strings.Cut(inside, "/"); ours && other != folder {
				crossings++
				if !slices.Contains(allowed, other) {
					t.Errorf("%s imports %s, but %s may import only %v", path, inside, folder, allowed)
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if crossings == 0 {
		t.Error("found no import between folders at all")
	}
}

// Package net links the C library and slows every start, and a simulator has no use for it.
func TestTheCommandLinksNoNetwork(t *testing.T) {
	listed, err := exec.Command("go", "list", "-deps", "../../cmd/celldevs").Output()
	packages := strings.Fields(string(listed))
	if err != nil || !slices.Contains(packages, "runtime") {
		t.Fatalf("go list: %v", err)
	}
	for _, unwanted := range []string{"net", "runtime/cgo"} {
		if slices.Contains(packages, unwanted) {
			t.Errorf("the command links %s; 'go mod why' tells through what", unwanted)
		}
	}
}
