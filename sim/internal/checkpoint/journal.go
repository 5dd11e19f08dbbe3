package checkpoint

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/zstd"
)

// A Journal keeps what a recorder has been given so far, compressed in a nameless file, so that every
// checkpoint can hold a copy and a resumed run can give it all again.
type Journal struct {
	// beside is the checkpoint's path. The temporary folder is often in memory.
	beside  string
	file    *os.File
	encoder *zstd.Encoder
}

// NewJournal returns an empty journal for the checkpoints at a path. The caller defers Close.
func NewJournal(beside string) *Journal { return &Journal{beside: beside} }

func (j *Journal) Write(p []byte) (n int, err error) {
	if j.file == nil {
		if j.file, err = os.CreateTemp(filepath.Dir(j.beside), ".celldevs-*.part"); err != nil {
			return 0, j.explain(err)
		}
		// Where an open file can be removed, not even a killed run leaves it behind.
		os.Remove(j.file.Name())
		j.encoder = compress(j.file)
	}
	n, err = j.encoder.Write(p)
	return n, j.explain(err)
}

func (j *Journal) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot keep the recordings for %s: %w", j.beside, err)
}

// Copy writes all that has been written so far, in the form that Replay reads.
func (j *Journal) Copy(w io.Writer) error {
	if j.file == nil {
		return nil
	}
	if err := j.encoder.Close(); err != nil {
		return j.explain(err)
	}
	j.encoder.Reset(j.file)
	size, err := j.file.Seek(0, io.SeekCurrent)
	if err == nil {
		_, err = io.Copy(w, io.NewSectionReader(j.file, 0, size))
	}
	return err
}

// Close frees the journal's space. A nil Journal has none.
func (j *Journal) Close() {
	if j != nil && j.file != nil {
		j.file.Close()
		os.Remove(j.file.Name())
	}
}

// Replay returns what had been written to the journal of which r is a copy.
func Replay(r io.Reader) io.Reader { return decompress(r) }

// window is how far back the compression looks, and so bounds the memory that reading takes.
const window = 1 << 20

// With a concurrency of 1 neither direction starts a goroutine, so neither has to be closed to be freed.

func compress(w io.Writer) *zstd.Encoder {
	encoder, err := zstd.NewWriter(w, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithWindowSize(window), zstd.WithEncoderConcurrency(1))
	if err != nil {
		panic(err) // The options are constants.
	}
	return encoder
}

func decompress(r io.Reader) io.Reader {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderMaxWindow(window), zstd.WithDecoderConcurrency(1))
	if err != nil {
		panic(err)
	}
	return decoder
}
