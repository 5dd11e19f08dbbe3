package cli

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/celldevs/celldevs/models"
	"github.com/celldevs/celldevs/sim"
)

// printReport prints the figures with which every run ends.
func (s *screen) printReport(name string, m *sim.Model, stats sim.Stats) {
	line := func(label, format string, args ...any) {
		fmt.Fprintf(s.text, "%-15s%s\n", label, fmt.Sprintf(format, args...))
	}
	// Someone who has edited a copy must see that it was not the copy that ran.
	_, bundled := models.Find(name)
	if info, err := os.Stat(name); bundled && (err != nil || info.IsDir()) {
		name += " (bundled)"
	}
	line("model", "%s", name)
	line("cells", "%s", grouped(stats.Cells))
	line("tiles", "%d", stats.Tiles)
	line("cpus", "%d", stats.CPUs)
	line("kernels", "%s", stats.Kernels)
	line("evaluations", "%s", grouped(stats.Evaluations))
	line("outputs", "%s", grouped(stats.Outputs))
	line("messages", "%s", grouped(stats.Messages))
	line("null messages", "%s", grouped(stats.NullMessages))
	line("recoveries", "%s", grouped(stats.Recoveries))
	line("end", "%s", formatTime(stats.End))
	line("wall", "%.3fs", stats.Wall.Seconds())
	if n := len(m.Diagnostics()); n > 0 {
		line("warnings", "%d, which 'celldevs check' lists", n)
	}
}

// grouped spells a count with commas between the thousands.
func grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// formatTime spells a model time exactly, as the flags take it.
func formatTime(t time.Duration) string { return strings.Replace(t.String(), "µ", "u", 1) }
