package cli

import (
	"flag"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

func init() {
	register(command{"help", "explain a command", `celldevs help [COMMAND]

Lists the commands, or gives the flags of one.

Example:
  celldevs help run`, runHelp})
}

func runHelp(in *invocation, args []string) error {
	operands, err := in.parse(args, "[COMMAND]")
	if err != nil {
		return err
	}
	if operands[0] == "" {
		printOverview(in.stdout)
		return nil
	}
	c, err := findCommand(operands[0])
	if err != nil {
		return err
	}
	// A command declares its flags as it starts, and stops at -h.
	if err := c.run(in, []string{"-h"}); err != flag.ErrHelp {
		return err
	}
	in.printHelp(c)
	return nil
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "celldevs runs Parallel Cell-DEVS models.\n\nUsage: celldevs COMMAND [arguments]\n\n")
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, name := range commandNames() {
		fmt.Fprintf(table, "  %s\t%s\n", commands[name].name, commands[name].summary)
	}
	table.Flush()
	fmt.Fprint(w, "\nExample:\n  celldevs run fire -final fire.npy\n\n'celldevs help COMMAND' gives a command's flags.\n")
}

func (in *invocation) printHelp(c command) {
	fmt.Fprintf(in.stdout, "Usage: %s\n", strings.TrimSpace(c.usage))
	if in.flags == nil {
		return
	}
	table := tabwriter.NewWriter(in.stdout, 0, 0, 2, ' ', 0)
	heading := "\nFlags:\n"
	in.flags.VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		fmt.Fprintf(table, "%s  -%s %s\t%s\n", heading, f.Name, value, usage)
		heading = ""
	})
	table.Flush()
}
