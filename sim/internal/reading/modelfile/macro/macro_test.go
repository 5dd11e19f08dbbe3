package macro

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/celldevs/celldevs/sim/internal/reading/modelfile/source"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

func expand(model, a, b string) (source.Text, *source.Set, bool) {
	set := source.NewSet(text.Files{FS: fstest.MapFS{"a": {Data: []byte(a)}, "b": {Data: []byte(b)}}}, "m")
	expanded, ok := Expand(set, "m", model)
	return expanded, set, ok
}

func TestExpand(t *testing.T) {
	const a = "ignored\n#BeginMacro(x)\n1 + 2 % sum\n#EndMacro\n#beginmacro(X)\nlate\n#endmacro\n%#BeginMacro(y)\n"
	const b = "#BeginMacro(x)\nother\n#EndMacro\n#BeginMacro (y )\n(#macro(x)) #EndMacro\n#BeginMacro( x)\nspaced\n#EndMacro"
	for model, want := range map[string]string{
		"#include(a)\n#include(b)\n#Macro(X)*#macro(y) % #macro(z)":  "1 + 2 *(1 + 2 )",
		"#include(b) dropped\n #include ( a )\n#macro(x) #macro( x)": "other spaced",
		"#include(a)\n#include(absent)\n#macro (x)":                  "1 + 2",
		"x #include(a) #macro":                                       "x #include(a) #macro",
	} {
		got, set, ok := expand(model, a, b)
		if strings.Join(strings.Fields(got.Written()), " ") != want || !ok {
			t.Errorf("%q: got %v, %v; want %q", model, got, set.Diagnostics(), want)
		}
	}
	for model, want := range map[string]string{
		"#macro(x) #macro(y)\n#include(a)":         "[m:1:1: unknown macro \"x\": macros are defined in another file, which an earlier line names with #include(file)]",
		"#include(absent)\n#include(a)\n#macro(z)": "[m:1:1: there is no file \"absent\" beside the model or in the working directory]",
	} {
		if _, set, ok := expand(model, a, b); ok || fmt.Sprint(set.Diagnostics()) != want {
			t.Errorf("%q: got %v, want %s", model, set.Diagnostics(), want)
		}
	}
}

// Every character that is not white space must stand where its position says.
func FuzzExpand(f *testing.F) {
	f.Add("#include(a)\né #macro(x) é #macro(x) z % c", "#BeginMacro(x)\n\tñ #macro(y) k\n#EndMacro\n#BeginMacro(y)\n1")
	f.Fuzz(func(t *testing.T, model, included string) {
		model, _ = text.Decode([]byte(model))
		included, _ = text.Decode([]byte(included))
		expanded, _, ok := expand(model, included, included)
		if !ok || expanded.Len() > 2000 {
			return
		}
		for i, r := range expanded.Written() {
			pos, from := expanded.From(i).Pos(), included
			if pos.Via == nil {
				from = model
			}
			if r != ' ' && r != '\n' && []rune(strings.Split(from, "\n")[pos.Line-1])[pos.Column-1] != r {
				t.Fatalf("%q is not at %v", r, pos)
			}
		}
	})
}
