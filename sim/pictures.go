package sim

import (
	"fmt"
	"io"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reporting/picture"
)

// figure describes the picture of a quantity or, given a caption, of something else in its shape.
func (r *run) figure(q Quantity, caption string) (picture.Figure, error) {
	space, quantity, err := r.model.find(q)
	if err != nil {
		return picture.Figure{}, err
	}
	name := space.nameOf(quantity)
	scale, _, err := r.scale(caption == "" && name == rules.MainPort)
	if caption == "" {
		caption = name
		if name == rules.MainPort {
			caption = space.Name()
		}
		if units := space.unitsOf(name); units != "" {
			caption += " (" + units + ")"
		}
	}
	return picture.Figure{Size: space.Size(), Caption: caption, Scale: scale, Bare: r.style.Bare}, err
}

// unitsOf is Units for a name that nameOf gave.
func (s Space) unitsOf(name string) string { return s.Units(strings.TrimPrefix(name, "$")) }

func (r *run) pngWriter(q Quantity, caption string) (func(Grid, io.Writer) error, error) {
	figure, err := r.figure(q, caption)
	return func(g Grid, w io.Writer) error { return figure.WritePNG(w, g.read) }, err
}

func (r *run) gifSeries(s series) (func(Frame) error, error) {
	figure, err := r.figure(s.quantity, "")
	if err != nil {
		return nil, err
	}
	file, err := r.create(s.path)
	if err != nil {
		return nil, err
	}
	if err := r.frames.Open(); err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", s.path, err)
	}
	film := figure.NewFilm(r.frames.NewStream())
	r.commitAtEnd(file, func(*Result) error { return film.WriteGIF(file) })
	return func(f Frame) error {
		if err := film.Add(f.Time, f.Grids[0].read); err != nil {
			return fmt.Errorf("cannot write %s: %w", s.path, err)
		}
		return nil
	}, nil
}
