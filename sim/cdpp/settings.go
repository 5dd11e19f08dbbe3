package cdpp

import (
	"math"
	"strconv"
	"strings"

	"github.com/celldevs/celldevs/lattice"
	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/sim/cdpp/internal/flags"
	"github.com/celldevs/celldevs/sim/cdpp/internal/msglog"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// standardOutput is the file name that stands for it.
const standardOutput = "-"

// settings are what the simulator's command line asks for.
type settings struct {
	// The files; "" is none.
	model, events, output, log string

	lines                             msglog.Options
	run                               engine.Options
	hasStop, noPreprocessor, printEnd bool
	// notes tell of flags that have no effect.
	notes []string
}

// idleFlags are accepted so that scripts run, and each is answered with its note.
var idleFlags = []struct{ name, note string }{
	{"-p", "no trace of parsing is written; 'celldevs check' reports on the rules"},
	{"-v", "no trace of evaluation is written; -l logs every value"},
	{"-f", "no trace of flat models is written; they run as any cell space"},
	{"-P", "the partition file is not read; --cpus= and --tiles= divide the work"},
	{"-D", "no report of the partition is written"},
	{"-g", "this flag of CD++Builder has no effect"},
}

func readSettings(args []string) (*settings, error) {
	syntax := flags.Syntax{
		Switches: append(strings.Fields("-b -r -s --mensaje --stop-on-undefined"), helpFlags...),
		Valued:   strings.Fields("-m -e -o -t -l -L -w -d -q -y -Y --cpus --tiles --seed --max-rounds"),
	}
	for _, idle := range idleFlags {
		syntax.Valued = append(syntax.Valued, idle.name)
	}
	line := syntax.Parse(args)
	if len(args) == 0 {
		line.Failf("got no arguments, want at least a model, such as -mlife.ma")
	}
	s := &settings{
		model: line.String("-m", "model.ma"), events: line.String("-e", ""),
		output: line.String("-o", ""), log: line.String("-l", ""),
		hasStop: line.Has("-t"), noPreprocessor: line.Has("-b"), printEnd: line.Has("-s"),
	}
	s.readRun(line)
	s.readLines(line)
	s.readQuantum(line)
	for _, idle := range idleFlags {
		if line.Has(idle.name) {
			s.notes = append(s.notes, idle.name+": "+idle.note)
		}
	}
	return s, usage(line)
}

func (s *settings) readRun(line *flags.Line) {
	s.run.Until = line.Time("-t", lookahead.Forever)
	if line.Has("-d") {
		s.run.Tolerance = new(line.Magnitude("-d", 0))
	}
	s.run.CheckRules = line.Has("-r")
	s.run.StopOnUndefined = line.Has("--stop-on-undefined")
	s.run.CPUs = line.Int("--cpus", 0, 0, 1<<16)
	s.run.Tiles = line.Int("--tiles", 0, 0, 1<<20)
	s.run.MaxRounds = int64(line.Int("--max-rounds", 0, 0, math.MaxInt))
	s.run.Seed = line.Seed("--seed", 0)
}

func (s *settings) readLines(line *flags.Line) {
	if line.Has("--mensaje") {
		s.lines.Layout = msglog.Mensaje
	}
	if line.Has("-L") && s.log == "" {
		s.log = standardOutput
	}
	kinds := strings.ToUpper(line.String("-L", "XY"))
	s.lines.Inputs, s.lines.Outputs = strings.Contains(kinds, "X"), strings.Contains(kinds, "Y")
	if strings.Trim(kinds, "I*@XYDS") != "" {
		line.Reject("-L", "letters from I*@XYDS")
	} else if strings.Trim(kinds, "XY") != "" {
		s.notes = append(s.notes, "-L: only X and Y messages are logged; the other kinds do not exist here")
	}

	w, d, _ := strings.Cut(line.String("-w", "12-5"), "-")
	width, widthErr := strconv.Atoi(w)
	decimals, decimalsErr := strconv.Atoi(d)
	if widthErr != nil || decimalsErr != nil || decimals < 0 || max(width, decimals) > notation.MaxDigits {
		line.Reject("-w", "a width and decimals, each at most "+strconv.Itoa(notation.MaxDigits)+", such as 12-5")
	}
	s.lines.Format = notation.Format{Width: width, Decimals: decimals}
}

func (s *settings) readQuantum(line *flags.Line) {
	bands := lattice.Quantizer{Quantum: line.Magnitude("-q", 0)}
	if dynamic := line.Leftmost("-y", "-Y"); dynamic != "" {
		bands.Kind = lattice.Dynamic1
		bands.Ratio = line.Magnitude(dynamic, 0)
		if dynamic == "-Y" {
			bands.Kind = lattice.Dynamic2
		}
		if bands.Quantum == 0 {
			s.notes = append(s.notes, dynamic+": there is no quantum to adapt without -q")
			return
		}
	}
	s.run.Bands = bands
}
