package main

import (
	"cmp"
	"errors"
	"fmt"

	"leadoff/policy"
	"leadoff/state"
)

// limitFlag is the disengagement limit; zero leaves it to the game's league and season.
type limitFlag state.Limit

func (l *limitFlag) UnmarshalText(text []byte) error {
	limit, err := state.ParseLimit(string(text))
	*l = limitFlag(limit)
	return err
}

type rulesFlags struct {
	DisengagementLimit limitFlag `default:"auto" placeholder:"2|1|none" help:"Free disengagements per batter. By default, those of the game's league and season."`
}

func (f rulesFlags) limit() state.Limit { return state.Limit(f.DisengagementLimit) }

type modelFlags struct {
	Model     string          `default:"default" placeholder:"FILE|paper" help:"A model file, or the paper's model. By default, the shipped player model."`
	Objective state.Objective `default:"auto" enum:"runs,wins,auto" help:"Play for runs, for wins, or (auto) for wins from the seventh inning of a close game."`
	rulesFlags
}

func (f modelFlags) load(to console) (*policy.Model, error) {
	model, err := policy.Load(f.Model)
	if err == nil && model.Paper && f.Objective == state.Wins {
		fmt.Fprintln(to.err, "The paper's model plays for runs only.")
	}
	return model, err
}

// matchupFlags describe a situation's people and its place in a game.
type matchupFlags struct {
	modelFlags
	Runner     string     `placeholder:"PLAYER" help:"MLB id, name, or percentile such as p90. By default, average."`
	Pitcher    string     `placeholder:"PLAYER" help:"As --runner."`
	Catcher    string     `placeholder:"PLAYER" help:"As --runner."`
	Inning     *int       `help:"Without it, advice is for runs."`
	Half       state.Half `default:"top" enum:"top,bottom" help:"Top or bottom."`
	ScoreDiff  int        `help:"The batting side's runs minus the fielding side's."`
	Innings    int        `default:"9" help:"Scheduled innings."`
	Postseason bool       `help:"Extra innings start with the bases empty."`
}

func (f matchupFlags) rules() state.Rules {
	return state.Rules{Limit: cmp.Or(f.limit(), state.TwoFree), Innings: f.Innings, PlacedRunner: !f.Postseason}
}

// open returns a book, and the situation with the runner on first.
func (f matchupFlags) open(to console) (*policy.Book, state.Situation, error) {
	s := state.Situation{Half: f.Half}
	switch {
	case f.Innings < 1 || f.Innings > 9:
		return nil, s, fmt.Errorf("--innings %d: want 1 to 9", f.Innings)
	case f.Inning != nil && *f.Inning < 1:
		return nil, s, fmt.Errorf("impossible inning %d: want 1 or more", *f.Inning)
	case f.Inning != nil:
		s.Inning = *f.Inning
	case f.Objective == state.Wins:
		fmt.Fprintln(to.err, "Without --inning there is no game to win, so this is for runs.")
	}
	s.Score = state.Score{Away: max(f.ScoreDiff, 0), Home: max(-f.ScoreDiff, 0)}
	if f.Half == state.Bottom {
		s.Score = state.Score{Away: s.Score.Home, Home: s.Score.Away}
	}
	model, err := f.load(to)
	if err != nil {
		return nil, s, err
	}
	var errs [policy.Roles]error
	s.First, errs[0] = model.Find(f.Runner, policy.Runner)
	s.Pitcher, errs[1] = model.Find(f.Pitcher, policy.Pitcher)
	s.Catcher, errs[2] = model.Find(f.Catcher, policy.Catcher)
	return model.Book(f.rules(), f.Objective), s, cmp.Or(errors.Join(errs[:]...), s.Check(f.rules()))
}

func matchupLine(runner state.Player, s state.Situation) string {
	return oneLine(fmt.Sprintf("%s against %s and %s", runner.Name, s.Pitcher.Name, s.Catcher.Name))
}
