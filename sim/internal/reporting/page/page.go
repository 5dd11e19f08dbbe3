// Package page writes a run as one HTML file that needs nothing else.
//
// During the run, Movies and Curves collect values in bounded memory. Write then packs them into
// the room that a page has, and joins them with the style and the scripts of the assets folder.
package page

import (
	"embed"
	"encoding/json"
	"html"
	"io"
	"strings"

	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
)

// room is the bytes that the packed frames and the curves may take; base64 adds a third.
const room = 14_500_000

// A Page is all that is shown of a run.
type Page struct {
	Title string
	// Movies has first the one that the page opens with. Each has at least its End.
	Movies []*Movie
	Curves []*Curve
	// Scale colours the first movie; the others start with its ramp alone. Palette is on offer for all.
	Scale   colour.Scale
	Palette colour.Palette
	// Report has the figures of the run, and Settings what it takes to repeat it.
	Report, Settings []Fact
}

// A Fact is a line of the run's report.
type Fact struct{ Label, Value string }

//go:embed assets
var assets embed.FS

// scripts become one module, in this order.
var scripts = []string{"format", "dom", "frames", "scale", "view", "grid", "legend", "chart", "player", "main"}

// Write writes the page.
func (p *Page) Write(w io.Writer) error { return p.write(w, room) }

func (p *Page) write(w io.Writer, room int) error {
	// Marshal escapes <, so no name can end the element that holds the data.
	data, err := json.Marshal(p.stored(room))
	if err != nil {
		return err
	}
	var script strings.Builder
	for _, name := range scripts {
		script.WriteString(asset(name + ".js"))
	}
	// Go's templates call methods by name, so the linker would keep every exported method of the program.
	_, err = strings.NewReplacer(
		"{{Title}}", escaped(p.Title),
		"{{Report}}", definitions(p.Report),
		"{{Settings}}", definitions(p.Settings),
		"{{Style}}", "<style>\n"+asset("page.css")+"</style>",
		"{{Data}}", `<script id="run" type="application/json">`+string(data)+"</script>",
		"{{Script}}", "<script type=\"module\">\n"+script.String()+"</script>",
	).WriteString(w, asset("page.html"))
	return err
}

func definitions(facts []Fact) string {
	var list strings.Builder
	for _, f := range facts {
		list.WriteString("<div><dt>" + escaped(f.Label) + "</dt><dd>" + escaped(f.Value) + "</dd></div>")
	}
	return list.String()
}

// escaped makes text safe as the contents of an element other than a script or a style.
func escaped(text string) string {
	return html.EscapeString(strings.ReplaceAll(text, "\x00", "\ufffd"))
}

func asset(name string) string {
	contents, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err)
	}
	return string(contents)
}
