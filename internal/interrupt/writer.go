package interrupt

import (
	"errors"
	"io/fs"
	"os"
	"sync"
	"syscall"
	"time"
)

// patience is how long a pipe may take over one chunk after an interruption.
const (
	patience = 500 * time.Millisecond
	chunk    = 64 << 10
)

// A Writer writes to a file. After an interruption it drops what a pipe or a terminal does not take, and
// reports no error, so that the run can go on to where it can be saved.
type Writer struct {
	file *os.File
	// listener is nil if writes need no care.
	listener *listener

	mutex sync.Mutex
	// copied holds the bytes of a write, which may outlast its caller.
	copied  []byte
	dropped bool
}

// NewWriter returns a writer to a file of any kind.
func NewWriter(file *os.File) *Writer {
	w := &Writer{file: file, listener: listening.Load()}
	if w.listener == nil {
		return w
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		w.listener = nil
	}
	return w
}

// Stat describes the file.
func (w *Writer) Stat() (fs.FileInfo, error) { return w.file.Stat() }

// Fd returns the file's descriptor.
func (w *Writer) Fd() uintptr { return w.file.Fd() }

// Dropped reports whether the file lacks some of what was written.
func (w *Writer) Dropped() bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.dropped
}

func (w *Writer) Write(p []byte) (int, error) {
	if w.listener == nil {
		return w.file.Write(p)
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for done := 0; done < len(p) && !w.dropped; done += len(w.copied) {
		w.copied = append(w.copied[:0], p[done:min(done+chunk, len(p))]...)
		err := w.listener.await(w.writeCopied)
		if w.isClosedOutput(err) {
			w.listener.cancel(ErrOutputClosed)
		}
		if err != nil && w.listener.ctx.Err() == nil {
			return done, err
		}
		w.dropped = err != nil
	}
	return len(p), nil
}

func (w *Writer) writeCopied() error {
	_, err := w.file.Write(w.copied)
	return err
}

// isClosedOutput counts EIO too, which a terminal that has hung up can give before its SIGHUP arrives.
func (w *Writer) isClosedOutput(err error) bool {
	standard := w.file == os.Stdout || w.file == os.Stderr
	return standard && (errors.Is(err, syscall.EPIPE) || errors.Is(err, syscall.EIO))
}

// await returns the error of a call that may block. After an interruption it soon leaves the call behind.
func (l *listener) await(call func() error) error {
	done := make(chan error, 1)
	go func() { done <- call() }()
	select {
	case err := <-done:
		return err
	case <-l.ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(patience):
		l.stalled.Store(true)
		return l.ctx.Err()
	}
}

// OpenFile opens a file that exists. An interruption ends the wait for the reader of a named pipe.
func OpenFile(path string, flag int) (*os.File, error) {
	l := listening.Load()
	if l == nil {
		return os.OpenFile(path, flag, 0)
	}
	if info, err := os.Stat(path); err != nil || info.Mode()&fs.ModeNamedPipe == 0 {
		return os.OpenFile(path, flag, 0)
	}
	var file *os.File
	err := l.await(func() (err error) {
		file, err = os.OpenFile(path, flag, 0)
		return err
	})
	if err != nil {
		return nil, err
	}
	return file, nil
}
