package cli

import "github.com/celldevs/celldevs/sim/cdpp"

func init() {
	register(command{"makerand", "write random initial values for a cell space", `celldevs makerand -mMODEL -cSPACE (-iRECIPE | -rRECIPE | -s0) [--seed=N]

Writes a .val file named after the model. A recipe is a number of cells and two signed bounds.

  -m FILE     the model
  -c NAME     the cell space
  -i RECIPE   whole numbers: -i100-10+5 gives 100 random cells a value from -10 to 5
  -r RECIPE   real numbers
  -s0         0 or 1 for every cell
  --seed=N    repeat an earlier result (default: a new seed, which is printed)

Example:
  celldevs makerand -mlife.ma -clife -s0`, cdppProgram(cdpp.Makerand)})
}
