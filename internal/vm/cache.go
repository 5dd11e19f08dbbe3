package vm

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/puzpuzpuz/xsync/v3"

	"github.com/celldevs/celldevs/internal/vm/backend"
	"github.com/celldevs/celldevs/internal/vm/isa"
)

const (
	// mostCached is in instructions, which take some hundreds of bytes each as machine code.
	mostCached = 1 << 17
	// programOverhead counts a program's partly filled pages as so many instructions.
	programOverhead = 32
)

// linked serves the whole process, so that the runs of a sweep link a program once. Most constants
// lie in a machine's memory rather than in the code, so runs that differ in those share it too.
var linked = newCache(mostCached)

// A cache holds linked programs by their content, and starts afresh when it is full. It frees no machine
// code itself: that lasts for as long as the cache or any Code can reach its program.
type cache struct {
	// programs links each once, however many goroutines ask at a time.
	programs *xsync.MapOf[cacheKey, func() backend.Program]
	limit    int
	mutex    sync.Mutex
	size     int
}

type cacheKey struct {
	kernels Kernels
	code    string
}

func newCache(limit int) *cache {
	return &cache{programs: xsync.NewMapOf[cacheKey, func() backend.Program](), limit: limit}
}

func (c *cache) link(k Kernels, code []isa.Instruction) backend.Program {
	size := len(code) + programOverhead
	if size > c.limit {
		return k.Link(code)
	}
	key := cacheKey{k, encode(code)}
	program, found := c.programs.LoadOrStore(key, sync.OnceValue(func() backend.Program { return k.Link(code) }))
	if !found {
		c.admit(key, program, size)
	}
	return program()
}

// admit counts a new entry, and drops all others if it does not fit.
func (c *cache) admit(key cacheKey, program func() backend.Program, size int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.size+size > c.limit {
		c.programs.Clear()
		c.programs.Store(key, program)
		c.size = 0
	}
	c.size += size
}

// encode spells out every field, numbers by their bits, so that only equal programs have equal keys.
func encode(code []isa.Instruction) string {
	var b []byte
	for _, in := range code {
		b = append(b, byte(in.Op), byte(isa.OneIf(in.Saturate)), byte(isa.OneIf(in.Defined)), byte(in.X.Kind))
		for _, n := range [...]int{in.X.Offset, int(in.D), int(in.A), int(in.B), in.Target} {
			b = binary.AppendVarint(b, int64(n))
		}
		b = binary.AppendUvarint(b, math.Float64bits(in.Low))
		b = binary.AppendUvarint(b, math.Float64bits(in.High))
	}
	return string(b)
}
