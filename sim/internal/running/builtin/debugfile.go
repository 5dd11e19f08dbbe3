package builtin

import (
	"errors"
	"fmt"
	"os"
	"time"
)

// A debugFile lists an integrator's values. It is open only while a block is written,
// so any number of integrators can have one. Without a path it does nothing.
type debugFile struct {
	path    string
	pending []byte
	// written is the length of the file, to which a resumed run cuts it back.
	written int64
}

const debugBlock = 32 << 10

func (d *debugFile) add(t time.Duration, value float64) error {
	if d.path == "" {
		return nil
	}
	d.pending = fmt.Appendf(d.pending, "%v,%v\n", seconds(t), value)
	if d.written == 0 || len(d.pending) >= debugBlock { // the first line shows at once whether the path is writable
		return d.flush()
	}
	return nil
}

func (d *debugFile) flush() error {
	if len(d.pending) == 0 {
		return nil
	}
	f, err := os.OpenFile(d.path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	if info, err := f.Stat(); err == nil {
		d.written = min(d.written, info.Size())
	}
	n, err := f.WriteAt(d.pending, d.written)
	d.written += int64(n)
	d.pending = d.pending[:0]
	return errors.Join(err, f.Truncate(d.written), f.Close())
}
