package colour

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/sim/internal/reading/text"
)

// The limits on a palette file.
const (
	maxBands    = 1024
	maxFileSize = 1 << 20
)

// A Band colours the values from Low up to, but not including, High. If the two are equal,
// it colours that one value.
type Band struct {
	Low, High float64
	Colour    color.RGBA
}

// A Palette is the bands of a .pal file. The first that holds a value counts.
type Palette []Band

// Colour returns that of a value's band. A value that is in none takes the colour of a band that
// ends at it, as the top of [0;1] is surely meant to, or else Unlisted.
func (p Palette) Colour(v float64) color.RGBA {
	for _, b := range p {
		if b.Low <= v && v < b.High {
			return b.Colour
		}
	}
	for _, b := range p {
		if v == b.High {
			return b.Colour
		}
	}
	return Unlisted
}

// ReadPalette reads a .pal file in any encoding.
func ReadPalette(files text.Files, path string) (Palette, error) {
	source, err := files.Read(path, maxFileSize)
	if err != nil {
		return nil, err
	}
	return parsePalette(path, source)
}

// savedMark is the first line of the format that lists all colours, and then all ranges.
const savedMark = "VALIDSAVEDFILE"

type paletteParser struct {
	bands Palette
	saved bool
	// ranges counts the bands that have their range.
	ranges int
}

func parsePalette(path, source string) (Palette, error) {
	var p paletteParser
	last := 1
	for i, line := range strings.Split(source, "\n") {
		if comment := strings.IndexAny(line, "%#"); comment >= 0 {
			line = line[:comment]
		}
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		last = i + 1
		if err := p.line(line); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, last, err)
		}
		if len(p.bands) > maxBands {
			return nil, fmt.Errorf("%s:%d: got more than %d colours (the limit on a palette)", path, last, maxBands)
		}
	}
	switch {
	case len(p.bands) == 0:
		return nil, fmt.Errorf("%s:%d: got no colours, want lines such as [0;1] 255 0 0", path, last)
	case p.ranges != len(p.bands):
		return nil, fmt.Errorf("%s:%d: got %d ranges for %d colours, want one for each", path, last, p.ranges, len(p.bands))
	}
	return p.bands, nil
}

func (p *paletteParser) line(line string) error {
	if !p.saved && len(p.bands) == 0 && strings.EqualFold(line, savedMark) {
		p.saved = true
		return nil
	}
	if p.saved {
		switch fields := strings.Split(line, ","); len(fields) {
		case 3:
			return p.addColour(fields)
		case 2:
			return p.addRange(fields[0], fields[1])
		}
		return fmt.Errorf("got %.40q, want a colour as R,G,B or a range as low,high", line)
	}
	inside, opened := strings.CutPrefix(line, "[")
	inside, rest, closed := strings.Cut(inside, "]")
	low, high, parted := strings.Cut(inside, ";")
	channels := strings.Fields(strings.ReplaceAll(rest, ",", " "))
	if !opened || !closed || !parted || len(channels) != 3 {
		return fmt.Errorf("got %.40q, want [low;high] R G B", line)
	}
	if err := p.addColour(channels); err != nil {
		return err
	}
	// Beside a semicolon, a comma can only be a decimal one.
	return p.addRange(strings.Replace(low, ",", ".", 1), strings.Replace(high, ",", ".", 1))
}

func (p *paletteParser) addColour(channels []string) error {
	var rgb [3]uint8
	for i, channel := range channels {
		channel = strings.TrimSpace(channel)
		n, err := strconv.ParseUint(channel, 10, 8)
		if err != nil {
			return fmt.Errorf("got %.40q in a colour, want a whole number from 0 to 255", channel)
		}
		rgb[i] = uint8(n)
	}
	p.bands = append(p.bands, Band{Colour: color.RGBA{rgb[0], rgb[1], rgb[2], 255}})
	return nil
}

func (p *paletteParser) addRange(low, high string) error {
	if p.ranges == len(p.bands) {
		return fmt.Errorf("got more ranges than the %d colours, want one for each", len(p.bands))
	}
	var ends [2]float64
	for i, end := range []string{strings.TrimSpace(low), strings.TrimSpace(high)} {
		x, err := strconv.ParseFloat(end, 64)
		if err != nil || math.IsNaN(x) {
			return fmt.Errorf("got %.40q in a range, want a number", end)
		}
		ends[i] = x
	}
	// A range of negative values is easily written from the smaller size to the greater.
	p.bands[p.ranges].Low, p.bands[p.ranges].High = min(ends[0], ends[1]), max(ends[0], ends[1])
	p.ranges++
	return nil
}
