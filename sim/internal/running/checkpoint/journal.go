package checkpoint

import (
	"fmt"
	"io"

	"github.com/celldevs/celldevs/sim/internal/reporting/output"
	"github.com/klauspost/compress/zstd"
)

// A Journal keeps what a recorder has been given so far, compressed in a spool, so that every
// checkpoint can hold a copy and a resumed run can give it all again.
type Journal struct {
	// path is that of the checkpoint.
	path    string
	stream  *output.Stream
	encoder *zstd.Encoder
}

// NewJournal returns an empty journal, in a stream, for the checkpoints at a path.
func NewJournal(path string, stream *output.Stream) *Journal {
	return &Journal{path: path, stream: stream}
}

func (j *Journal) Write(p []byte) (n int, err error) {
	if j.encoder == nil {
		j.encoder = compress(j.stream)
	}
	n, err = j.encoder.Write(p)
	return n, j.explain(err)
}

func (j *Journal) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot keep the recordings for %s: %w", j.path, err)
}

// Copy writes all that has been written so far, in the form that Replay reads.
func (j *Journal) Copy(w io.Writer) error {
	if j.encoder == nil {
		return nil
	}
	if err := j.encoder.Close(); err != nil {
		return j.explain(err)
	}
	j.encoder.Reset(j.stream)
	_, err := io.Copy(w, j.stream.Reader())
	return err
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
