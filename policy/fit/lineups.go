package fit

import (
	"leadoff/policy"
	"leadoff/state"
)

// LineupScore sets the values with the real hitters and pitcher beside the league's, at the first pitch to each batter.
type LineupScore struct {
	// Turns are those in half-innings that were played to three outs.
	Turns int
	// Slope is the real runs to come for each that the lineup adds to the league's. It is 1 if they are on the right scale.
	Slope Estimate
	// WholeSlope is the same for the whole value. It is the easier test, since the bases and outs make most of that.
	WholeSlope Estimate
	// ErrorSaved is the share of the league's squared error that the lineup does away with.
	ErrorSaved Estimate

	// LogLoss is that of the win chance, and LogLossSaved is how much less it is than with average players.
	LogLoss      float64
	LogLossSaved Estimate
}

// turnForecast is what a model expects at one turn, with the real hitters and with the league's.
type turnForecast struct {
	*turn
	game *gameRecord

	runs       float64
	leagueRuns float64
	// These two are the home side's chance of winning.
	wins       float64
	leagueWins float64
}

func forecastTurns(model *policy.Model, games sample) []turnForecast {
	return inParallel(games, func(game *gameRecord) []turnForecast {
		book := model.Book(game.rules, state.Runs)
		forecasts := make([]turnForecast, len(game.turns))
		for i := range game.turns {
			t := &game.turns[i]
			f := turnForecast{turn: t, game: game}
			f.runs, f.wins = book.Prospects(t.withHitters(t.situation()))
			f.leagueRuns, f.leagueWins = book.Prospects(t.situation())
			forecasts[i] = f
		}
		return forecasts
	})
}

func scoreLineups(forecasts []turnForecast) LineupScore {
	var score LineupScore
	var errorSaved, loss, lossSaved ratio
	for _, f := range forecasts {
		if f.playedOut {
			score.Turns++
			runs := float64(f.runsToCome)
			leagueError := square(runs - f.leagueRuns)
			errorSaved.add(f.game, leagueError-square(runs-f.runs), leagueError)
		}
		if homeWon, decided := f.game.homeWon(); decided {
			own := logLoss(f.wins, homeWon)
			loss.add(f.game, own, 1)
			lossSaved.add(f.game, logLoss(f.leagueWins, homeWon)-own, 1)
		}
	}
	score.Slope = slopeBeyond(forecasts, func(f turnForecast) float64 { return f.leagueRuns })
	score.WholeSlope = slopeBeyond(forecasts, func(turnForecast) float64 { return 0 })
	score.ErrorSaved = errorSaved.estimate()
	score.LogLoss = loss.estimate().Value
	score.LogLossSaved = lossSaved.estimate()
	return score
}

// slopeBeyond is that of real runs on forecast ones, each less a baseline. It is
// centred, so that a season which scores more all round does not tilt it.
func slopeBeyond(forecasts []turnForecast, baseline func(turnForecast) float64) Estimate {
	var mean, slope ratio
	for _, f := range forecasts {
		if f.playedOut {
			mean.add(f.game, f.runs-baseline(f), 1)
		}
	}
	meanAdded := mean.estimate().Value
	for _, f := range forecasts {
		if f.playedOut {
			added := f.runs - baseline(f) - meanAdded
			slope.add(f.game, added*(float64(f.runsToCome)-baseline(f)), added*added)
		}
	}
	return slope.estimate()
}

func square(x float64) float64 { return x * x }

func (g *gameRecord) homeWon() (won, decided bool) {
	return g.final.Home > g.final.Away, g.final.Home != g.final.Away
}

func winCalibration(forecasts []turnForecast) []Bin {
	var deciles [10][]prediction
	for _, f := range forecasts {
		if homeWon, decided := f.game.homeWon(); decided {
			decile := min(int(f.wins*10), 9)
			deciles[decile] = append(deciles[decile], prediction{chance: f.wins, happened: homeWon, sharedBy: f.game})
		}
	}
	var bins []Bin
	for _, decile := range deciles {
		if len(decile) > 0 {
			bins = append(bins, binOf(decile))
		}
	}
	return bins
}
