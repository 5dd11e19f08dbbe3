// Package datafile reads CD++'s data files: values of cells, maps, state variables and events.
package datafile

import (
	"math"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/rules"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Number reads the decimal number, ?, nan or inf that opens s, and gives its length, or 0.
// What is too large becomes the largest double, as it does in rules.
func Number(s string) (x float64, length int) {
	i := 0
	if s != "" && (s[0] == '-' || s[0] == '+') {
		i++
	}
	sign := i
	var mantissa uint64
	for ; i < len(s) && isDigit(s[i]); i++ {
		mantissa = mantissa*10 + uint64(s[i]-'0')
	}
	digits, decimals := i-sign, 0
	if i < len(s) && s[i] == '.' {
		for i++; i < len(s) && isDigit(s[i]); i++ {
			mantissa = mantissa*10 + uint64(s[i]-'0')
			decimals++
		}
		digits += decimals
	}
	if digits == 0 {
		return namedNumber(s, sign)
	}
	if digits >= len(powersOfTen) || i < len(s) && s[i]|0x20 == 'e' {
		return longNumber(s, i)
	}
	// Both operands are exact, so the quotient is correctly rounded.
	x = float64(int64(mantissa))
	if decimals > 0 {
		x /= powersOfTen[decimals]
	}
	if s[0] == '-' {
		x = -x
	}
	return x, i
}

func longNumber(s string, end int) (float64, int) {
	if end < len(s) && s[end]|0x20 == 'e' {
		i := end + 1
		if i < len(s) && (s[i] == '-' || s[i] == '+') {
			i++
		}
		for ; i < len(s) && isDigit(s[i]); i++ {
			end = i + 1
		}
	}
	x, _ := strconv.ParseFloat(s[:end], 64) // its only error is an overflow
	return Finite(x), end
}

func namedNumber(s string, sign int) (float64, int) {
	if strings.HasPrefix(s, "?") {
		return math.NaN(), 1
	}
	end := sign
	for end < len(s) && 'a' <= s[end]|0x20 && s[end]|0x20 <= 'z' {
		end++
	}
	if strings.EqualFold(s[sign:end], "nan") {
		return math.NaN(), end
	}
	if x, err := strconv.ParseFloat(s[:end], 64); err == nil {
		return Finite(x), end
	}
	return 0, 0
}

// Finite turns an infinity into the largest double of its sign, and any NaN into the usual one.
func Finite(x float64) float64 {
	if math.Abs(x) <= math.MaxFloat64 {
		return x
	}
	if math.IsNaN(x) {
		return math.NaN()
	}
	return math.Copysign(math.MaxFloat64, x)
}

// Single rounds x as CD++ does the numbers that it reads in single precision.
func Single(x float64) float64 {
	// From here on the nearest single is infinite, and Go leaves that conversion to the processor.
	const overflow = 0x1.ffffffp127
	if math.Abs(x) < overflow {
		return float64(float32(x))
	}
	return Finite(x * math.Inf(1))
}

// value reads the number or tuple that opens s, and returns the rest.
func value(s string) (v rules.Value, rest string, ok bool) {
	if !strings.HasPrefix(s, "[") {
		x, n := Number(s)
		return rules.Number(x), s[n:], n > 0
	}
	elements := make([]float64, 0, 8)
	for rest = s; len(elements) < MaxTuple; {
		rest = skipBlanks(rest[1:])
		x, n := Number(rest)
		elements = append(elements, x)
		rest = skipBlanks(rest[n:])
		if n == 0 || rest == "" || rest[0] != ',' && rest[0] != ']' {
			break
		}
		if rest[0] == ']' {
			return rules.Tuple(elements...), rest[1:], true
		}
	}
	return v, s, false
}

// MaxTuple is the length of the longest tuple.
const MaxTuple = 1024

func isDigit(c byte) bool { return c-'0' <= 9 }

func skipBlanks(s string) string {
	for s != "" {
		switch {
		case s[0] == ' ' || s[0] == '\t':
			s = s[1:]
		case s[0] == 0xc2 && strings.HasPrefix(s, "\u00a0"):
			s = s[2:]
		default:
			return s
		}
	}
	return s
}
