// Api lists what the module exports, one promise a line. CI compares the list with docs/api.txt.
//
//	go run ./scripts/api >docs/api.txt
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const module = "github.com/celldevs/celldevs/"

func main() {
	log.SetFlags(0)
	list := exec.Command("go", "list", "-export", "-f", "{{if .GoFiles}}{{.Name}} {{.ImportPath}} {{.Export}}{{end}}", module+"...")
	list.Stderr = os.Stderr
	listing, err := list.Output()
	if err != nil {
		log.Fatal(err)
	}
	var public []string
	compiled := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
		if len(fields) == 3 && fields[0] != "main" && !isInternal(fields[1]) {
			public, compiled[fields[1]] = append(public, fields[1]), fields[2]
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})
	for _, path := range public {
		p, err := packages.Import(path)
		if err != nil {
			log.Fatal(err)
		}
		for _, line := range exported(p) {
			fmt.Printf("%s: %s\n", strings.TrimPrefix(path, module), line)
		}
	}
}

func isInternal(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") }

// exported describes each exported name of a package, with the fields and methods of its types.
func exported(p *types.Package) []string {
	qualify := func(other *types.Package) string {
		if other == p {
			return ""
		}
		return other.Name()
	}
	var lines []string
	for _, name := range p.Scope().Names() {
		switch object := p.Scope().Lookup(name).(type) {
		case *types.TypeName:
			if object.Exported() {
				lines = append(lines, describeType(object, qualify)...)
			}
		case *types.Const:
			if object.Exported() {
				lines = append(lines, types.ObjectString(object, qualify)+" = "+object.Val().ExactString())
			}
		default:
			if object.Exported() {
				lines = append(lines, types.ObjectString(object, qualify))
			}
		}
	}
	return lines
}

// describeType also spells out an alias of an internal type, whose members are promised with it.
func describeType(object *types.TypeName, qualify types.Qualifier) []string {
	head := "type " + types.TypeString(object.Type(), qualify)
	t := types.Unalias(object.Type())
	if named, ok := t.(*types.Named); object.IsAlias() && (!ok || named.Obj().Pkg() == nil || !isInternal(named.Obj().Pkg().Path())) {
		return []string{head + " = " + types.TypeString(t, qualify)}
	}
	var lines []string
	if structure, ok := t.Underlying().(*types.Struct); ok {
		lines = append(lines, head+" struct")
		for field := range structure.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", object.Name(), field.Name(), types.TypeString(field.Type(), qualify)))
			}
		}
	} else {
		lines = append(lines, head+" "+types.TypeString(t.Underlying(), qualify))
	}
	onValue := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if m := method.Obj(); m.Exported() {
			receiver := object.Name()
			if onValue.Lookup(m.Pkg(), m.Name()) == nil {
				receiver = "*" + receiver
			}
			signature := strings.TrimPrefix(types.TypeString(m.Type(), qualify), "func")
			lines = append(lines, fmt.Sprintf("method (%s) %s%s", receiver, m.Name(), signature))
		}
	}
	return lines
}
