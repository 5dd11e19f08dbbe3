package cdpp

import (
	"cmp"
	"context"
	"fmt"

	"github.com/celldevs/celldevs/lookahead"
	"github.com/celldevs/celldevs/rules"
	"github.com/celldevs/celldevs/sim/cdpp/internal/msglog"
	"github.com/celldevs/celldevs/sim/cdpp/internal/notation"
	"github.com/celldevs/celldevs/sim/internal/reading/load"
	"github.com/celldevs/celldevs/sim/internal/reading/model"
	"github.com/celldevs/celldevs/sim/internal/reading/modelfile"
	"github.com/celldevs/celldevs/sim/internal/reading/text"
	"github.com/celldevs/celldevs/sim/internal/running/engine"
)

// Simulate is the program cd++. What it has logged before a failure is kept.
func Simulate(ctx context.Context, env Environment, args []string) error {
	env = env.complete()
	s, err := readSettings(args)
	if err != nil {
		return err
	}
	screen := newConsole(env)
	screen.banner(s)
	end, err := simulate(ctx, env, s, screen)
	screen.endProgress()
	if err != nil {
		return fmt.Errorf("%w\nAborting simulation...", err) //lint:ignore ST1005 scripts look for this line
	}
	if s.printEnd {
		fmt.Fprintln(env.Stderr, notation.Clock(end.End))
	}
	_, err = fmt.Fprintln(screen, "Simulation ended!")
	return err
}

func simulate(ctx context.Context, env Environment, s *settings, screen *console) (engine.Stats, error) {
	m, inputs, err := readModel(ctx, env, s, screen)
	if err != nil {
		return engine.Stats{}, err
	}
	screen.announce(m, s)
	files, err := createResults(screen, inputs, s.log, s.output)
	if err != nil {
		return engine.Stats{}, err
	}
	log, output := files[0], files[1]

	o := s.run
	o.Progress, o.Warn = screen.progress, screen.warn
	var messages *msglog.Writer
	if log != nil {
		messages = msglog.NewWriter(log, m, s.lines)
		o.Trace = messages.Round
		if log.isRegular() && !isOpenAs(s.log, env.Stderr) {
			messages.SplitBySpace(spaceLogs(screen, s.log, append(inputs, s.log, s.output)))
		}
	}
	if output != nil {
		var line []byte
		o.Output = func(at lookahead.Instant, port int, v rules.Value) error {
			line = append(notation.AppendClock(line[:0], at.Time), ' ')
			line = append(append(line, m.Outputs[port]...), ' ')
			line = append(s.lines.Format.AppendValue(line, v), '\n')
			_, err := output.Write(line)
			return err
		}
	}
	result, err := engine.Run(ctx, m, o)
	if messages != nil {
		err = cmp.Or(err, messages.Flush())
	}
	if err := cmp.Or(err, log.close(), output.close()); err != nil {
		return engine.Stats{}, err
	}
	return result.Stats, nil
}

// readModel returns the model and every file read, and completes s with the events and the stop time.
func readModel(ctx context.Context, env Environment, s *settings, screen *console) (*model.Model, []string, error) {
	options := load.Options(env.LoadOptions)
	options.NoPreprocessor = s.noPreprocessor
	m, report, err := await(ctx, func() (*model.Model, *modelfile.Report) { return modelfile.Load(located(s.model), options) })
	if err != nil {
		return nil, nil, err
	}
	screen.doubts(report.Diagnostics)
	if !s.hasStop {
		s.run.Until = m.Stop
	}
	if s.events == "" {
		return m, report.Files, nil
	}
	events := located(s.events)
	s.run.Events, err = modelfile.LoadEvents(events, m)
	return m, append(report.Files, events), err
}

// located forgives the letter case and the backslashes of scripts written on Windows.
// A name that matches nothing is left for its reader to report.
func located(name string) string {
	if path, err := text.Find(name); err == nil {
		return path
	}
	return name
}
