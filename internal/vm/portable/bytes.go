package portable

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"github.com/celldevs/celldevs/internal/vm/isa"
)

// An octet is the bytes of a strip, first in the lowest bits. The interpreter works on all eight at once.
type octet uint64

const ones, signs octet = 0x0101010101010101, 0x8080808080808080

func octetOf(b int) octet { return ones * octet(uint8(b)) }

func (a octet) plus(b octet) octet  { return (a&^signs + b&^signs) ^ (a^b)&signs }
func (a octet) minus(b octet) octet { return ((a | signs) - b&^signs) ^ (a^^b)&signs }

// within has the sign of each byte that is at most span past low.
func (a octet) within(low, span octet) octet {
	if span == 0 {
		a ^= low
		return ^((a&^signs + ^signs) | a) & signs
	}
	a = a.minus(low)
	return (span&^a | ^(span^a)&((span|signs)-a&^signs)) & signs
}

func (a octet) lanes() uint64 { return uint64(a>>7) * 0x0102040810204080 >> 56 }

// octetWhere has all bits of the bytes of some lanes.
func octetWhere(lanes uint8) octet {
	return ((ones*octet(lanes))&0x8040201008040201 + ^signs) & signs >> 7 * 0xff
}

// A byteSource is a source for a BytePlane or a ByteColumn.
type byteSource struct {
	bytes  []byte
	starts *[isa.BatchStrips]int
}

func (x byteSource) strip(i int) []byte { return x.bytes[x.starts[i]:][:isa.StripCells] }
func (x byteSource) octet(i int) octet  { return octet(binary.LittleEndian.Uint64(x.strip(i))) }

func (b *batch) byteSource(x isa.Operand, memory []float64) byteSource {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(memory))), 8*len(memory))
	switch x.Kind {
	case isa.ByteColumn:
		return byteSource{bytes[8*x.Offset:], &b.inColumn}
	case isa.BytePlane:
		return byteSource{bytes[x.Offset+b.lowest:], &b.inPlane}
	}
	binary.LittleEndian.PutUint64(b.constant[:], uint64(octetOf(x.Offset)))
	return byteSource{b.constant[:], &sameStrip}
}

func (b *batch) loadBytes(x byteSource) {
	for i := range b.acc[:b.strips] {
		for j, bits := range x.strip(i) {
			b.acc[i][j] = isa.Byte(bits).Float()
		}
	}
}

func (b *batch) storeBytesWhere(x byteSource, lanes uint64) {
	for i := range b.acc[:b.strips] {
		for rest := uint8(lanes >> b.firstLane(i)); rest != 0; rest &= rest - 1 {
			j := bits.TrailingZeros8(rest) % isa.StripCells
			x.strip(i)[j] = byte(isa.ByteOf(b.acc[i][j]))
		}
	}
}

// onSmall carries out the small operations that have an operand. Only StoreSmallWhere reads lanes.
func (b *batch) onSmall(in *isa.Instruction, x byteSource, lanes uint64) {
	small := b.small[:b.strips]
	switch in.Op {
	case isa.LoadSmall:
		for i := range small {
			small[i] = x.octet(i)
		}
	case isa.StoreSmall:
		for i, s := range small {
			binary.LittleEndian.PutUint64(x.strip(i), uint64(s))
		}
	case isa.StoreSmallWhere:
		for i, s := range small {
			where := octetWhere(uint8(lanes >> b.firstLane(i)))
			binary.LittleEndian.PutUint64(x.strip(i), uint64(s&where|x.octet(i)&^where))
		}
	case isa.AddSmall:
		for i, s := range small {
			small[i] = s.plus(x.octet(i))
		}
	case isa.SubtractSmall:
		for i, s := range small {
			small[i] = s.minus(x.octet(i))
		}
	case isa.CountSmall:
		low, span := octetOf(int(in.Low)), octetOf(int(in.High-in.Low))
		for i, s := range small {
			small[i] = s.plus(x.octet(i).within(low, span) >> 7)
		}
	}
}

func (b *batch) smallWithin(in *isa.Instruction) (lanes uint64) {
	low, span := octetOf(int(in.Low)), octetOf(int(in.High-in.Low))
	for i, s := range b.small[:b.strips] {
		lanes |= s.within(low, span).lanes() << b.firstLane(i)
	}
	return lanes
}
