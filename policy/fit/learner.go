package fit

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
	"leadoff/policy/internal/memory"
)

// keptDecimals is enough for a day's fading to outlast the rounding.
const keptDecimals = 5

// learner takes games into a model day by day. Each player's effect has a mean
// and a standard error. Between days it fades toward what his measurements
// alone would say, and then one Newton step takes in the day's plays. The
// league's habits in each situation are learnt the same way, but do not fade to anything.
type learner struct {
	// model is the learner's own copy. Its players are in the roster until the end.
	model  policy.Parameters
	roster *roster
	// season is the one that the roster's traits are for.
	season int
	// observe, if set, is given each row's forecasts before the row is learnt from.
	observe func(*gameRecord, *row, *forecast)
}

// newLearner starts from a model that has a Memory, and leaves it as it is.
func newLearner(model policy.Parameters, ros *roster) *learner {
	model.Components = slices.Clone(model.Components)
	model.Errors = slices.Clone(model.Errors)
	games := map[string][]uint32{}
	maps.Copy(games, model.Memory.Games)
	model.Memory = &memory.Memory{Games: games}
	if model.League != nil {
		model.League = new(*model.League)
	}
	return &learner{model: model, roster: ros}
}

// learn takes in games that the model does not hold, and returns the model that results.
func (l *learner) learn(games sample) policy.Parameters {
	for day := range games.days {
		l.enterSeason(day[0].season)
		// The first day of a fit has nothing before it.
		l.model.LastDate = cmp.Or(l.model.LastDate, day[0].date)
		if day[0].date > l.model.LastDate {
			l.recentre()
			l.fade(daysOfFading(l.model.LastDate, day[0].date))
			l.drift(l.model.LastDate, day[0].date)
			l.model.LastDate = day[0].date
		}
		daysLate := daysOfFading(day[0].date, l.model.LastDate)
		l.learnDay(day, daysLate)
		l.tallyDay(day, daysLate)
		l.remember(day)
	}
	l.enterSeason(seasonAhead(l.model.LastDate))
	return l.finish()
}

// enterSeason brings the players' measurements up to a season. What their plays
// have shown stands, so their own effects move to make room for the new figures.
func (l *learner) enterSeason(season int) {
	if season <= l.season {
		return
	}
	l.season = season
	before := l.roster.list()
	l.roster.advance(season)
	for i := range before {
		was := &before[i]
		now := l.roster.players[was.ID]
		l.eachBelief(now, func(b belief, c policy.Component, role policy.Role) {
			b.changePrior(l.prior(c, was, role), l.prior(c, now, role))
		})
	}
}

func (l *learner) prior(c policy.Component, player *policy.Player, role policy.Role) normal {
	mean, deviation := l.model.Prior(c, player, role)
	return normal{mean: mean, deviation: deviation}
}

// eachBelief visits all that has been learnt of a player.
func (l *learner) eachBelief(player *policy.Player, visit func(belief, policy.Component, policy.Role)) {
	for c := range policy.Components {
		for _, role := range formulas[c].roles {
			if record := player.Records[role]; record != nil {
				visit(belief{mean: &record.Effects[c], err: &record.Errors[c]}, c, role)
			}
		}
	}
}

// recentre moves what all of a role's players have in common into the league's
// intercept. Left with them it would fade, and newcomers would not share it.
func (l *learner) recentre() {
	// priorPlayers keeps a few players from speaking for the league.
	const priorPlayers = 10
	var effects, known [policy.Components][policy.Roles]float64
	// The order is fixed so that the sums always round alike.
	players := l.roster.byID()
	for _, player := range players {
		l.eachBelief(player, func(b belief, c policy.Component, role policy.Role) {
			effects[c][role] += *b.mean
			known[c][role] += b.shareKnown(l.prior(c, player, role).deviation)
		})
	}

	var common [policy.Components][policy.Roles]float64
	for c := range policy.Components {
		for _, role := range formulas[c].roles {
			common[c][role] = effects[c][role] / (known[c][role] + priorPlayers)
			l.model.Components[c].Intercept += common[c][role]
		}
	}
	for _, player := range players {
		l.eachBelief(player, func(b belief, c policy.Component, role policy.Role) {
			*b.mean -= common[c][role] * b.shareKnown(l.prior(c, player, role).deviation)
		})
	}
}

// drift lets the time between two dates pass for the league.
func (l *learner) drift(from, to string) {
	for c := range policy.Components {
		years := yearsBetween(from, to)
		if limitChanges(from, to) {
			years += formulas[c].pace.yearsInANewLimit
		}
		for _, column := range formulas[c].columns {
			l.coefficient(c, column).wander(column.drift, years)
		}
	}
}

// fade lets some days pass for the players.
func (l *learner) fade(days float64) {
	var kept [policy.Components]float64
	for c := range policy.Components {
		kept[c] = math.Exp(-days / formulas[c].pace.fadeDays)
	}
	for _, player := range l.roster.players {
		l.eachBelief(player, func(b belief, c policy.Component, role policy.Role) {
			b.fade(kept[c], l.prior(c, player, role).deviation)
		})
	}
	l.fadeTallies(days)
}

// coefficient is the belief about one of a component's columns.
func (l *learner) coefficient(c policy.Component, of column) belief {
	return belief{mean: of.in(&l.model.Components[c]), err: of.in(&l.model.Errors[c])}
}

// remember notes that one day's games have been taken in.
func (l *learner) remember(day sample) {
	date := day[0].date
	fingerprints := slices.Clone(l.model.Memory.Games[date])
	for _, game := range day {
		fingerprints = append(fingerprints, game.fingerprint)
	}
	slices.Sort(fingerprints)
	l.model.Memory.Games[date] = fingerprints

	l.model.Plays += day.plays()
	seasons := slices.Concat(l.model.Seasons, day.seasons())
	slices.Sort(seasons)
	l.model.Seasons = slices.Compact(seasons)
}

// finish puts the roster into the model, and rounds what has been learnt.
func (l *learner) finish() policy.Parameters {
	for _, player := range l.roster.players {
		l.eachBelief(player, func(b belief, _ policy.Component, _ policy.Role) {
			round(b.mean, b.err)
		})
	}
	for c := range l.model.Components {
		l.model.Components[c].InterceptError = l.model.Errors[c].Intercept
		roundCoefficients(&l.model.Components[c])
		roundCoefficients(&l.model.Errors[c])
	}
	l.roundTallies()
	l.model.Players = l.roster.list()
	l.model.Memory.Boards = l.roster.taken
	return l.model
}

func roundCoefficients(k *policy.Coefficients) {
	for _, c := range allColumns {
		round(c.in(k))
	}
	round(&k.InterceptError, &k.Lead)
	for i := range k.Usual {
		round(&k.Usual[i], &k.Steeper[i])
	}
	for role := range k.Deviation {
		round(&k.Deviation[role])
	}
}

func round(numbers ...*float64) {
	for _, number := range numbers {
		*number = scalar.Round(*number, keptDecimals)
	}
}
