package sim

import (
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// gridFormats holds the writer for each ending of a file's name.
var gridFormats = map[string]func(Grid, io.Writer) error{
	".csv": Grid.writeCSV,
	".npy": Grid.WriteNPY,
	".png": nil, // it depends on the style
	".vti": Grid.writeVTI,
}

func endingOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// formatOf looks up a path's ending. A path with none, such as /dev/stdout, gets NumPy's format.
func formatOf[F any](formats map[string]F, path string) (F, error) {
	ending := endingOf(path)
	if len(ending) <= 1 {
		ending = ".npy"
	}
	format, ok := formats[ending]
	if !ok {
		known := strings.Join(slices.Sorted(maps.Keys(formats)), ", ")
		return format, fmt.Errorf("cannot write %s: got the ending %s, want %s", path, ending, known)
	}
	return format, nil
}

// writeGridAtEnd arranges for a file with a grid that has the shape of a quantity.
// A picture gets the caption, or else the quantity's own.
func (r *run) writeGridAtEnd(path string, q Quantity, caption string, grid func(*Result) Grid) error {
	write, err := formatOf(gridFormats, path)
	switch endingOf(path) {
	case ".png":
		write, err = r.pngWriter(q, caption)
	case ".vti":
		err = r.fitsVTK(path, q)
	}
	if err != nil {
		return err
	}
	return r.writeAtEnd(path, func(file *outfile.File, result *Result) error { return write(grid(result), file) })
}

func (r *run) fitsVTK(path string, q Quantity) error {
	space, _, err := r.model.find(q)
	if err == nil && len(space.cells.Size) > output.MostVTIDimensions {
		return fmt.Errorf("cannot write %s: %s has %d dimensions, and VTK takes at most %d",
			path, space.Name(), len(space.cells.Size), output.MostVTIDimensions)
	}
	return err
}

func (g Grid) writeVTI(w io.Writer) error { return output.WriteVTI(w, g.name, g.space.Size, g.read) }

// writeCSV writes a line for each row of cells along the last dimension. A sheet that is one cell
// thick in further dimensions has the rows that it would have without them.
func (g Grid) writeCSV(w io.Writer) error {
	size := g.space.Size
	for len(size) > 2 && size[len(size)-1] == 1 {
		size = size[:len(size)-1]
	}
	return output.WriteCSVGrid(w, g.space.Cells(), int64(size[len(size)-1]), g.read)
}
