package page

import "io"

// The browser's tests are outside the package, because they import sim.
var Noise, Of = noise, pageOf

func (p *Page) WriteWithin(w io.Writer, room int) error { return p.write(w, room) }

func (m *Movie) Frame(i int) []float64 { return m.frames[i] }
