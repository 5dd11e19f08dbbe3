package flags

import (
	"maps"
	"strings"
	"testing"
)

var syntax = Syntax{Switches: []string{"-b", "-s", "--mensaje"}, Valued: []string{"-m", "-l", "-L", "-e", "--cpus", "--seed"}}

func TestParse(t *testing.T) {
	for args, want := range map[string]map[string]string{
		"-ma.ma -l b.log -LY":    {"-m": "a.ma", "-l": "b.log", "-L": "Y"},
		"-mfirst -m second":      {"-m": "first"},
		"-l - -m -b":             {"-l": "-", "-m": "-b"},
		"-bsm a=b":               {"-b": "", "-s": "", "-m": "a=b"},
		"--cpus 2 --cpus=3":      {"--cpus": "2"},
		"--mensaje --cpus=3 -mé": {"--mensaje": "", "--cpus": "3", "-m": "é"},
	} {
		if l := syntax.Parse(strings.Fields(args)); l.Err() != nil || !maps.Equal(l.values, want) {
			t.Errorf("%s: got %v and error %v, want %v", args, l.values, l.Err(), want)
		}
	}
}

func TestFaults(t *testing.T) {
	for args, want := range map[string]string{
		"-z":          "Invalid parameter -z",
		"-bz":         "Invalid parameter -bz",
		"-":           "Invalid parameter -",
		"life.ma":     "want a flag such as -mlife.ma",
		"-b -m":       "-m: got nothing, want a value",
		"--cpus= -b":  "--cpus: got nothing",
		"--cpu=2":     "did you mean --cpus?",
		"-cpus=2":     "did you mean --cpus?",
		"-mensaje":    "did you mean --mensaje?",
		"-seed=2":     "did you mean --seed?",
		"-seed 2":     "did you mean --seed?",
		"--mensaje=1": "without a value",
	} {
		if err := syntax.Parse(strings.Fields(args)).Err(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", args, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("-bsm a --cpus=2 -l")
	f.Add("-b-cpus 2 --")
	f.Fuzz(func(t *testing.T, args string) {
		l := syntax.Parse(strings.Split(args, " "))
		if len(l.order) != len(l.values) {
			t.Errorf("got flags %q for values %q", l.order, l.values)
		}
	})
}
