// Package state turns the fields of the bundled atomic models into bytes for a checkpoint, and back.
package state

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/celldevs/celldevs/rules"
)

var (
	order    = binary.LittleEndian
	errShort = errors.New("the saved state is cut short")
)

// Save encodes the fields that the arguments point to: those of a fixed size, and slices of
// float64 or rules.Value.
func Save(fields ...any) (data []byte, err error) {
	for _, field := range fields {
		switch list := field.(type) {
		case *[]float64:
			data, err = binary.Append(order.AppendUint32(data, uint32(len(*list))), order, *list)
		case *[]rules.Value:
			data = order.AppendUint32(data, uint32(len(*list)))
			for _, v := range *list {
				data = appendValue(data, v)
			}
		default:
			data, err = binary.Append(data, order, field)
		}
		if err != nil {
			return nil, err
		}
	}
	return data, nil
}

// appendValue writes a tuple as a list, and a number as an empty list followed by the number.
func appendValue(data []byte, v rules.Value) []byte {
	data = order.AppendUint32(data, uint32(v.Len()))
	data = order.AppendUint64(data, math.Float64bits(v.Float()))
	for i := 1; i < v.Len(); i++ {
		data = order.AppendUint64(data, math.Float64bits(v.At(i)))
	}
	return data
}

// Load decodes what Save made of the same fields.
func Load(data []byte, fields ...any) error {
	d := decoder{Reader: bytes.NewReader(data)}
	for _, field := range fields {
		switch list := field.(type) {
		case *[]float64:
			*list = make([]float64, d.length())
			d.read(*list)
		case *[]rules.Value:
			*list = make([]rules.Value, d.length())
			for i := range *list {
				(*list)[i] = d.value()
			}
		default:
			d.read(field)
		}
	}
	if d.err == nil && d.Len() > 0 {
		return fmt.Errorf("the saved state has %d bytes too many", d.Len())
	}
	return d.err
}

type decoder struct {
	*bytes.Reader
	err error
}

func (d *decoder) read(field any) {
	if d.err == nil && binary.Read(d, order, field) != nil {
		d.err = errShort
	}
}

// length reads that of a list, which the rest of the data must be able to hold.
func (d *decoder) length() int {
	var n uint32
	if d.read(&n); int64(n)*8 > int64(d.Len()) {
		d.err = errShort
		return 0
	}
	return int(n)
}

func (d *decoder) value() rules.Value {
	n := d.length()
	elements := make([]float64, max(n, 1))
	if d.read(elements); n == 0 {
		return rules.Number(elements[0])
	}
	return rules.Tuple(elements...)
}
