package codec

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// Fixed writes values of a fixed size, or what pointers to them point to, each at its full width.
func (w Writer) Fixed(fields ...any) {
	for _, field := range fields {
		encoded, err := binary.Append(w.AvailableBuffer(), binary.LittleEndian, field)
		if err != nil {
			panic(err) // the field has no fixed size, which is the caller's mistake
		}
		w.Write(encoded)
	}
}

// Fixed fills the fields that the arguments point to.
func (r *Reader) Fixed(fields ...any) {
	for _, field := range fields {
		if r.err == nil {
			r.Fail(binary.Read(r.in, binary.LittleEndian, field))
		}
	}
}

// Count writes the length of a list at a fixed width.
func (w Writer) Count(n int) { w.Fixed(uint32(n)) }

// Count reads the length of a list of at most so many elements. After an error it returns 0.
func (r *Reader) Count(most int) int {
	var n uint32
	r.Fixed(&n)
	if int64(n) > int64(most) {
		r.Fail(io.ErrUnexpectedEOF)
		return 0
	}
	return int(n)
}

// smallBuffer suits the state of one atomic model, of which a run may have millions.
const smallBuffer = 64

// Marshal returns the bytes that write encodes.
func Marshal(write func(Writer)) ([]byte, error) {
	var data bytes.Buffer
	w := Writer{bufio.NewWriterSize(&data, smallBuffer)}
	write(w)
	err := w.Flush()
	return data.Bytes(), err
}

// Unmarshal lets read decode data, all of which it must use.
func Unmarshal(data []byte, read func(*Reader)) error {
	r := &Reader{in: bufio.NewReaderSize(bytes.NewReader(data), smallBuffer)}
	read(r)
	if _, err := r.in.ReadByte(); err == nil {
		r.Fail(errors.New("got more bytes than the saved state has"))
	}
	return r.err
}

// MarshalFixed is Marshal for fields of a fixed size alone.
func MarshalFixed(fields ...any) ([]byte, error) {
	return Marshal(func(w Writer) { w.Fixed(fields...) })
}

// UnmarshalFixed decodes what MarshalFixed made of the same fields.
func UnmarshalFixed(data []byte, fields ...any) error {
	return Unmarshal(data, func(r *Reader) { r.Fixed(fields...) })
}
