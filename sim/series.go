package sim

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// A series is a file of frames that has been asked for.
type series struct {
	path     string
	quantity Quantity
	every    time.Duration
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
	until := r.options.Until
	if until == Forever && file.IsStream() {
		return nil, fmt.Errorf("cannot write %s: frames need a regular file, or else a stop time", s.path)
	}
	frames := output.NewNPYSeries(file, 1+int(until/s.every+min(until%s.every, 1)))
	r.commitAtEnd(file, func(*Result) error { return frames.End() })
	return func(f Frame) error { return frames.Add(f.Grids[0].space.Size, f.Grids[0].read) }, nil
}

func (r *run) pvdSeries(s series) (func(Frame) error, error) {
	if err := r.fitsVTK(s.path, s.quantity); err != nil {
		return nil, err
	}
	list, err := r.create(s.path)
	if err != nil {
		return nil, err
	}
	r.commitAtEnd(list, func(*Result) error {
		_, err := io.WriteString(list, output.PVDEnd)
		return err
	})
	count, start := 0, output.PVDStart
	return func(f Frame) error {
		path := fmt.Sprintf("%s_%06d.vti", strings.TrimSuffix(s.path, filepath.Ext(s.path)), count)
		file, err := output.Create(path)
		if err != nil {
			return err
		}
		defer file.Discard()
		if err := f.Grids[0].writeVTI(file); err != nil {
			return err
		}
		if _, err := io.WriteString(list, start+output.PVDEntry(f.Time, filepath.Base(path))); err != nil {
			return err
		}
		count, start = count+1, ""
		return file.Commit()
	}, nil
}
