package outfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestNoSpellingOfAPathIsTakenTwice(t *testing.T) {
	needsLinux(t)
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("in/deep", 0o777))
	must(t, os.WriteFile("old", nil, 0o666))
	must(t, os.Link("old", "hard"))
	for link, target := range map[string]string{
		"soft": "old", "dangling": "new", "here": ".", "deep": "in/deep", "toFrame": "w_000001.vti", "x_000001.vti": "new",
	} {
		must(t, os.Symlink(target, link))
	}
	absolute, _ := filepath.Abs("new")
	// A list stands for three frames.
	add := func(p *Paths, path string) error {
		if strings.EqualFold(filepath.Ext(path), ".pvd") {
			return p.AddNumbered(Numbered{List: path, Ending: ".vti", Count: 3})
		}
		return p.Add(path)
	}
	for pair, clash := range map[[2]string]bool{
		{"new", "./new"}: true, {"new", absolute}: true, {"new", "here/new"}: true, {"new", "dangling"}: true,
		{"old", "soft"}: true, {"old", "hard"}: true, {"in/new", "deep/../new"}: true,
		{"new", "deep/../new"}: false, {"new", "old"}: false, {"/dev/null", "/dev/null"}: false,

		{"w.pvd", "w_000002.vti"}: true, {"here/w.pvd", "toFrame"}: true, {"w.pvd", "w.PVD"}: true, {"x.pvd", "new"}: true,
		{"w.pvd", "w_000003.vti"}: false, {"w.pvd", "w_1.vti"}: false, {"w.pvd", "in/w_000001.vti"}: false,
		{"w.pvd", "w_000001.pvd"}: false, {"w.pvd", "x.pvd"}: false,
	} {
		for first := range 2 {
			var p Paths
			must(t, add(&p, pair[first]))
			if err := add(&p, pair[1-first]); (err != nil) != clash {
				t.Errorf("%s after %s: got %v, want a clash: %v", pair[1-first], pair[first], err, clash)
			}
		}
	}
}
