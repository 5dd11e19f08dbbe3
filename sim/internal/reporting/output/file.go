// Package output writes the files that a run leaves behind. They appear whole or not at all.
package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// A File collects bytes in a hidden file beside its path, and takes that path on Commit.
// A device or a pipe, which cannot be replaced, is written directly. Writes are buffered,
// and after one has failed so do all later ones, and Commit.
type File struct {
	path string
	// target is the regular file to replace, or "" for a stream.
	target string
	// replaced describes the file that was there, if any.
	replaced fs.FileInfo
	file     *os.File
	buffer   *bufio.Writer
	err      error
}

// Create checks that path can be written, and leaves what is there untouched until Commit.
// The caller defers Discard.
func Create(path string) (*File, error) {
	f := &File{path: path}
	if err := f.prepare(); err != nil {
		return nil, f.fail(err)
	}
	return f, nil
}

func (f *File) prepare() error {
	if f.path == "" {
		return errors.New("the file name is empty")
	}
	info, err := os.Stat(f.path)
	switch {
	case err == nil && info.IsDir(), os.IsPathSeparator(f.path[len(f.path)-1]):
		return errors.New("got a folder, want a file")
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case isSameFile(info, os.Stdout):
		f.file = os.Stdout
		return nil
	case isSameFile(info, os.Stderr):
		f.file = os.Stderr
		return nil
	default:
		// Renaming would get round the permissions of the file itself.
		existing, err := os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		if !info.Mode().IsRegular() || strings.HasPrefix(f.path, "/dev/fd/") {
			f.file = existing
			return nil
		}
		existing.Close()
		f.replaced = info
	}
	if f.target, err = resolve(f.path); err != nil {
		return err
	}
	// The hidden file is made again at the first write, so that a killed run seldom leaves one.
	probe, err := f.createHidden()
	if err != nil {
		return err
	}
	probe.Close()
	return os.Remove(probe.Name())
}

func isSameFile(info fs.FileInfo, open *os.File) bool {
	other, err := open.Stat()
	return err == nil && os.SameFile(info, other)
}

// resolve returns the absolute path that a write would reach, through links that dangle too.
func resolve(path string) (string, error) {
	const mostLinks = 255
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", errors.New("its folder does not exist")
		} else if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil {
			return filepath.Abs(path)
		}
		if path = link; !filepath.IsAbs(link) {
			path = folder + string(filepath.Separator) + link
		}
	}
	return "", errors.New("too many links")
}

func (f *File) createHidden() (*os.File, error) {
	name := filepath.Join(filepath.Dir(f.target), fmt.Sprintf(".celldevs-%016x.part", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// fail keeps the first error, told of the user's path and not of the hidden file.
func (f *File) fail(err error) error {
	if err == nil || f.err != nil {
		return f.err
	}
	switch cause := err.(type) {
	case *fs.PathError:
		err = cause.Err
	case *os.LinkError:
		err = cause.Err
	}
	f.err = fmt.Errorf("cannot write %s: %w", f.path, err)
	return f.err
}

func (f *File) open() error {
	if f.err != nil || f.buffer != nil {
		return f.err
	}
	if f.file == nil {
		var err error
		if f.file, err = f.createHidden(); err != nil {
			return f.fail(err)
		}
	}
	f.buffer = bufio.NewWriterSize(f.file, 64<<10)
	return nil
}

// Replaces reports whether two files would take the same path.
func (f *File) Replaces(other *File) bool { return f.target != "" && f.target == other.target }

func (f *File) Write(p []byte) (int, error) {
	if err := f.open(); err != nil {
		return 0, err
	}
	w := io.Writer(f.buffer)
	if len(p) >= f.buffer.Size() {
		if err := f.Flush(); err != nil {
			return 0, err
		}
		w = f.file
	}
	n, err := w.Write(p)
	return n, f.fail(err)
}

// Flush hands what has been written to the operating system.
func (f *File) Flush() error {
	if err := f.open(); err != nil {
		return err
	}
	return f.fail(f.buffer.Flush())
}

// Sync puts what has been written on the disk, for a file that must outlast a power cut.
func (f *File) Sync() error {
	if err := f.Flush(); err != nil || f.target == "" {
		return err
	}
	return f.fail(f.file.Sync())
}

// Commit ends the file and gives it its path. If that fails, what was there stays.
func (f *File) Commit() error {
	defer f.Discard()
	if err := f.Flush(); err != nil {
		return err
	}
	if f.replaced != nil {
		// Some file systems have no permissions, and the contents matter more.
		_ = f.file.Chmod(f.replaced.Mode().Perm())
	}
	if err := f.close(); err != nil {
		return f.fail(err)
	}
	if f.target != "" {
		if err := os.Rename(f.file.Name(), f.target); err != nil {
			return f.fail(err)
		}
	}
	f.file = nil
	return nil
}

// Discard drops what has been written. After Commit it does nothing.
func (f *File) Discard() {
	if f.file != nil {
		f.close()
		if f.target != "" {
			os.Remove(f.file.Name())
		}
		f.file = nil
	}
	f.fail(fs.ErrClosed)
}

func (f *File) close() error {
	if f.file == os.Stdout || f.file == os.Stderr {
		return nil
	}
	return f.file.Close()
}
