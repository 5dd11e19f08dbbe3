package load

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
)

// released has, for each bundled model, the start of the SHA-256 of every text that it has had, with its
// data files. A sum is never changed or taken out, since somebody may have stored a run of it.
var released = map[string][]string{
	"ecosystem.ma": {"ec2c150be1da"},
	"fia.ma":       {"22805ce00b03"},
	"fire.ma":      {"0908ce504697"},
	"heart.ma":     {"85c65e31e098", "70d0a2bc43d1"},
	"life.ma":      {"7f6d76b21abe"},
	"tissue.ma":    {"b601a990b912", "d8ed43fa286e"},
	"traffic.ma":   {"cd5894fea491"},
	"watershed.ma": {"66a7f389953f"},
}

// sumOf covers the files that a load reads.
func sumOf(t *testing.T, files fs.FS, name string) string {
	m, report := File(name, modelfile.Options{FS: files})
	if m == nil {
		t.Fatal(report.Err())
	}
	sum := sha256.New()
	for _, file := range report.Files {
		data, err := fs.ReadFile(files, file)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(sum, strings.ReplaceAll(string(data), "\r\n", "\n"))
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:6])
}

func TestEveryReleasedTextOfABundledModelIsKept(t *testing.T) {
	kept := map[string][]string{}
	for _, text := range earlierTexts {
		kept[text.file] = append(kept[text.file], sumOf(t, text.folder(), text.file))
	}
	for _, m := range models.All() {
		if path.Ext(m.File) != ".ma" {
			continue
		}
		sum := sumOf(t, models.FS, m.File)
		kept[m.File] = append(kept[m.File], sum)
		if !slices.Contains(released[m.File], sum) {
			t.Errorf("%s is new or edited: add %q to its released sums", m.File, sum)
		}
	}
	for file, sums := range released {
		for _, sum := range sums {
			if !slices.Contains(kept[file], sum) {
				t.Errorf("the text %s of %s is lost, and with it its checkpoints and sweeps: copy it to a new folder under earlier, and add it to earlierTexts", sum, file)
			}
		}
	}
}

// A stored run is resumed by loading the present text with its options first.
func TestABundledModelKeepsItsParametersAndPorts(t *testing.T) {
	for _, text := range earlierTexts {
		old, _ := File(text.file, modelfile.Options{FS: text.folder()})
		set := map[string]float64{}
		for _, p := range old.checked.Parameters {
			set[p.Name] = p.Value
		}
		present, report := File(text.file, modelfile.Options{FS: models.FS, Set: set})
		if present == nil {
			t.Fatal(report.Err())
		}
		now := portsOf(present)
		for _, port := range portsOf(old) {
			if !slices.Contains(now, port) {
				t.Errorf("%s has lost %s", text.file, port)
			}
		}
	}
}

func portsOf(m *Model) []string {
	ports := slices.Clone(m.checked.Inputs)
	for _, c := range m.checked.Components {
		if c.Space != nil {
			ports = append(ports, c.Space.Ports...)
		}
	}
	return ports
}
