package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/celldevs/celldevs/sim"
	"github.com/celldevs/celldevs/sim/devs"
	"github.com/celldevs/celldevs/sim/petri"
)

func init() {
	register(command{"petri", "run a Time Petri Net", `celldevs petri NET -until T [flags]

Runs a Time Petri Net: a file in Tina's .net format or in PNML, or the bundled abp.
Reports the firings of each transition, the mean and greatest marking of each place,
and a net that is dead. Times are in the units of the net's firing intervals.

Example:
  celldevs petri abp -until 1000 -discrete -trace firings.csv`, runNet})
}

func runNet(in *invocation, args []string) error {
	o := petri.Options{Until: -1}
	flags := in.newFlags()
	flags.Func("until", "stop after time `T` (required)", func(s string) (err error) {
		o.Until, err = parseNetTime(s)
		return err
	})
	seedFlag(flags, &o.Seed)
	flags.BoolVar(&o.Discrete, "discrete", false, "draw whole firing times")
	var traces copies
	flags.Func("trace", "write the time and transition of every firing to `F.csv`; "+repeatable, traces.add)
	countFlag(flags, &o.MaxFirings, "max-rounds", "allow `N` firings at one time (default about a million)")
	operands, err := in.parse(args, "NET")
	if err != nil {
		return err
	}
	if o.Until < 0 {
		return usagef("got no stop time, want -until T")
	}
	if slices.ContainsFunc(traces.paths, func(path string) bool { return sameFile(operands[0], path) }) {
		return usagef("the trace would overwrite the net %s", operands[0])
	}
	if err := checkDistinct(traces.paths...); err != nil {
		return err
	}
	defer traces.discard()
	o.Trace, err = traces.start()
	if err != nil {
		return err
	}
	net, err := interruptibly(in.ctx, func() (*petri.Net, error) { return petri.Load(operands[0]) })
	if err != nil {
		return err
	}
	for _, d := range net.Diagnostics() {
		warnf(in.stderr, "%v", d)
	}
	result, err := petri.Run(in.ctx, net, o)
	if err != nil {
		return err
	}
	return errors.Join(traces.finish(), printNetResult(in.stdout, result, o.Until))
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// parseNetTime reads a number of the net's units, or a model time, in which a unit is a second.
func parseNetTime(s string) (time.Duration, error) {
	if t, err := sim.ParseTime(s + "s"); err == nil && strings.Trim(s, "0123456789.") == "" {
		return t, nil // to the last digit, which a float64 may not hold
	}
	t, err := sim.ParseTime(s)
	if units, numberErr := parseNumber(s); numberErr == nil {
		t, err = devs.Seconds(units), nil
	}
	if err != nil || t < 0 || t == sim.Forever {
		return 0, errors.New("want a number from 0 to 9e9")
	}
	return t, nil
}

func printNetResult(w io.Writer, r *petri.Result, until time.Duration) error {
	buffer := bufio.NewWriter(w)
	table := tabwriter.NewWriter(buffer, 0, 0, 2, ' ', 0)
	var total int64
	fmt.Fprintln(table, "transition\tfirings")
	for _, t := range r.Transitions {
		fmt.Fprintf(table, "%s\t%d\n", nodeName(t.Name), t.Firings)
		total += t.Firings
	}
	var marking []string
	fmt.Fprintln(table, "\nplace\tmean\tgreatest\tfinal")
	for _, p := range r.Places {
		fmt.Fprintf(table, "%s\t%.6g\t%d\t%d\n", nodeName(p.Name), p.Mean, p.Greatest, p.Final)
		if p.Final > 0 {
			marking = append(marking, fmt.Sprintf("%s=%d", nodeName(p.Name), p.Final))
		}
	}
	fmt.Fprintf(table, "\nfirings up to time %s: %d\n", petri.FormatTime(until), total)
	if r.Dead {
		fmt.Fprintf(table, "dead at time %s, with marking: %s\n", petri.FormatTime(r.LastFiring), cmp.Or(strings.Join(marking, " "), "no tokens"))
	}
	return cmp.Or(table.Flush(), buffer.Flush())
}

// nodeName quotes a name that would break a table, or that a terminal would obey.
func nodeName(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}
