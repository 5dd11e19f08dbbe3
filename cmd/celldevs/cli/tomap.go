package cli

import "github.com/celldevs/celldevs/sim/cdpp"

func init() {
	register(command{"toMap", "turn a .val file into a .map file", `celldevs toMap -mMODEL -cSPACE -iFILE.val

Writes FILE.map. A cell that is not listed gets the initialValue of the space.

  -m FILE   the model
  -c NAME   the cell space
  -i FILE   the .val file

Example:
  celldevs toMap -mlife.ma -clife -ilife.val`, cdppProgram(cdpp.ToMap)})
}
