package outfile

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// rename is a variable because a test cannot mount a file.
var rename = os.Rename

// install gives a complete hidden file its path. A file that is a mount point, or another user's in a sticky
// folder, can be written but not replaced, so there the contents are copied.
func install(hidden, target string) error {
	defer forget(hidden)
	if rename(hidden, target) == nil {
		return nil
	}
	// From here on it may be the only whole copy, so it is in plain sight and no signal removes it.
	kept := strings.TrimSuffix(filepath.Base(hidden), ".part")[1:] + filepath.Ext(target)
	kept = filepath.Join(filepath.Dir(hidden), kept)
	forget(hidden)
	if rename(hidden, kept) != nil {
		kept = hidden
	}
	if err := overwrite(target, kept); err != nil {
		if _, lost := os.Stat(kept); lost != nil {
			return err
		}
		return fmt.Errorf("%w; it is kept as %s", withoutPath(err), kept)
	}
	os.Remove(kept)
	return nil
}

func overwrite(target, source string) error {
	from, err := os.Open(source)
	if err != nil {
		return err
	}
	defer from.Close()
	// Linux can refuse O_CREATE on another user's file in a sticky folder, so that comes second.
	to, err := os.OpenFile(target, os.O_WRONLY|os.O_TRUNC, 0)
	if os.IsNotExist(err) {
		to, err = os.Create(target)
	}
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return cmp.Or(err, to.Sync(), to.Close())
}
