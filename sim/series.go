package sim

import (
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// A series is a file of frames that has been asked for.
type series struct {
	path     string
	quantity Quantity
	every    time.Duration
}

// frames returns how many a run has, or at most if it has no stop time.
func (s series) frames(until time.Duration) int64 {
	return 1 + int64(min(until/s.every+min(until%s.every, 1), Forever-1))
}

// seriesFormats has, for each ending of a file's name, what prepares the file and returns the writer of a frame.
var seriesFormats = map[string]func(*run, series) (take func(Frame) error, err error){
	".gif": (*run).gifSeries,
	".npy": (*run).npySeries,
	".pvd": (*run).pvdSeries,
}

// RecordFrames writes the frames that [WatchFrames] gives, in the format that the path's ending names:
// ".npy" for one array whose first index is the frame, ".gif", or ".pvd" for ParaView, with a .vti file
// beside it for each frame.
func RecordFrames(path string, q Quantity, every time.Duration) Recorder {
	return Recorder{func(r *run) error {
		prepare, err := formatOf(seriesFormats, path)
		if err != nil {
			return err
		}
		var take func(Frame) error
		if err := WatchFrames(Sampling{Quantities: []Quantity{q}, Every: every}, func(f Frame) error { return take(f) }).start(r); err != nil {
			return err
		}
		take, err = prepare(r, series{path, q, every})
		return err
	}}
}

func (r *run) npySeries(s series) (func(Frame) error, error) {
	file, err := r.create(s.path)
	if err != nil {
		return nil, err
	}
	if r.options.Until == Forever && file.IsStream() {
		return nil, fmt.Errorf("cannot write %s: frames need a regular file, or else a stop time", s.path)
	}
	frames := output.NewNPYSeries(file, int(s.frames(r.options.Until)))
	r.commitAtEnd(file, func(*Result) error { return frames.End() })
	return func(f Frame) error { return frames.Add(f.Grids[0].space.Size, f.Grids[0].read) }, nil
}

func (r *run) pvdSeries(s series) (func(Frame) error, error) {
	if err := r.fitsVTK(s.path, s.quantity); err != nil {
		return nil, err
	}
	if !output.FitsXML(filepath.Base(s.path)) {
		return nil, fmt.Errorf("cannot write %q: got a name with a character that XML does not have, want plain text", s.path)
	}
	list, err := r.create(s.path)
	if err != nil {
		return nil, err
	}
	frames := &pvdWriter{list: list, files: outfile.Numbered{List: s.path, Ending: ".vti", Count: s.frames(r.options.Until)}}
	r.commitAtEnd(list, func(*Result) error {
		_, err := io.WriteString(list, output.PVDEnd)
		return err
	})
	return frames.add, r.paths.AddNumbered(frames.files)
}

// A pvdWriter gives each frame a file at once, and collects their list.
type pvdWriter struct {
	list    *outfile.File
	files   outfile.Numbered
	written int64
}

func (w *pvdWriter) add(f Frame) error {
	path := w.files.Path(w.written)
	file, err := outfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := f.Grids[0].writeVTI(file); err != nil {
		return err
	}
	entry := output.PVDEntry(f.Time, filepath.Base(path))
	if w.written == 0 {
		// If this run did not end, an earlier list would show its frames and then those of the run before.
		if err := w.list.RemoveOld(); err != nil {
			return err
		}
		entry = output.PVDStart + entry
	}
	if _, err := io.WriteString(w.list, entry); err != nil {
		return err
	}
	w.written++
	return file.Commit()
}
