package cdpp

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/lattice"
)

// A result is the log or the output of a run. It is written at its path, not renamed to that at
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
		if results[i].isRegular() {
			regular = append(regular, file)
			inputs = append(slices.Clip(inputs), path)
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

func (r *result) isRegular() bool {
	if r.file == nil {
		return false
	}
	info, err := r.file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// spaceLogs returns what creates the log of a space beside the whole log. Nobody asked for
// that file by name, so one that cannot be made costs only a warning.
func spaceLogs(screen *console, log string, inUse []string) func(suffix string) io.Writer {
	return func(suffix string) io.Writer {
		path := log + suffix
		if err := createSpaceLog(path, inUse, screen); err != nil {
			screen.warn(fmt.Sprintf("a space's messages are only in %s: %v", log, err))
			return nil
		}
		return appender(path)
	}
}

func createSpaceLog(path string, inUse []string, screen *console) error {
	if err := refuseToReplace(path, inUse...); err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err == nil && (!info.Mode().IsRegular() || isOpenAs(path, screen.stdout) || isOpenAs(path, screen.stderr)) {
		return fmt.Errorf("cannot write %s: got something else of that name, want a log or nothing", path)
	}
	return os.WriteFile(path, nil, 0o666)
}

// An appender is the path of a file that is open only during a write, since a model may have
// more spaces than a process may have open files.
type appender string

func (path appender) Write(p []byte) (int, error) {
	file, err := os.OpenFile(string(path), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return 0, err
	}
	n, err := file.Write(p)
	return n, cmp.Or(err, file.Close())
}

// isOpenAs reports whether path is the file behind w, as /dev/stdout is.
func isOpenAs(path string, w io.Writer) bool {
	file, ok := w.(interface{ Stat() (os.FileInfo, error) })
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
	file, err := outfile.Create(path)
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
