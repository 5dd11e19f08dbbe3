package output

import (
	"io"
	"os"
	"sync"
)

// A Spool keeps any number of growing streams in one temporary file, so that the descriptors of a run
// do not grow with its recorders. The file is made at the first write. Different goroutines may use the streams.
type Spool struct {
	folder string

	mutex sync.Mutex
	file  *os.File
	size  int64
}

// NewSpool returns a spool in a folder, or for "" in the temporary one. The caller defers Close.
func NewSpool(folder string) *Spool { return &Spool{folder: folder} }

// Open makes the file now, to learn early whether that can be done.
func (s *Spool) Open() error {
	_, _, err := s.reserve(0)
	return err
}

func (s *Spool) reserve(length int) (file *os.File, offset int64, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.file == nil {
		s.file, err = os.CreateTemp(s.folder, ".celldevs-*.part")
		if err != nil {
			return nil, 0, err
		}
		// Where an open file can be removed, not even a killed run leaves it behind.
		os.Remove(s.file.Name())
	}
	offset = s.size
	s.size += int64(length)
	return s.file, offset, nil
}

// Close frees the space of all the streams.
func (s *Spool) Close() {
	if s.file != nil {
		s.file.Close()
		os.Remove(s.file.Name())
	}
}

// A Stream is some stretches of a Spool.
type Stream struct {
	owner     *Spool
	file      *os.File
	stretches []stretch
}

type stretch struct{ offset, length int64 }

// NewStream returns an empty stream.
func (s *Spool) NewStream() *Stream { return &Stream{owner: s} }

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
