package text

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/celldevs/celldevs/internal/hugepage"
	"github.com/celldevs/celldevs/internal/memory"
)

// MaxFileSize is the size of the largest file that is read whole.
const MaxFileSize = 1 << 32

// Files says where to look for files: FS, or the disk if that is nil.
type Files struct{ FS fs.FS }

// Find is Files.Find on the disk.
func Find(name string, dirs ...string) (string, error) { return Files{}.Find(name, dirs...) }

// Read returns the decoded text of a file of at most limit bytes.
func (f Files) Read(name string, limit int64) (string, error) {
	data, err := f.Bytes(name, limit)
	if err != nil {
		return "", err
	}
	s, err := Decode(data)
	if err != nil {
		return "", &fs.PathError{Op: "read", Path: name, Err: err}
	}
	return s, nil
}

// Bytes returns the contents of a file that Open accepts. Its errors are of type *fs.PathError.
func (f Files) Bytes(name string, limit int64) ([]byte, error) {
	file, size, err := f.Open(name, limit)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	release, err := memory.Reserve(size)
	if err != nil {
		return nil, unreadable(name, fmt.Errorf("its contents need %w", err))
	}
	defer release()
	data := hugepage.Make[byte](int(size))
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, unreadable(name, err)
	}
	return data, nil
}

// Open opens a file of at most limit bytes. It refuses folders, and devices and pipes, which may never end.
func (f Files) Open(name string, limit int64) (file fs.File, size int64, err error) {
	info, err := f.stat(name)
	switch {
	case err != nil:
	case info.IsDir():
		err = errors.New("got a folder, want a file")
	case !info.Mode().IsRegular():
		err = errors.New("got a device or a pipe, want a file")
	case info.Size() > limit:
		err = fmt.Errorf("got %d bytes, want at most %d MiB (the limit on file size)", info.Size(), limit>>20)
	default:
		file, err = f.open(name)
	}
	if err != nil {
		return nil, 0, unreadable(name, err)
	}
	return file, info.Size(), nil
}

func unreadable(name string, cause error) error {
	if inner, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = inner.Err
	}
	return &fs.PathError{Op: "read", Path: name, Err: cause}
}

// Find returns the path of the file that a model names. In each of dirs in turn (with none, the
// working directory) it tries the name as written, then with backslashes as separators and
// ignoring case. If there is no such file, the error wraps fs.ErrNotExist.
func (f Files) Find(name string, dirs ...string) (string, error) {
	slashed := strings.ReplaceAll(name, `\`, "/")
	switch {
	case f.FS == nil && filepath.IsAbs(slashed):
		dirs = []string{""}
	case len(dirs) == 0:
		dirs = []string{"."}
	}
	for _, dir := range dirs {
		if written := f.join(dir, name); name != "" && f.exists(written) {
			return written, nil
		}
		if found, ok := f.findFolded(dir, slashed); ok {
			return found, nil
		}
	}
	return "", &fs.PathError{Op: "find", Path: name, Err: fs.ErrNotExist}
}

// Dir returns the folder that holds a file.
func (f Files) Dir(name string) string {
	if f.FS != nil {
		return path.Dir(name)
	}
	return filepath.Dir(name)
}

// Names lists a folder, in sorted order; one that cannot be read counts as empty.
func (f Files) Names(dir string) []string {
	var entries []fs.DirEntry
	if f.FS != nil {
		entries, _ = fs.ReadDir(f.FS, dir)
	} else if info, err := os.Stat(dir); err == nil && info.IsDir() {
		entries, _ = os.ReadDir(dir)
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

func (f Files) findFolded(dir, name string) (string, bool) {
	if dir == "" && f.FS == nil && filepath.IsAbs(name) {
		volume := filepath.VolumeName(name)
		dir = volume + "/"
		name = name[len(volume):]
	}
	dir = f.join(dir, ".")
	for part := range strings.SplitSeq(name, "/") {
		if !f.exists(f.join(dir, part)) {
			// macOS stores accents as separate characters.
			composed := norm.NFC.String(part)
			names := f.Names(dir)
			i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(norm.NFC.String(n), composed) })
			if i < 0 {
				return "", false
			}
			part = names[i]
		}
		dir = f.join(dir, part)
	}
	return dir, name != ""
}

func (f Files) join(dir, name string) string {
	if f.FS != nil {
		return path.Join(dir, name)
	}
	return filepath.Join(dir, name)
}

func (f Files) exists(name string) bool {
	_, err := f.stat(name)
	return err == nil
}

func (f Files) stat(name string) (fs.FileInfo, error) {
	if f.FS != nil {
		return fs.Stat(f.FS, name)
	}
	return os.Stat(name)
}

func (f Files) open(name string) (fs.File, error) {
	if f.FS != nil {
		return f.FS.Open(name)
	}
	return os.Open(name)
}
