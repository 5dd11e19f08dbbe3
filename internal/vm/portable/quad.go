package portable

import (
	"math/bits"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

type strip = [isa.StripCells]float64

// A quad is half a strip. Go keeps a struct of up to four numbers in registers, but never an array.
type quad struct{ a, b, c, d float64 }

func lower(s *strip) quad { return quad{s[0], s[1], s[2], s[3]} }
func upper(s *strip) quad { return quad{s[4], s[5], s[6], s[7]} }

func put(s *strip, lo, hi quad) {
	s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7] = lo.a, lo.b, lo.c, lo.d, hi.a, hi.b, hi.c, hi.d
}

func fill(s *strip, x float64) { put(s, quad{x, x, x, x}, quad{x, x, x, x}) }

// copyStrip avoids the call to memmove that assigning one array to another would make.
func copyStrip(to, s *strip) {
	to[0], to[1], to[2], to[3], to[4], to[5], to[6], to[7] = s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
}

// bitsOf lets numbers be loaded straight into integer registers.
func bitsOf(s *strip) *[isa.StripCells]uint64 { return (*[isa.StripCells]uint64)(unsafe.Pointer(s)) }

func copyWhere(dst, src *strip, lanes uint8) {
	if lanes == 0xff {
		copyStrip(dst, src)
		return
	}
	for ; lanes != 0; lanes &= lanes - 1 {
		i := bits.TrailingZeros8(lanes) % isa.StripCells
		dst[i] = src[i]
	}
}

func (p quad) plus(q quad) quad  { return quad{p.a + q.a, p.b + q.b, p.c + q.c, p.d + q.d} }
func (p quad) minus(q quad) quad { return quad{p.a - q.a, p.b - q.b, p.c - q.c, p.d - q.d} }
func (p quad) over(q quad) quad  { return quad{p.a / q.a, p.b / q.b, p.c / q.c, p.d / q.d} }
func (p quad) sum() float64      { return (p.a + p.b) + (p.c + p.d) }

// times converts each product, which keeps the compiler from fusing it with a later sum.
func (p quad) times(q quad) quad {
	return quad{float64(p.a * q.a), float64(p.b * q.b), float64(p.c * q.c), float64(p.d * q.d)}
}

func (p quad) less(q quad) uint8 {
	return bit(p.a < q.a) | bit(p.b < q.b)<<1 | bit(p.c < q.c)<<2 | bit(p.d < q.d)<<3
}

func (p quad) atMost(q quad) uint8 {
	return bit(p.a <= q.a) | bit(p.b <= q.b)<<1 | bit(p.c <= q.c)<<2 | bit(p.d <= q.d)<<3
}

func (p quad) undefined() uint8 {
	return bit(p.a != p.a) | bit(p.b != p.b)<<1 | bit(p.c != p.c)<<2 | bit(p.d != p.d)<<3
}

// bit compiles to a flag move, with no branch to mispredict.
func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
