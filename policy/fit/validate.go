package fit

import (
	"errors"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"leadoff/policy"
	"leadoff/state"
)

// Validation is how a model did on plays that it was not fitted to.
type Validation struct {
	Seasons       []int
	Plays         int
	Folds         int
	MeasuredLeads bool
	Components    []ComponentScore
	// NextSeason is nil when the data has only one season.
	NextSeason *NextSeason
	// StealSlope is nil when the data has no attempts with measured leads.
	StealSlope *StealSlope
}

// ComponentScore is one component's result. Shares of deviance are explained
// against always predicting the mean.
type ComponentScore struct {
	Component policy.Component
	Rows      int
	Explained float64
	// Calibration is by tenth of the plays, in order of their predictions.
	Calibration []Bin

	// In the next-season test: the model with its player terms at zero, and
	// one fitted with no player terms at all.
	AveragePlayers float64
	Refitted       float64
	// Learning is that test's share when the model takes in each day once it is over.
	Learning float64
}

// Bin is predictions set against what happened.
type Bin struct {
	Count     int
	Predicted float64
	Observed  float64
	// Error is the standard error of Observed less Predicted.
	Error float64
}

// NextSeason is the last season as predicted by a model of those before it.
type NextSeason struct {
	Season     int
	Components []ComponentScore
	// Wins is the home side's chance before each batter, in bins ten points wide.
	Wins []Bin
	// Steals is the real attempts, by the call that each would have had.
	// StealsAlone leaves out the other bases, where most attempts succeed.
	Steals      map[state.Verdict]Bin
	StealsAlone map[state.Verdict]Bin
	// Forecasts are the four that advise --batch prints, for a runner alone on first.
	Forecasts []ForecastScore
	Lineups   LineupScore
	Backtest  Backtest
}

// ValidationSteps is how many times Validate calls progress.
func ValidationSteps(folds int) int {
	return 2*int(policy.Components) + folds*int(policy.PaperComponents)
}

// Validate cross-validates the five components over folds of whole games, and
// tests the last season against a model of the earlier ones.
func Validate(d *Data, folds int, progress func(steps int)) (*Validation, error) {
	games := d.all()
	if folds < 2 || len(games) < folds {
		return nil, errors.New("cross-validation needs at least two folds, and a finished regular-season game for each")
	}
	whole, err := Build(d, Options{Progress: progress})
	if err != nil {
		return nil, err
	}
	v := &Validation{Seasons: games.seasons(), Plays: games.plays(), Folds: folds, MeasuredLeads: whole.Model.MeasuredLeads}
	for _, g := range whole.regressions[:policy.PaperComponents] {
		score, err := crossValidate(g, games, folds, progress)
		if err != nil {
			return nil, err
		}
		v.Components = append(v.Components, score)
	}
	v.StealSlope, err = d.stealSlope(whole.Model)
	if err != nil {
		return nil, err
	}

	if len(v.Seasons) == 1 {
		progress(int(policy.Components))
		return v, nil
	}
	v.NextSeason, err = d.nextSeason(games, progress)
	return v, err
}

// crossValidate tests the regression alone, since the learner's days cannot be dealt into folds.
func crossValidate(whole *regression, games sample, folds int, progress func(int)) (ComponentScore, error) {
	predictions := make([][]prediction, folds)
	var fits errgroup.Group
	fits.SetLimit(runtime.GOMAXPROCS(0))
	for fold := range folds {
		fits.Go(func() error {
			defer progress(1)
			held, rest := games.split(func(i int, _ *gameRecord) bool { return i%folds == fold })
			g := *whole
			err := g.estimate(rest, whole.fit)
			predictions[fold] = g.predict(held)
			return err
		})
	}
	err := fits.Wait()
	return scoreOf(whole.component, slices.Concat(predictions...)), err
}

func (g *regression) predict(games sample) []prediction {
	if g.fit == nil {
		return nil
	}
	return predictRows(games, g.component, g.chance)
}
