package sim

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/sim/internal/output"
)

// A Recorder writes a file about a run, and never changes the result. A path that cannot be
// written is reported before the run starts, and the file appears whole or not at all.
type Recorder struct{ start func(*run) error }

// gridFormats holds the writer for each ending of a file's name.
var gridFormats = map[string]func(Grid, io.Writer) error{
	".npy": Grid.WriteNPY,
}

// RecordFinal writes the last values of a quantity, in the format that the path's ending names:
// ".npy". A path with no ending, such as /dev/stdout, gets that too.
func RecordFinal(path string, q Quantity) Recorder {
	return Recorder{func(r *run) error {
		write := Grid.WriteNPY
		if ending := strings.ToLower(filepath.Ext(path)); len(ending) > 1 {
			if write = gridFormats[ending]; write == nil {
				known := strings.Join(slices.Sorted(maps.Keys(gridFormats)), ", ")
				return fmt.Errorf("cannot write %s: got the ending %s, want %s", path, ending, known)
			}
		}
		space, quantity, err := r.model.find(q)
		if err != nil {
			return err
		}
		return r.writeAtEnd(path, func(file *output.File, result *Result) error {
			return write(result.grid(space, quantity), file)
		})
	}}
}

// RecordStats writes the run's [Stats] as JSON.
func RecordStats(path string) Recorder {
	return Recorder{func(r *run) error {
		return r.writeAtEnd(path, func(file *output.File, result *Result) error {
			encoder := json.NewEncoder(file)
			encoder.SetIndent("", "  ")
			return encoder.Encode(result.Stats.stored())
		})
	}}
}
