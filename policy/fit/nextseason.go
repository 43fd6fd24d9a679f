package fit

import (
	"leadoff/policy"
	"leadoff/state"
)

// forecaster gives a component's chance on a row.
type forecaster func(c policy.Component, game *gameRecord, r *row) float64

func (f forecaster) predict(games sample, c policy.Component) []prediction {
	return predictRows(games, c, func(game *gameRecord, r *row) float64 { return f(c, game, r) })
}

// nextSeason keeps the last season out of everything, its boards included.
func (d *Data) nextSeason(games sample, progress func(int)) (*NextSeason, error) {
	next := &NextSeason{Season: games.last().season}
	unseen, earlier := games.splitSeason(next.Season)
	boards, _ := d.datedBoards(next.Season - 1)
	before := *d
	if len(earlier.measuredRows()) == 0 {
		// A club may have leads for its last season alone.
		before.leads = nil
	}
	fitted, err := before.build(earlier, boards, Options{Progress: progress})
	if err != nil {
		return nil, err
	}
	model := fitted.Model

	fixed := forecasterOf(model, d.situationOf)
	average := forecasterOf(model, func(r *row) state.Situation { return r.situation() })
	learning := learningForecaster(model, unseen)
	nobody := newRoster().bySeason(games.seasons())
	for _, g := range fitted.regressions {
		blind := g.withoutPlayers(nobody)
		if err := blind.estimate(earlier, nil); err != nil {
			return nil, err
		}
		score := scoreOf(g.component, fixed.predict(unseen, g.component))
		score.AveragePlayers = explained(average.predict(unseen, g.component))
		score.Refitted = explained(blind.predict(unseen))
		score.Learning = explained(learning.predict(unseen, g.component))
		next.Components = append(next.Components, score)
	}
	next.Forecasts = d.scoreForecasts(unseen, fixed, learning)

	turns := forecastTurns(model, unseen)
	next.Wins = winCalibration(turns)
	next.Lineups = scoreLineups(turns)

	pitches := d.callPitches(model, unseen)
	next.Steals, next.StealsAlone = binsByCall(pitches)
	next.Backtest = backtest(pitches, unseen)
	return next, nil
}

// forecasterOf asks the model itself, as advise does.
func forecasterOf(model *policy.Model, situationOf func(*row) state.Situation) forecaster {
	return func(c policy.Component, game *gameRecord, r *row) float64 {
		chance, _ := model.Forecast(game.rules, situationOf(r), c)
		return chance
	}
}

// learningForecaster has each day's chances from a model that has taken in the days before it.
// The model has met every player in the data, even those of games that it was not fitted to.
func learningForecaster(model *policy.Model, games sample) forecaster {
	chances := map[*row][policy.Components]float32{}
	l := newLearner(model.Parameters, rosterOf(&model.Parameters))
	l.observe = func(_ *gameRecord, r *row, f *forecast) {
		var own [policy.Components]float32
		for c := range policy.Components {
			own[c] = float32(f.chance(c))
		}
		chances[r] = own
	}
	l.learn(games)
	return func(c policy.Component, _ *gameRecord, r *row) float64 { return float64(chances[r][c]) }
}
