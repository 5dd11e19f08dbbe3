package output

import (
	"encoding/base64"
	"encoding/binary"
	"slices"
	"sync"
)

// letterPairs has the two letters of base64 for each 12 bits, the first in the low byte.
var letterPairs = sync.OnceValue(func() *[1 << 12]uint16 {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
	var pairs [1 << 12]uint16
	for bits := range pairs {
		pairs[bits] = uint16(letters[bits>>6]) | uint16(letters[bits&63])<<8
	}
	return &pairs
})

// appendBase64 is base64.StdEncoding.AppendEncode, which would be most of the cost of a .vti file.
// It takes six bytes at a time.
func appendBase64(text, data []byte) []byte {
	pairs := letterPairs()
	text = slices.Grow(text, base64.StdEncoding.EncodedLen(len(data)))
	for ; len(data) > 8; data = data[6:] {
		bits := binary.BigEndian.Uint64(data)
		letters := uint64(pairs[bits>>52]) | uint64(pairs[bits>>40&0xfff])<<16 | uint64(pairs[bits>>28&0xfff])<<32 | uint64(pairs[bits>>16&0xfff])<<48
		text = binary.LittleEndian.AppendUint64(text, letters)
	}
	return base64.StdEncoding.AppendEncode(text, data)
}
