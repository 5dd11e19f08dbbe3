package sim

import (
	"encoding/json"

	"github.com/celldevs/celldevs/internal/outfile"
)

// A Recorder follows a run, into a file or a function, and never changes the result. A path that cannot
// be written is reported before the run starts, and a file appears whole or not at all.
// The zero Recorder does nothing.
type Recorder struct{ start func(*run) error }

// RecordFinal writes the last values of a quantity, in the format that the path's ending names:
// ".npy", ".csv", ".png" or ".vti". A path with no ending, such as /dev/stdout, gets ".npy".
func RecordFinal(path string, q Quantity) Recorder {
	return Recorder{func(r *run) error {
		space, quantity, err := r.model.find(q)
		if err != nil {
			return err
		}
		return r.writeGridAtEnd(path, q, "", func(result *Result) Grid { return result.grid(space, quantity) })
	}}
}

// RecordStats writes the run's [Stats] as JSON.
func RecordStats(path string) Recorder {
	return Recorder{func(r *run) error {
		return r.writeAtEnd(path, func(file *outfile.File, result *Result) error {
			encoder := json.NewEncoder(file)
			encoder.SetIndent("", "  ")
			return encoder.Encode(result.Stats.stored())
		})
	}}
}
