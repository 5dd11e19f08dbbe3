package cli

import "github.com/celldevs/celldevs/sim/cdpp"

func init() {
	register(command{"drawlog", "print a cell space from a log, as text frames", `celldevs drawlog -mMODEL -cSPACE [-lLOG] [flags]

Reads a log of celldevs or of any release of CD++, or an index of log files.

  -m FILE   the model
  -c NAME   the cell space
  -l FILE   the log (default standard input)
  -t TIME   the first frame (default 0)
  -i TIME   the step between frames (default: a frame for each time with a change)
  -w N      width of a value (default 10)
  -p N      decimals (default 3)
  -0        print zeros as blanks
  -n PORT   show this neighbour port (default out)
  -f K      print only the bare numbers of plane K, counted from 1

Example:
  celldevs drawlog -mlife.ma -clife -llife.log -w2 -p0 -0`, cdppProgram(cdpp.Drawlog)})
}
