// Package outfile writes the files that a command leaves behind. They appear whole or not at all,
// and no two have the same path.
package outfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/celldevs/celldevs/internal/interrupt"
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
	// direct writes to file, past the buffer.
	direct *interrupt.Writer
	buffer *bufio.Writer
	err    error
}

// Create checks that path can be written, and leaves what is there untouched until Commit.
// The caller defers Discard.
func Create(path string) (*File, error) {
	f := &File{path: path}
	if err := f.prepare(); err != nil {
		return nil, f.Fail(err)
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
		existing, err := interrupt.OpenFile(f.path, os.O_WRONLY|os.O_APPEND)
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
	f.target, err = resolve(f.path)
	if err != nil {
		return err
	}
	// The hidden file is made again at the first write, so that a killed run seldom leaves one.
	probe, err := createHidden(f.target)
	if err != nil {
		return err
	}
	probe.Close()
	return RemoveTemporary(probe.Name())
}

func isSameFile(info fs.FileInfo, open *os.File) bool {
	other, err := open.Stat()
	return err == nil && os.SameFile(info, other)
}

// Fail returns the first error of the file, which may be this one. It names the user's path, not the hidden file.
func (f *File) Fail(err error) error {
	if err == nil || f.err != nil {
		return f.err
	}
	f.err = fmt.Errorf("cannot write %s: %w", f.path, withoutPath(err))
	return f.err
}

func withoutPath(err error) error {
	switch cause := err.(type) {
	case *fs.PathError:
		return cause.Err
	case *os.LinkError:
		return cause.Err
	}
	return err
}

func (f *File) open() error {
	if f.err != nil || f.buffer != nil {
		return f.err
	}
	if f.file == nil {
		hidden, err := createHidden(f.target)
		if err != nil {
			return f.Fail(err)
		}
		f.file = hidden
	}
	f.direct = interrupt.NewWriter(f.file)
	f.buffer = bufio.NewWriterSize(f.direct, 64<<10)
	return nil
}

func (f *File) Write(p []byte) (int, error) {
	if err := f.open(); err != nil {
		return 0, err
	}
	w := io.Writer(f.buffer)
	if len(p) >= f.buffer.Size() {
		if err := f.Flush(); err != nil {
			return 0, err
		}
		w = f.direct
	}
	n, err := w.Write(p)
	return n, f.Fail(err)
}

// Flush hands what has been written to the operating system.
func (f *File) Flush() error {
	if err := f.open(); err != nil {
		return err
	}
	return f.Fail(f.buffer.Flush())
}

// IsStream reports whether the file is a device or a pipe, which is written directly.
func (f *File) IsStream() bool { return f.target == "" }

// Extend adds n zeros to a file that is no stream, for WriteAt to fill. It returns where they start.
func (f *File) Extend(n int64) (offset int64, err error) {
	if err := f.Flush(); err != nil {
		return 0, err
	}
	end, err := f.file.Seek(n, io.SeekCurrent)
	if err == nil {
		err = f.file.Truncate(end)
	}
	return end - n, f.Fail(err)
}

// WriteAt changes bytes that have been flushed. Several goroutines may call it, so it leaves an error to Fail.
func (f *File) WriteAt(p []byte, offset int64) (int, error) { return f.file.WriteAt(p, offset) }

// Sync puts what has been written on the disk, for a file that must outlast a power cut.
func (f *File) Sync() error {
	if err := f.Flush(); err != nil || f.IsStream() {
		return err
	}
	return f.Fail(f.file.Sync())
}

// Commit ends the file and gives it its path. A file that is complete is never deleted: if it cannot have
// that path, the error says where it is.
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
		return f.Fail(err)
	}
	written := f.file.Name()
	f.file = nil
	switch {
	case f.direct.Dropped():
		return f.Fail(context.Canceled)
	case f.IsStream():
		return nil
	}
	return f.Fail(install(written, f.target))
}

// RemoveOld removes the file that Commit would replace, or empties it if that is refused.
func (f *File) RemoveOld() error {
	if f.IsStream() {
		return nil
	}
	err := os.Remove(f.target)
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return f.Fail(os.Truncate(f.target, 0))
}

// Discard drops what has been written. After Commit it does nothing.
func (f *File) Discard() {
	if f.file != nil {
		f.close()
		if !f.IsStream() {
			RemoveTemporary(f.file.Name())
		}
		f.file = nil
	}
	f.Fail(fs.ErrClosed)
}

func (f *File) close() error {
	if f.file == os.Stdout || f.file == os.Stderr {
		return nil
	}
	return f.file.Close()
}
