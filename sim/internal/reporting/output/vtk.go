package output

import (
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

// MostVTIDimensions is what a VTK image can have.
const MostVTIDimensions = 3

// WriteVTI writes an array as a VTK image with a point for each value, which it reads as WriteNPY does.
// In VTK x runs fastest, so x is the array's last index, and y the one before.
func WriteVTI(w io.Writer, name string, shape []int, read func(from int64, dst []float64)) error {
	extents := slices.Repeat([]string{"0 0"}, MostVTIDimensions)
	for axis, size := range shape {
		extents[len(shape)-1-axis] = fmt.Sprint(0, size-1)
	}
	head := fmt.Appendf(nil, `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <ImageData WholeExtent="%[1]s" Origin="0 0 0" Spacing="1 1 1">
    <Piece Extent="%[1]s">
      <PointData Scalars="%[2]s">
        <DataArray type="Float64" Name="%[2]s" format="binary">
`, strings.Join(extents, " "), attribute(name))
	if _, err := w.Write(head); err != nil {
		return err
	}
	// The number of bytes comes first, in the same run of base64, so it is written as one more value.
	count := Count(shape)
	data := array{count: 1 + count, base64: true, read: func(from int64, dst []float64) {
		if from > 0 {
			read(from-1, dst)
			return
		}
		dst[0] = math.Float64frombits(8 * uint64(count))
		read(0, dst[1:])
	}}
	if err := data.write(w); err != nil {
		return err
	}
	_, err := io.WriteString(w, `
        </DataArray>
      </PointData>
    </Piece>
  </ImageData>
</VTKFile>
`)
	return err
}

// A ParaView collection is PVDStart, a PVDEntry for each file, and PVDEnd.
const (
	PVDStart = "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n"
	PVDEnd   = "  </Collection>\n</VTKFile>\n"
)

// PVDEntry names the file of a time, which it gives in milliseconds.
func PVDEntry(t time.Duration, file string) string {
	return fmt.Sprintf("    <DataSet timestep=\"%s\" file=\"%s\"/>\n", Milliseconds(t).spelling, attribute(file))
}

// FitsXML reports whether XML can hold every character of a text.
func FitsXML(s string) bool {
	const replacement = string(utf8.RuneError)
	return strings.Count(attribute(s), replacement) == strings.Count(s, replacement)
}

func attribute(s string) string {
	var escaped strings.Builder
	xml.EscapeText(&escaped, []byte(s)) // A Builder does not fail.
	return escaped.String()
}
