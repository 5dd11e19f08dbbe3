package scaling

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

// String returns a table of the points, and another of the projections.
func (s *Result) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s, measured\n", s.title())
	s.writePoints(&text)
	if slices.ContainsFunc(s.Points, s.shares) {
		fmt.Fprintf(&text, "* More than the %d available, so the workers took turns.\n", s.Available)
	}
	if len(s.Projections) > 0 {
		text.WriteString("\nProjection, not measured; it leaves out memory bandwidth and traffic between cores\n")
		s.writeProjections(&text)
	}
	return text.String()
}

func (s *Result) title() string {
	if s.Weak == "" {
		return "Strong scaling"
	}
	return "Weak scaling in " + s.Weak
}

// shares reports whether a point had more workers than there were cores.
func (s *Result) shares(p Point) bool { return p.CPUs > s.Available }

// check returns the point against which a projection can be checked.
func (s *Result) check(p Projection) (Point, bool) {
	for _, point := range s.Points {
		if point.CPUs == p.CPUs && !s.shares(point) {
			return point, true
		}
	}
	return Point{}, false
}

func (p Point) nullsPerMessage() float64 { return ratio(p.NullMessages, p.Messages) }

func (s *Result) writePoints(text *strings.Builder) {
	table := s.newTable(text, "wall", "spread", "speedup", "efficiency", "nulls/message", "recoveries", "blocked")
	for _, p := range s.Points {
		cpus := fmt.Sprint(p.CPUs)
		if s.shares(p) {
			cpus = "*" + cpus
		}
		s.beginRow(table, cpus, p.Size, p.Tiles)
		fmt.Fprintf(table, "%s\t%.0f%%\t%.2f\t%.0f%%\t%.2f\t%d\t%.0f%%\t\n", brief(p.Wall), 100*ratio(p.Slowest-p.Fastest, p.Wall),
			p.Speedup, 100*p.Efficiency(), p.nullsPerMessage(), p.Recoveries, 100*p.Blocked)
	}
	table.Flush()
}

func (s *Result) writeProjections(text *strings.Builder) {
	table := s.newTable(text, "load", "set-up", "recovery", "work", "span", "projected", "measured", "miss")
	for _, p := range s.Projections {
		s.beginRow(table, fmt.Sprint(p.CPUs), p.Size, p.Tiles)
		for _, t := range []time.Duration{p.Load, p.Setup, p.Recovery, p.Work, p.Span} {
			fmt.Fprintf(table, "%s\t", brief(t))
		}
		ends := slices.Compact([]string{fmt.Sprintf("%.2f", p.Low), fmt.Sprintf("%.2f", p.High)})
		fmt.Fprintf(table, "%s\t", strings.Join(ends, " to "))
		if point, ok := s.check(p); ok {
			fmt.Fprintf(table, "%.2f\t%+.0f%%\t\n", point.Speedup, 100*p.miss(point.Speedup))
		} else {
			fmt.Fprint(table, "-\t-\t\n")
		}
	}
	table.Flush()
}

func (s *Result) newTable(text *strings.Builder, columns ...string) *tabwriter.Writer {
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', tabwriter.AlignRight)
	first := []string{"cpus", "tiles"}
	if s.Weak != "" {
		first = slices.Insert(first, 1, s.Weak)
	}
	fmt.Fprintf(table, "%s\t\n", strings.Join(append(first, columns...), "\t"))
	return table
}

func (s *Result) beginRow(table *tabwriter.Writer, cpus string, size float64, tiles int) {
	fmt.Fprintf(table, "%s\t", cpus)
	if s.Weak != "" {
		fmt.Fprintf(table, "%.10g\t", size)
	}
	fmt.Fprintf(table, "%d\t", tiles)
}

func brief(t time.Duration) string {
	if t < time.Second {
		return fmt.Sprintf("%.1fms", 1000*t.Seconds())
	}
	return fmt.Sprintf("%.2fs", t.Seconds())
}
