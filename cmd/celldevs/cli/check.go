package cli

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim"
)

func init() {
	register(command{"check", "report a model's faults without running it", `celldevs check MODEL [flags]

Reports every fault and doubt in a model, and describes what it has understood.
What keeps the model from loading is a fault, and fails the check. The rest are warnings.

Example:
  celldevs check life -set size=20`, checkModel})
}

func checkModel(in *invocation, args []string) error {
	var parameters []sim.LoadOption
	flags := in.newFlags()
	setFlag(flags, &parameters)
	strict := flags.Bool("strict", false, "fail on warnings too")
	operands, err := in.parse(args, "MODEL")
	if err != nil {
		return err
	}
	var diagnostics []sim.Diagnostic
	model, err := in.load(operands[0], parameters...)
	if faulty, ok := errors.AsType[*sim.LoadError](err); ok {
		diagnostics = faulty.Diagnostics
	} else if err != nil {
		return err
	} else {
		diagnostics = model.Diagnostics()
	}

	count := map[rules.Severity]int{}
	for _, d := range diagnostics {
		fmt.Fprintln(in.stdout, d.Text)
		count[d.Severity]++
	}
	if model != nil {
		describe(in.stdout, model)
	}
	faults := count[rules.Fatal]
	summary := counted(faults, "fault") + ", " + counted(len(diagnostics)-faults, "warning")
	if latent := count[rules.Latent]; latent > 0 {
		summary += fmt.Sprintf(", of which %d can stop a run", latent)
	}
	if _, err := fmt.Fprintf(in.stdout, "%s: %s\n", operands[0], summary); err != nil {
		return err
	}
	if faults > 0 || *strict && len(diagnostics) > 0 {
		return errReported
	}
	return nil
}

func describe(w io.Writer, m *sim.Model) {
	list := func(label string, items []string) {
		if len(items) > 0 {
			fmt.Fprintf(w, "%s %s\n", label, strings.Join(items, ", "))
		}
	}
	var parameters []string
	for _, p := range m.Parameters() {
		parameters = append(parameters, fmt.Sprintf("%s=%v", p.Name, rules.Number(p.Value)))
	}
	list("parameters", parameters)
	list("inputs", m.Inputs())
	list("outputs", m.Outputs())
	if stop := m.StopTime(); stop != sim.Forever {
		fmt.Fprintln(w, "stop time", formatTime(stop))
	}
	for _, space := range m.Spaces() {
		var sizes []string
		for _, size := range space.Size() {
			sizes = append(sizes, strconv.Itoa(size))
		}
		fmt.Fprintf(w, "space %s, %s cells\n", space.Name(), strings.Join(sizes, " x "))
		list("  ports", space.Ports())
		list("  variables", space.Variables())
		switch lookahead, rule := space.Lookahead(); {
		case lookahead == sim.Forever:
			fmt.Fprintln(w, "  lookahead unlimited: no rule sends")
		default:
			fmt.Fprintf(w, "  lookahead %s, limited by %v\n", formatTime(lookahead), rule)
		}
	}
}

func counted(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
