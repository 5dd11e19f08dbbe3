package cli

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/celldevs/celldevs/internal/outfile"
)

// textStream returns where a command's text goes: to standard output, unless one of its files has taken that.
func (in *invocation) textStream(paths ...string) io.Writer {
	stdout, ok := in.stdout.(interface{ Stat() (fs.FileInfo, error) })
	if !ok {
		return in.stdout
	}
	// A stream that cannot be described is the same as no file.
	stream, _ := stdout.Stat()
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, stream) {
			return in.stderr
		}
	}
	return in.stdout
}

// checkDistinct refuses two paths that lead to one file. An empty one stands for no file.
func checkDistinct(paths ...string) error {
	var taken outfile.Paths
	for _, path := range paths {
		if path == "" {
			continue
		}
		if err := taken.Add(path); err != nil {
			return err
		}
	}
	return nil
}

// copies are the paths of a repeatable flag whose files all have the same contents, which the library writes once.
type copies struct {
	paths []string
	// With several paths, original is a temporary file, and files are theirs.
	original string
	files    []*outfile.File
}

func (c *copies) add(s string) error {
	path, err := parsePath(s)
	if !slices.Contains(c.paths, path) {
		c.paths = append(c.paths, path)
	}
	return err
}

// start checks that all can be written, and returns the path for the library, or "". The caller defers discard.
func (c *copies) start() (string, error) {
	if len(c.paths) <= 1 {
		return cmp.Or(c.paths...), nil
	}
	for _, path := range c.paths {
		file, err := outfile.Create(path)
		if err != nil {
			return "", err
		}
		c.files = append(c.files, file)
	}
	folder, err := outfile.TemporaryFolder()
	if err != nil {
		return "", err
	}
	c.original = filepath.Join(folder, "original")
	return c.original, nil
}

// finish writes the copies, if the library has written anything. One that fails does not lose the others.
func (c *copies) finish() (failures error) {
	for _, file := range c.files {
		original, err := os.Open(c.original)
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err != nil {
			return err
		}
		_, err = io.Copy(file, original)
		original.Close()
		if err == nil {
			err = file.Commit()
		}
		failures = errors.Join(failures, err)
	}
	return failures
}

func (c *copies) discard() {
	for _, file := range c.files {
		file.Discard()
	}
	if c.original != "" {
		outfile.RemoveTemporary(filepath.Dir(c.original))
	}
}
