package output

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"sync"
	"testing"
)

func TestStreamsWrittenTogetherStayApart(t *testing.T) {
	folder := t.TempDir()
	file := NewSpool(folder)
	var writers sync.WaitGroup
	for id := range 8 {
		writers.Go(func() {
			var want bytes.Buffer
			stream := file.NewStream()
			for i := range 100 {
				if got, err := io.ReadAll(stream.Reader()); err != nil || !bytes.Equal(got, want.Bytes()) {
					t.Errorf("stream %d: got %q and %v, want %q", id, got, err, &want)
					return
				}
				fmt.Fprintln(io.MultiWriter(stream, &want), id, i)
			}
		})
	}
	writers.Wait()
	file.Close()
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("got %v, want no file left", left)
	}
}
