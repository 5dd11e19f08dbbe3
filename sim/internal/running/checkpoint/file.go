// Package checkpoint is the file in which a run is saved: a version, compressed sections, and a checksum.
// What the sections hold is up to the engine.
package checkpoint

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/celldevs/celldevs/internal/outfile"
)

const (
	magic = "celldevs checkpoint\n"
	// Version rises with any change in the file or in what any section holds. All earlier ones are read.
	Version   = 2
	startSize = len(magic) + 4
)

// Write replaces the file at a path with some sections, once all of them are on the disk.
func Write(path string, sections ...func(io.Writer) error) error {
	file, err := outfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := Encode(file, sections...); err != nil {
		return err
	}
	if err := file.Sync(); err != nil {
		return err
	}
	return file.Commit()
}

// CheckPath refuses a path that cannot be written, and a stream, since a checkpoint must replace the last one whole.
func CheckPath(path string) error {
	file, err := outfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if file.IsStream() {
		return fmt.Errorf("cannot write %s: a checkpoint needs a regular file", path)
	}
	return nil
}

// Encode writes the bytes of a file.
func Encode(w io.Writer, sections ...func(io.Writer) error) error {
	sum := sha256.New()
	summed := io.MultiWriter(w, sum)
	if _, err := summed.Write(binary.LittleEndian.AppendUint32([]byte(magic), Version)); err != nil {
		return err
	}
	body := compress(summed)
	for _, write := range sections {
		if err := writeSection(body, write); err != nil {
			return err
		}
	}
	if err := body.Close(); err != nil {
		return err
	}
	_, err := w.Write(sum.Sum(nil))
	return err
}

// A section is streamed as chunks, each after its length. An empty one ends it.
func writeSection(w io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriter(chunkWriter{w})
	if err := write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	_, err := chunkWriter{w}.Write(nil)
	return err
}

type chunkWriter struct{ io.Writer }

func (w chunkWriter) Write(p []byte) (int, error) {
	if _, err := w.Writer.Write(binary.AppendUvarint(nil, uint64(len(p)))); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}

// A Reader gives the sections of a file in order.
type Reader struct {
	// Version is that of the file.
	Version uint32
	body    *bufio.Reader
	// left counts the bytes of the present chunk; ended is set at the end of the section.
	left  uint64
	ended bool
}

// Peek is NewReader without the checksum, so its sections may hold anything.
func Peek(file io.ReaderAt, size int64) (*Reader, error) {
	start := make([]byte, startSize)
	n, err := file.ReadAt(start, 0)
	switch {
	case err != nil && err != io.EOF:
		return nil, err
	case n == 0:
		return nil, errors.New("the file is empty")
	case !bytes.HasPrefix([]byte(magic), start[:min(n, len(magic))]):
		return nil, errors.New("it is not a checkpoint")
	case size < int64(startSize+sha256.Size):
		return nil, errors.New("the file is cut short")
	}
	version := binary.LittleEndian.Uint32(start[len(magic):])
	if version < 1 || version > Version {
		return nil, fmt.Errorf("got a checkpoint of version %d, want version 1 to %d", version, Version)
	}
	body := io.NewSectionReader(file, int64(startSize), size-int64(startSize+sha256.Size))
	return &Reader{Version: version, body: bufio.NewReader(decompress(body))}, nil
}

// NewReader checks the whole of a file, so that nothing is taken from a damaged one.
func NewReader(file io.ReaderAt, size int64) (*Reader, error) {
	r, err := Peek(file, size)
	if err != nil {
		return nil, err
	}
	size -= sha256.Size
	sum, stored := sha256.New(), make([]byte, sha256.Size)
	if _, err := io.Copy(sum, io.NewSectionReader(file, 0, size)); err != nil {
		return nil, err
	}
	if n, err := file.ReadAt(stored, size); n < len(stored) {
		return nil, err
	}
	if !bytes.Equal(sum.Sum(nil), stored) {
		return nil, errors.New("the file is damaged or cut short: its checksum does not match")
	}
	return r, nil
}

// Section gives read the next section, and skips what it leaves.
func (r *Reader) Section(read func(io.Reader) error) error {
	r.ended = false
	if err := read((*section)(r)); err != nil {
		return err
	}
	_, err := io.Copy(io.Discard, (*section)(r))
	return err
}

type section Reader

func (s *section) Read(p []byte) (n int, err error) {
	if s.left == 0 && !s.ended {
		s.left, err = binary.ReadUvarint(s.body)
		s.ended = err == nil && s.left == 0
	}
	if s.ended {
		return 0, io.EOF
	}
	if err == nil {
		n, err = s.body.Read(p[:min(uint64(len(p)), s.left)])
		s.left -= uint64(n)
	}
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
