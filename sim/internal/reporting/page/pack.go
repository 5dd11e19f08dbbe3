package page

import (
	"bytes"
	"math"
	"runtime"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/celldevs/celldevs/sim/internal/reporting/colour"
)

// A packedFrame is what assets/frames.js unpacks: a word for each value, stored as all the low
// bytes, then all the next bytes and so on, and deflated.
//
// An exact frame has 8-byte words: the bits of the value, XOR those in the frame before if Follows.
// A rounded frame has 4-byte words: 0 for undefined, else 1 + the zigzag code of the difference
// from the last defined value, in units of 10^Exponent.
type packedFrame struct {
	Data     []byte `json:"data"`
	Follows  bool   `json:"follows,omitempty"`
	Exponent *int   `json:"exponent,omitempty"`
}

// exact, as a number of digits, asks for no rounding.
const exact = 0

// pack packs every step-th frame of a movie, counting back from the last, which is always exact.
// It returns about the size that all the frames would have.
func pack(m *Movie, digits, step int) (frames []packedFrame, size int) {
	last := len(m.frames) - 1
	frames = make([]packedFrame, last+1)
	workers := runtime.GOMAXPROCS(0)
	var group sync.WaitGroup
	for worker := range min(workers, last+1) {
		group.Go(func() {
			var p packer
			for i := last - worker*step; i >= 0; i -= workers * step {
				switch {
				case digits == exact && i > 0:
					frames[i] = p.exact(m.frames[i], m.frames[i-1])
				case digits == exact || i == last:
					frames[i] = p.exact(m.frames[i], nil)
				default:
					frames[i] = p.rounded(m.frames[i], digits)
				}
			}
		})
	}
	group.Wait()
	const perFrame = 40 // the keys, and the time
	for i, frame := range frames[:last] {
		size += len(frame.Data)*min(step, last-i) + perFrame
	}
	return frames, size + len(frames[last].Data) + perFrame
}

type packer struct {
	planes   []byte
	deflater *flate.Writer
}

func (p *packer) exact(values, before []float64) packedFrame {
	return packedFrame{Follows: before != nil, Data: p.deflate(len(values), 8, func(i int) uint64 {
		if before == nil {
			return bitsOf(values[i])
		}
		return bitsOf(values[i]) ^ bitsOf(before[i])
	})}
}

// bitsOf gives every undefined value the same bits, as processors do not.
func bitsOf(v float64) uint64 {
	if v != v {
		return 0x7ff8 << 48
	}
	return math.Float64bits(v)
}

// rounded keeps so many digits of the spread of the frame's values. A frame that 4-byte words
// cannot hold in that way stays exact.
func (p *packer) rounded(values []float64, digits int) packedFrame {
	r := colour.Nothing()
	r.Include(values)
	// Beyond this power of ten, a float64 is not exact, and the page would show stray digits.
	const mostExponent = 22
	exponent := -mostExponent
	for exponent < mostExponent && r.High-r.Low >= math.Pow10(exponent+digits)*3 {
		exponent++
	}
	unit := math.Pow10(exponent)
	previous := int64(0)
	fits := true
	data := p.deflate(len(values), 4, func(i int) uint64 {
		if values[i] != values[i] {
			return 0
		}
		units := math.Round(values[i] / unit)
		if math.Abs(units) >= 1<<29 || exponent == -mostExponent {
			fits = false
			return 0
		}
		difference := int64(units) - previous
		previous = int64(units)
		return 1 + uint64(difference<<1^difference>>63)
	})
	if !fits {
		return p.exact(values, nil)
	}
	return packedFrame{Data: data, Exponent: &exponent}
}

func (p *packer) deflate(n, width int, word func(i int) uint64) []byte {
	if p.deflater == nil {
		p.planes = make([]byte, 8*n)
		p.deflater, _ = flate.NewWriter(nil, 4) // the level is valid
	}
	for i := range n {
		w := word(i)
		for plane := range width {
			p.planes[plane*n+i] = byte(w >> (8 * plane))
		}
	}
	var out bytes.Buffer // which cannot fail
	p.deflater.Reset(&out)
	p.deflater.Write(p.planes[:width*n])
	p.deflater.Close()
	return out.Bytes()
}
