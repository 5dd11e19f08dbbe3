package grid

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
)

// MaxPixels bounds an image, which can take thousands of times more memory than its file.
const MaxPixels = 1 << 28

// maxInflation bounds the pixels in a byte of a PNG: deflate packs 1032 bytes into one, and a pixel takes a bit or more.
const maxInflation = 1032 * 8

// pixelSize bounds the bytes of a decoded pixel. Transparency can make a grey image a coloured one.
func pixelSize(config image.Config) int {
	switch config.ColorModel {
	case color.Gray16Model, color.RGBA64Model, color.NRGBA64Model:
		return 8
	}
	return 4
}

// PNG reads the brightness of each pixel, from 0 for black to 1 for white. The top row is row 0,
// and what is transparent shows white, as on paper.
func PNG(data []byte, size []int) ([]float64, error) {
	config, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("want a PNG image: %w", err)
	}
	rows, columns := table(size)
	switch pixels := rows * columns; {
	case !fits([]int{config.Height, config.Width}, []int{rows, columns}):
		return nil, fmt.Errorf("got an image %d wide and %d high, want %d wide and %d high: a pixel for each cell", config.Width, config.Height, columns, rows)
	case pixels > MaxPixels:
		return nil, fmt.Errorf("got %d pixels, want at most %d (the limit on an image)", pixels, MaxPixels)
	case pixels > maxInflation*len(data):
		return nil, fmt.Errorf("got %d bytes, too few for %d pixels: the file is cut short", len(data), pixels)
	}
	release, err := reserve(rows*columns, 8+pixelSize(config))
	if err != nil {
		return nil, err
	}
	defer release()
	decoded, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("the image is damaged: %w", err)
	}
	picture := decoded.(image.RGBA64Image) // as is every image that the decoder makes
	values := make([]float64, 0, rows*columns)
	for y := range config.Height {
		for x := range config.Width {
			c := picture.RGBA64At(x, y)
			// Whole weights (ITU-R BT.601) keep a grey pixel at exactly its level.
			luma := 299*int(c.R) + 587*int(c.G) + 114*int(c.B) + 1000*int(0xffff-c.A)
			values = append(values, float64(luma)/(1000*0xffff))
		}
	}
	return values, nil
}
