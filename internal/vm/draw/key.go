package draw

// A Key names one draw. Equal keys give equal numbers, and different keys independent ones.
type Key uint64

// Seed returns the key from which all keys of a run derive.
func Seed(seed uint64) Key { return Key(0x63656c6c64657673).With(seed) }

// With returns the key of part n of k. The parts of one key are all different: they are the
// outputs of a SplitMix64 generator that starts from it.
func (k Key) With(n uint64) Key {
	z := uint64(k) + (n+1)*0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return Key(z ^ z>>31)
}

// unit is an odd multiple of 2⁻⁵³, so neither 0 nor 1.
func (k Key) unit() float64 { return float64(float64(int64(k>>11|1)) * 0x1p-53) }

// A stream gives as many numbers as one draw needs.
type stream struct {
	key  Key
	used uint64
}

func (s *stream) unit() float64 {
	s.used++
	return s.key.With(s.used).unit()
}
