package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/celldevs/celldevs/internal/outfile"
	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/internal/reporting/page"
	"github.com/celldevs/celldevs/sim/internal/reporting/record"
)

// A Page says what [RecordPage] shows. The zero Page suits any model that has a cell space.
type Page struct {
	// Quantity is the one that the page opens with, and keeps in most detail. It has the others too.
	Quantity Quantity
	// Every is the least model time between frames; by default, the shortest delay of the space.
	Every time.Duration
	// Probes have their curves drawn.
	Probes []Probe
}

// RecordPage writes one HTML file that plays the run, and needs no other file and no network.
// It stays under 20 MB by leaving out frames, digits and cells, and says what it left out.
func RecordPage(path string, p Page) Recorder {
	return Recorder{func(r *run) error {
		if p.Every < 0 {
			return fmt.Errorf("got frames every %v, want a time above 0", p.Every)
		}
		movies, err := r.model.movies(p)
		if err != nil {
			return err
		}
		shown := &page.Page{Title: r.model.checked().Name, Movies: movies[:min(len(movies), page.MaxMovies)]}
		shown.Scale, shown.Palette, err = r.scale(movies[0].Name == rules.MainPort)
		if err != nil {
			return err
		}
		for _, parameter := range r.model.Parameters() {
			shown.Settings = append(shown.Settings, fact(parameter.Name, parameter.Value))
		}
		shown.Settings = append(shown.Settings, fact("seed", r.options.Seed))
		page.Plan(shown.Movies)
		for _, movie := range shown.Movies {
			if err := r.watchMovie(movie); err != nil {
				return err
			}
		}
		shown.Curves, err = r.watchCurves(p.Probes)
		if err != nil {
			return err
		}
		return r.writeAtEnd(path, func(file *outfile.File, result *Result) error {
			for _, movie := range shown.Movies {
				movie.End(result.Stats.End, r.options.Until)
			}
			// A model with ports of its own often leaves the main one idle.
			if i := slices.IndexFunc(shown.Movies, (*page.Movie).Changes); i > 0 && p.Quantity == (Quantity{}) {
				shown.Movies = slices.Concat(shown.Movies[i:i+1], shown.Movies[:i], shown.Movies[i+1:])
			}
			shown.Report = result.Stats.facts()
			if left := len(movies) - len(shown.Movies); left > 0 {
				shown.Report = append(shown.Report, fact("quantities left out", left))
			}
			return shown.Write(file)
		})
	}}
}

// movies returns one for each quantity of the model: the page's own, those of its probes, and the rest.
func (m *Model) movies(p Page) ([]*page.Movie, error) {
	spaces := m.Spaces()
	if p.Quantity == (Quantity{}) && len(spaces) > 0 {
		p.Quantity.Space = spaces[0].Name()
	}
	var movies []*page.Movie
	type key struct {
		space    string
		quantity lattice.Quantity
	}
	added := map[key]bool{}
	add := func(s Space, q lattice.Quantity) {
		if !added[key{s.Name(), q}] {
			added[key{s.Name(), q}] = true
			movies = append(movies, &page.Movie{
				Space: s.Name(), Name: s.nameOf(q), Units: s.unitsOf(s.nameOf(q)), Size: s.Size(),
				Schedule: page.Schedule{Step: cmp.Or(p.Every, m.stepOf(s))},
			})
		}
	}
	for _, probe := range slices.Concat([]Probe{{Quantity: p.Quantity}}, p.Probes) {
		space, quantity, err := m.find(probe.Quantity)
		if err != nil {
			return nil, err
		}
		add(space, quantity)
	}
	if len(movies) > page.MaxMovies {
		return nil, fmt.Errorf("got probes of %d quantities, want at most %d (the limit on a page)", len(movies), page.MaxMovies)
	}
	for _, s := range spaces {
		for q := range len(s.cells.Ports) + len(s.cells.Variables) {
			add(s, lattice.Quantity(q))
		}
	}
	return movies, nil
}

// stepOf returns a time below which frames of a space are unlikely to show more.
func (m *Model) stepOf(s Space) time.Duration {
	switch step, _ := s.Lookahead(); {
	case 0 < step && step < Forever:
		return page.RoundStep(step)
	case m.checked().Arithmetic == rules.CDPP:
		return time.Millisecond
	}
	return time.Microsecond
}

func (r *run) watchMovie(movie *page.Movie) error {
	sampling := Sampling{Quantities: []Quantity{{movie.Space, movie.Name}}, Stride: movie.Stride}
	schedule := record.Schedule{
		Name: fmt.Sprintf("for a page, %d at steps of %v", movie.Schedule.Frames, movie.Schedule.Step),
		From: movie.Schedule.From,
	}
	var values []float64
	return r.watchFrames(sampling, schedule, movie, func(f Frame) error {
		if values == nil {
			values = make([]float64, f.Grids[0].space.Cells())
		}
		f.Grids[0].read(0, values)
		movie.Add(f.Time, values)
		return nil
	})
}

func (r *run) watchCurves(probes []Probe) ([]*page.Curve, error) {
	if len(probes) == 0 {
		return nil, nil
	}
	curves := make([]*page.Curve, len(probes))
	for i, p := range probes {
		found, err := r.model.findProbe(p)
		if err != nil {
			return nil, fmt.Errorf("probe %v: %w", p, err)
		}
		space, _ := r.model.SpaceOf(p.Quantity) // findProbe has found it
		curves[i] = &page.Curve{
			Name: Probe{Low: p.Low, High: p.High}.String(), Space: space.Name(), Quantity: space.nameOf(found.Quantity),
			Low: found.Box.Low, High: found.Box.High, Limit: page.CurveLimit(len(probes)),
		}
	}
	var before []float64
	return curves, WatchProbes(probes, func(at time.Duration, values []float64) error {
		for i, v := range values {
			if before == nil || v != before[i] && !(math.IsNaN(v) && math.IsNaN(before[i])) {
				curves[i].Add(at, v)
			}
		}
		before = append(before[:0], values...)
		return nil
	}).start(r)
}

func fact(label string, value any) page.Fact {
	return page.Fact{Label: label, Value: fmt.Sprint(value)}
}

func (s Stats) facts() []page.Fact {
	return []page.Fact{
		fact("end", s.End), fact("wall", s.Wall.Round(time.Millisecond)),
		fact("cells", s.Cells), fact("evaluations", s.Evaluations), fact("outputs", s.Outputs),
		fact("tiles", s.Tiles), fact("cpus", s.CPUs), fact("kernels", s.Kernels),
		fact("messages", s.Messages), fact("null messages", s.NullMessages), fact("recoveries", s.Recoveries),
	}
}
