// Package spool keeps any number of growing streams in one temporary file, so that the
// descriptors of a run do not grow with its recorders.
package spool

import (
	"io"
	"os"
	"sync"
)

// A File is made at its first write. Its streams may be used by different goroutines.
type File struct {
	folder string

	mutex sync.Mutex
	file  *os.File
	size  int64
}

// New returns a file in a folder, or for "" in the temporary one. The caller defers Close.
func New(folder string) *File { return &File{folder: folder} }

// Open makes the file now, to learn early whether that can be done.
func (f *File) Open() error {
	_, _, err := f.reserve(0)
	return err
}

func (f *File) reserve(length int) (file *os.File, offset int64, err error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.file == nil {
		if f.file, err = os.CreateTemp(f.folder, ".celldevs-*.part"); err != nil {
			return nil, 0, err
		}
		// Where an open file can be removed, not even a killed run leaves it behind.
		os.Remove(f.file.Name())
	}
	offset, f.size = f.size, f.size+int64(length)
	return f.file, offset, nil
}

// Close frees the space of all the streams.
func (f *File) Close() {
	if f.file != nil {
		f.file.Close()
		os.Remove(f.file.Name())
	}
}

// A Stream is some stretches of a File.
type Stream struct {
	owner     *File
	file      *os.File
	stretches []stretch
}

type stretch struct{ offset, length int64 }

// NewStream returns an empty stream.
func (f *File) NewStream() *Stream { return &Stream{owner: f} }

func (s *Stream) Write(p []byte) (int, error) {
	file, offset, err := s.owner.reserve(len(p))
	if err != nil {
		return 0, err
	}
	s.file = file
	n, err := file.WriteAt(p, offset)
	if last := len(s.stretches) - 1; last >= 0 && s.stretches[last].offset+s.stretches[last].length == offset {
		s.stretches[last].length += int64(n)
	} else {
		s.stretches = append(s.stretches, stretch{offset, int64(n)})
	}
	return n, err
}

// Reader returns all that has been written so far.
func (s *Stream) Reader() io.Reader {
	parts := make([]io.Reader, len(s.stretches))
	for i, part := range s.stretches {
		parts[i] = io.NewSectionReader(s.file, part.offset, part.length)
	}
	return io.MultiReader(parts...)
}
