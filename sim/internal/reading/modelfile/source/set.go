// Package source keeps the files of one load, the origin of every piece of their text, and the
// diagnostics that point into them.
package source

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// A Set is the files of one load and what is wrong with them.
type Set struct {
	files  text.Files
	dirs   []string
	paths  []string
	read   map[string]*file
	digest hash.Hash
	diagnostics
}

type file struct {
	order int
	text  string
	index func() index
}

// An index is made only when a diagnostic is shown.
type index struct {
	lines []string
	ascii bool
}

// NewSet returns a Set that looks for files beside the given one, then in the working directory.
func NewSet(files text.Files, first string) *Set {
	return &Set{files: files, dirs: slices.Compact([]string{files.Dir(first), "."}), read: map[string]*file{}, digest: sha256.New()}
}

// Files returns where the set looks for files.
func (s *Set) Files() text.Files { return s.files }

// Find locates a file that a model names.
func (s *Set) Find(name string) (string, error) {
	path, err := s.files.Find(name, s.dirs...)
	if err != nil {
		return "", missing{name, s.Suggest(name, slices.Values(s.files.Names(s.dirs[0])))}
	}
	return path, nil
}

type missing struct{ name, suggestion string }

func (m missing) Unwrap() error { return fs.ErrNotExist }

func (m missing) Error() string {
	return fmt.Sprintf("there is no file %s beside the model or in the working directory%s", Quote(m.name), m.suggestion)
}

// Read returns the decoded text of a file, and keeps it so that diagnostics can show its lines.
func (s *Set) Read(path string, limit int64) (string, error) {
	if f := s.read[path]; f != nil && f.text != "" {
		return f.text, nil
	}
	contents, err := s.files.Read(path, limit)
	if err == nil {
		s.keep(path, contents)
	}
	return contents, err
}

// Text is Read, but reports a failure at the position that names the file.
func (s *Set) Text(path string, limit int64, named rules.Position) (string, bool) {
	contents, err := s.Read(path, limit)
	if err != nil {
		s.unreadable(named, err)
	}
	return contents, err == nil
}

// Bytes is Text for a binary file.
func (s *Set) Bytes(path string, named rules.Position) ([]byte, bool) {
	data, err := s.files.Bytes(path, text.MaxFileSize)
	if err != nil {
		s.unreadable(named, err)
		return nil, false
	}
	s.keep(path, "")
	return data, true
}

func (s *Set) unreadable(named rules.Position, err error) {
	if cause, ok := errors.AsType[*fs.PathError](err); ok && cause.Path == named.File && named.Line == 0 {
		err = cause.Err
	}
	s.Fatalf(named, "%v", err)
}

func (s *Set) keep(path, contents string) {
	f := s.read[path]
	if f == nil {
		f = &file{order: len(s.paths)}
		s.read[path] = f
		s.paths = append(s.paths, path)
	}
	if f.text == "" {
		f.text = contents
		f.index = sync.OnceValue(func() index {
			return index{strings.Split(contents, "\n"), utf8.RuneCountInString(contents) == len(contents)}
		})
	}
}

// Paths lists the files in the order in which they were read.
func (s *Set) Paths() []string { return s.paths }

// Digest adds words to the fingerprint.
func (s *Set) Digest(words string) {
	io.WriteString(s.digest, words)
	s.digest.Write([]byte{0})
}

// DigestData adds a checksum of data to the fingerprint: a full hash would cost as much as parsing.
func DigestData[T string | []byte](s *Set, data T) {
	var bytes []byte
	switch data := any(data).(type) {
	case string:
		bytes = unsafe.Slice(unsafe.StringData(data), len(data))
	case []byte:
		bytes = data
	}
	var sum Checksum
	sum.Add(bytes)
	s.Digest(sum.String())
}

// A Checksum stands for the contents of a data file in the fingerprint.
type Checksum struct {
	length int64
	crc    uint32
}

// Add takes the next part of the contents.
func (c *Checksum) Add(part []byte) {
	c.length += int64(len(part))
	c.crc = crc32.Update(c.crc, crc32.IEEETable, part)
}

func (c Checksum) String() string { return fmt.Sprint(c.length, c.crc) }

// Streamed lists and digests a file that was read without keeping its text.
func (s *Set) Streamed(path string, sum Checksum) {
	s.keep(path, "")
	s.Digest(sum.String())
}

// Fingerprint sums up everything that was digested.
func (s *Set) Fingerprint() [sha256.Size]byte { return [sha256.Size]byte(s.digest.Sum(nil)) }
