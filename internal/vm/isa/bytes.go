package isa

import (
	"math"
	"unsafe"
)

// A Byte is a whole number from -MostByte to MostByte other than -0, or UndefinedByte.
// A plane of them is an eighth of the size, and a vector tests eight times as many.
type Byte int8

const (
	MostByte           = math.MaxInt8
	UndefinedByte Byte = math.MinInt8
)

// ByteOf returns the Byte for a number that has one.
func ByteOf(x float64) Byte {
	if x != x {
		return UndefinedByte
	}
	return Byte(int32(x))
}

// Float returns the number that b stands for.
func (b Byte) Float() float64 {
	if b == UndefinedByte {
		return math.NaN()
	}
	return float64(b)
}

// BytesOf returns the same memory as bytes.
func BytesOf(memory []float64) []Byte {
	return unsafe.Slice((*Byte)(unsafe.Pointer(unsafe.SliceData(memory))), 8*len(memory))
}
