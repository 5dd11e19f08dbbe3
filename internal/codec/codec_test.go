package codec

import (
	"math"
	"slices"
	"testing"
)

type sample struct {
	small  int64
	flag   bool
	text   string
	wide   int32
	floats []float64
}

func (s *sample) read(r *Reader) {
	s.small = r.Int("the number", -5, 5)
	s.flag = r.Bool()
	s.text = r.Text()
	r.Fixed(&s.wide)
	s.floats = make([]float64, r.Count(20))
	r.Floats(s.floats)
}

// Stored checkpoints depend on these bytes.
const sampleBytes = "\x05\x02\x04hi\xfe\xff\xff\xff\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\xf0\x3f"

func TestTheBytes(t *testing.T) {
	data, err := Marshal(func(w Writer) {
		w.Int(-3)
		w.Bool(true)
		w.Text("hi")
		w.Fixed(int32(-2))
		w.Count(1)
		w.Floats([]float64{1})
	})
	if string(data) != sampleBytes || err != nil {
		t.Errorf("got %q, %v; want %q", data, err, sampleBytes)
	}
	var s sample
	err = Unmarshal([]byte(sampleBytes), s.read)
	if err != nil || s.small != -3 || !s.flag || s.text != "hi" || s.wide != -2 || !slices.Equal(s.floats, []float64{1}) {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestDamageIsAnError(t *testing.T) {
	damaged := []string{sampleBytes + "\x00", "\x20" + sampleBytes[1:], sampleBytes[:9] + "\xff" + sampleBytes[10:]}
	for n := range len(sampleBytes) {
		damaged = append(damaged, sampleBytes[:n])
	}
	for _, data := range damaged {
		if Unmarshal([]byte(data), new(sample).read) == nil {
			t.Errorf("%q was read", data)
		}
	}
}

func TestListsLongerThanTheBuffer(t *testing.T) {
	want := make([]float64, smallBuffer)
	for i := range want {
		want[i] = math.Sqrt(float64(i))
	}
	data, _ := Marshal(func(w Writer) { w.Floats(want) })
	got := make([]float64, len(want))
	if err := Unmarshal(data, func(r *Reader) { r.Floats(got) }); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}
