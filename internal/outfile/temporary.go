package outfile

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// temporaries are the files and folders that must not outlast the process.
var temporaries = struct {
	sync.Mutex
	paths map[string]bool
}{paths: map[string]bool{}}

// createHidden makes a temporary file beside a path.
func createHidden(beside string) (*os.File, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	path := filepath.Join(filepath.Dir(beside), fmt.Sprintf(".celldevs-%016x.part", rand.Uint64()))
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		temporaries.paths[path] = true
	}
	return file, err
}

// TemporaryFolder makes one in the system's. The caller defers RemoveTemporary.
func TemporaryFolder() (string, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	path, err := os.MkdirTemp("", "celldevs-")
	if err == nil {
		temporaries.paths[path] = true
	}
	return path, err
}

// RemoveTemporary removes a temporary file or folder.
func RemoveTemporary(path string) error {
	defer forget(path)
	return os.RemoveAll(path)
}

func forget(path string) {
	temporaries.Lock()
	defer temporaries.Unlock()
	delete(temporaries.paths, path)
}

// Abandon removes all temporary files, for a process that is about to exit without running its deferred calls.
// Any goroutine that goes on writing files waits for ever.
func Abandon() {
	temporaries.Lock()
	for path := range temporaries.paths {
		os.RemoveAll(path)
	}
}
