package cdpp

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/sim/internal/reporting/output"
)

// A result is the log or the output of a run. It is written in place, not renamed into place at
// the end, because people watch these files grow and stop runs that have no end.
type result struct {
	io.Writer
	buffer *bufio.Writer
	file   *os.File
}

// createResults returns a result for each path, or nil for "". It empties no file until it
// knows that all can be written, and that none is one of the inputs or another result.
func createResults(screen *console, inputs []string, paths ...string) ([]*result, error) {
	results := make([]*result, len(paths))
	abandon := func(err error) ([]*result, error) {
		for _, r := range results {
			r.close()
		}
		return nil, err
	}
	var regular []*os.File
	for i, path := range paths {
		if path == "" {
			continue
		}
		if path == standardOutput || isOpenAs(path, screen.stdout) {
			results[i] = &result{Writer: screen}
			continue
		}
		if err := refuseToReplace(path, inputs...); err != nil {
			return abandon(err)
		}
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
		if err != nil {
			return abandon(err)
		}
		buffer := bufio.NewWriter(file)
		results[i] = &result{buffer, buffer, file}
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			regular, inputs = append(regular, file), append(slices.Clip(inputs), path)
		}
	}
	for _, file := range regular {
		if err := file.Truncate(0); err != nil {
			return abandon(err)
		}
	}
	return results, nil
}

func (r *result) close() error {
	if r == nil || r.file == nil {
		return nil
	}
	return cmp.Or(r.buffer.Flush(), r.file.Close())
}

// isOpenAs reports whether path is the file behind w, as /dev/stdout is.
func isOpenAs(path string, w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && isFile(path, info)
}

func isFile(path string, info os.FileInfo) bool {
	other, err := os.Stat(path)
	return err == nil && os.SameFile(info, other)
}

// refuseToReplace fails if writing to path would destroy one of the files in use.
func refuseToReplace(path string, inUse ...string) error {
	info, err := os.Stat(path)
	if err == nil && slices.ContainsFunc(inUse, func(used string) bool { return isFile(used, info) }) {
		return fmt.Errorf("cannot write %s: got a file that this command already uses, want another name", path)
	}
	return nil
}

// writeByCell writes a file, whole or not at all, of the text that each cell appends in turn.
func writeByCell(ctx context.Context, path string, space *lattice.Space, inputs []string, appendCell func([]byte, lattice.Cell) []byte) error {
	if err := refuseToReplace(path, inputs...); err != nil {
		return err
	}
	file, err := output.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	var text []byte
	for cell := range lattice.Cell(space.Cells()) {
		text = appendCell(text[:0], cell)
		if _, err := file.Write(text); err != nil || ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		}
	}
	return file.Commit()
}
