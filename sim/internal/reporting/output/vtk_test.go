package output

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/xml"
	"math"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
)

const oddName = `a<b>&"é'`

// counting gives each value its index, and leaves the second undefined.
func counting(from int64, dst []float64) {
	for i := range dst {
		dst[i] = float64(from) + float64(i)
		if dst[i] == 1 {
			dst[i] = math.NaN()
		}
	}
}

func TestVTIIsXMLWithEveryValueInBase64(t *testing.T) {
	for _, count := range []int{1, 2, 3, shortStretch - 1, shortStretch, 2*shortStretch + 1} {
		var file bytes.Buffer
		must(t, WriteVTI(&file, oddName, []int{count}, counting))
		var parsed struct {
			Array struct {
				Name string `xml:",attr"`
				Text string `xml:",chardata"`
			} `xml:"ImageData>Piece>PointData>DataArray"`
		}
		must(t, xml.Unmarshal(file.Bytes(), &parsed))
		got, err := base64.StdEncoding.DecodeString(strings.TrimSpace(parsed.Array.Text))
		must(t, err)
		want := binary.LittleEndian.AppendUint64(nil, 8*uint64(count))
		for i := range count {
			bits := math.Float64bits(float64(i))
			if i == 1 {
				bits = 0x7ff8 << 48
			}
			want = binary.LittleEndian.AppendUint64(want, bits)
		}
		if parsed.Array.Name != oddName || !bytes.Equal(got, want) {
			t.Errorf("%d values: got the name %q and %d bytes, which are not those written", count, parsed.Array.Name, len(got))
		}
	}
}

func TestVTKReadsAVTI(t *testing.T) {
	const script = `
import sys
try:
    from vtkmodules.vtkIOXML import vtkXMLImageDataReader
except ImportError:
    sys.exit(77)
path = sys.argv[1]
open(path, "wb").write(sys.stdin.buffer.read())
reader = vtkXMLImageDataReader()
reader.SetFileName(path)
reader.Update()
image = reader.GetOutput()
values = image.GetPointData().GetScalars()
print(image.GetDimensions(), ascii(values.GetName()), values.GetValue(1), image.GetScalarComponentAsDouble(49, 39, 9, 0))`
	var file bytes.Buffer
	must(t, WriteVTI(&file, oddName, []int{10, 40, 50}, counting))
	python := exec.Command("/usr/bin/python3", "-c", script, t.TempDir()+"/a.vti")
	python.Stdin = &file
	got, err := python.CombinedOutput()
	if python.ProcessState == nil || python.ProcessState.ExitCode() == 77 {
		t.Skip("needs python3-vtk9")
	}
	if want := `(50, 40, 10) 'a<b>&"\xe9\'' nan 19999.0` + "\n"; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestFitsXML(t *testing.T) {
	for name, want := range map[string]bool{oddName: true, "a\tb\n\ufffd": true, "a\x01": false, "caf\xe9": false} {
		if FitsXML(name) != want {
			t.Errorf("%q: got %v", name, !want)
		}
	}
}

func TestBase64IsTheStandardLibrarys(t *testing.T) {
	data := make([]byte, 1<<16)
	rand.NewChaCha8([32]byte{}).Read(data)
	for _, n := range []int{0, 1, 8, 9, 14, 15, 16, len(data)} {
		if got, want := string(appendBase64([]byte("x"), data[:n])), "x"+base64.StdEncoding.EncodeToString(data[:n]); got != want {
			t.Errorf("%d bytes: got %.40q, want %.40q", n, got, want)
		}
	}
}
