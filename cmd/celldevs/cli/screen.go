package cli

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/celldevs/celldevs/sim"
)

// A screen prints what a run says as it goes, and keeps the progress bar out of its way.
type screen struct {
	mutex    sync.Mutex
	text     *bufio.Writer
	messages io.Writer
	// watched is whether a person reads the text as it comes.
	watched bool
	// drawn is the width of the progress bar that is showing, or 0.
	drawn int
}

func newScreen(text, messages io.Writer) *screen {
	return &screen{text: bufio.NewWriter(text), messages: messages, watched: isTerminal(text)}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(interface{ Fd() uintptr })
	return ok && term.IsTerminal(int(file.Fd()))
}

// printEvent prints a line that an event file could hold.
func (s *screen) printEvent(e sim.Event) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	_, err := fmt.Fprintf(s.text, "%s %s %v\n", formatTime(e.Time), e.Port, e.Value)
	if s.watched {
		s.clearBar()
		return s.text.Flush()
	}
	return err
}

func (s *screen) warn(message string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.clearBar()
	warnf(s.messages, "%s", message)
}

func warnf(w io.Writer, format string, args ...any) { fmt.Fprintf(w, "warning: "+format+"\n", args...) }

// progressTo returns the function that shows progress, or nil if there is no terminal to show it on.
func (s *screen) progressTo(until time.Duration) func(time.Duration) {
	if !isTerminal(s.messages) {
		return nil
	}
	const interval = 200 * time.Millisecond
	// The pace is measured from the first report, since a resumed run does not begin at time 0.
	var began, last time.Time
	var first time.Duration
	return func(now time.Duration) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if began.IsZero() {
			began = time.Now()
			last = time.Now()
			first = now
		}
		if time.Since(last) < interval {
			return
		}
		last = time.Now()
		s.drawBar(progressLine(first, now, until, time.Since(began)))
	}
}

// progressLine describes a run that has taken elapsed to get from the model time first to now.
func progressLine(first, now, until, elapsed time.Duration) string {
	const width = 20
	if until == sim.Forever || until <= 0 {
		return "at " + formatTime(now)
	}
	share := min(max(float64(now)/float64(until), 0), 1)
	return fmt.Sprintf("%3d%% [%-*s] at %s of %s%s", int(100*share), width, strings.Repeat("#", int(width*share)),
		formatTime(now), formatTime(until), timeLeft(elapsed, float64(now-first)/float64(max(until-first, 1))))
}

func timeLeft(elapsed time.Duration, share float64) string {
	left := float64(elapsed) * (1 - share) / share
	if !(left < float64(sim.Forever)) {
		return ""
	}
	return ", " + time.Duration(left).Round(time.Second).String() + " left"
}

// drawBar covers the last bar with spaces, which every terminal understands.
func (s *screen) drawBar(line string) {
	fmt.Fprintf(s.messages, "\r%-*s", s.drawn, line)
	s.drawn = len(line)
}

func (s *screen) clearBar() {
	if s.drawn > 0 {
		fmt.Fprintf(s.messages, "\r%*s\r", s.drawn, "")
		s.drawn = 0
	}
}

func (s *screen) close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.clearBar()
	return s.text.Flush()
}
