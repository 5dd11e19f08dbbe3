package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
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
	// bar is nil until the run has lasted long enough to need one.
	bar   *progressbar.ProgressBar
	drawn bool
}

func newScreen(text, messages io.Writer) *screen {
	return &screen{text: bufio.NewWriter(text), messages: messages, watched: isTerminal(text)}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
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
	fmt.Fprintf(s.messages, "warning: %s\n", message)
}

// progressTo returns the function that shows progress, or nil if there is no terminal to show it on.
func (s *screen) progressTo(until time.Duration) func(time.Duration) {
	if !isTerminal(s.messages) {
		return nil
	}
	const steps, interval = 1000, 200 * time.Millisecond
	// The pace is measured from the first report, since a resumed run does not begin at time 0.
	var began, last time.Time
	var first time.Duration
	return func(now time.Duration) {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		if began.IsZero() {
			began, last, first = time.Now(), time.Now(), now
		}
		if time.Since(last) < interval {
			return
		}
		last = time.Now()
		description, done, total := "at "+formatTime(now), 0, -1
		if until != sim.Forever && until > 0 {
			share := float64(now) / float64(until)
			// A full bar would stop drawing.
			done, total = min(int(share*steps), steps-1), steps
			description += " of " + formatTime(until) + timeLeft(time.Since(began), float64(now-first)/float64(max(until-first, 1)))
		}
		if s.bar == nil {
			s.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(s.messages), progressbar.OptionSetWidth(20),
				progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
				progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionShowDescriptionAtLineEnd())
		}
		s.bar.Set(done)
		s.bar.Describe(description)
		s.drawn = true
	}
}

func timeLeft(elapsed time.Duration, share float64) string {
	left := float64(elapsed) * (1 - share) / share
	if left >= float64(sim.Forever) {
		return ""
	}
	return ", " + time.Duration(left).Round(time.Second).String() + " left"
}

func (s *screen) clearBar() {
	if s.drawn {
		s.bar.Clear()
		s.drawn = false
	}
}

func (s *screen) close() error {
	s.clearBar()
	return s.text.Flush()
}
