package cli

import (
	"fmt"
	"text/tabwriter"

	"github.com/celldevs/celldevs/models"
)

func init() {
	register(command{"models", "list the bundled models", `celldevs models

Lists the models that are built in. Commands take their names in the place of a path.

Example:
  celldevs models`, listModels})
}

func listModels(in *invocation, args []string) error {
	if _, err := in.parse(args); err != nil {
		return err
	}
	table := tabwriter.NewWriter(in.stdout, 0, 0, 2, ' ', 0)
	for _, m := range models.All() {
		fmt.Fprintf(table, "%s\t%s\n", m.Name, m.Summary)
	}
	return table.Flush()
}
