package cli

import (
	"errors"
	"flag"
	"path/filepath"
	"slices"
	"strings"

	"github.com/celldevs/celldevs/sim"
)

// viewFlags ask for the page, and say how it and the pictures look.
type viewFlags struct {
	page  string
	style sim.Style
}

func (f *viewFlags) declare(flags *flag.FlagSet) {
	pathFlag(flags, &f.page, "html", "write a page that plays the run to `FILE.html`")
	pathFlag(flags, &f.style.Palette, "palette", "colour pictures by `NAME`: viridis, inferno, coolwarm, gray or a .pal file (default the model's)")
	flags.Func("range", "spread the colours over `LOW:HIGH` (default the values' own range)", func(s string) error {
		low, high, _ := strings.Cut(s, ":")
		var errs [2]error
		f.style.Low, errs[0] = parseNumber(low)
		f.style.High, errs[1] = parseNumber(high)
		if errors.Join(errs[:]...) != nil || f.style.Low >= f.style.High {
			return errors.New("want two numbers, the lower first, such as -80:40")
		}
		return nil
	})
	flags.BoolVar(&f.style.Bare, "bare", false, "leave the legend out of a .png or a .gif")
}

// check refuses a style that no output would show.
func (f *viewFlags) check(outputs []string) error {
	if f.page == "" && !hasPicture(outputs) && f.style != (sim.Style{}) {
		return usagef("-palette, -range and -bare need -html, a .png or a .gif")
	}
	return nil
}

func hasPicture(outputs []string) bool {
	return slices.ContainsFunc(outputs, func(path string) bool {
		return slices.Contains([]string{".png", ".gif"}, strings.ToLower(filepath.Ext(path)))
	})
}
