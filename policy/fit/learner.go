package fit

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
	"leadoff/policy/internal/average"
	"leadoff/policy/internal/batting"
	"leadoff/policy/internal/updatestate"
	"leadoff/state"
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
	model.Memory = &updatestate.Memory{Games: games}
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

// forecast is what the learner expects of one row.
type forecast struct {
	facts facts
	// logOdds are at the players' likeliest effects, and variance is the doubt about those.
	logOdds  [policy.Components]float64
	variance [policy.Components]float64
	// usualLead is how much longer than the league's these players' leads are.
	usualLead float64
}

func (f *forecast) chance(c policy.Component) float64 {
	return usualChance(c, f.logOdds[c], f.variance[c], f.facts.spot.Disengagements)
}

// usualChance is what Model.Forecast would give.
func usualChance(c policy.Component, logOdds, variance float64, throws int) float64 {
	if c == policy.PickoffAttempt {
		return average.OverDoubt(logOdds, variance, throws)
	}
	return average.OverDoubt(logOdds, variance, 0)
}

// learnDay weighs games that come late as if they had faded since they were played.
func (l *learner) learnDay(games sample, daysLate float64) {
	lessons := map[belief]*lesson{}
	var f forecast
	for game, r := range games.rows {
		records := l.count(r)
		f = l.forecast(game, r, records)
		if l.observe != nil {
			l.observe(game, r, &f)
		}
		for c := range policy.Components {
			happened, described := formulas[c].response(r)
			if !described {
				continue
			}
			weight := math.Exp(-daysLate / formulas[c].pace.fadeDays)
			chance := f.chance(c)
			for _, b := range l.beliefsBehind(c, &f.facts, records) {
				if lessons[b] == nil {
					lessons[b] = &lesson{}
				}
				lessons[b].add(happened, chance, weight)
			}
		}
	}
	for b, lesson := range lessons {
		b.learn(lesson)
	}
}

// records are those of a row's players, by role.
type records [policy.Roles]*policy.Record

// count adds a row to its players' totals, and returns their records.
func (l *learner) count(r *row) records {
	var own records
	for role := range policy.Roles {
		own[role] = l.record(r.players[role], role)
	}
	switch {
	case r.aloneOnFirst():
		for _, record := range own {
			record.Plays++
		}
		if r.isAttempt() {
			own[policy.Runner].Attempts++
		}
	case r.bases.Has(state.Second):
		own[policy.Runner].AttemptsOfThird++
	}
	return own
}

func (l *learner) forecast(game *gameRecord, r *row, own records) forecast {
	f := forecast{facts: l.roster.factsOf(game, r)}
	for role := range policy.Roles {
		f.usualLead += l.roster.find(r.players[role]).UsualLeads[role]
	}
	for c := range policy.Components {
		if !slices.Contains(formulas[c].bases, r.bases) {
			continue
		}
		f.logOdds[c] = f.facts.logOdds(&l.model.Components[c])
		for _, role := range formulas[c].roles {
			f.logOdds[c] += own[role].Effects[c]
			f.variance[c] += own[role].Errors[c] * own[role].Errors[c]
		}
	}
	return f
}

// beliefsBehind returns those that a forecast of one component rests on.
func (l *learner) beliefsBehind(c policy.Component, f *facts, own records) []belief {
	var beliefs []belief
	for _, column := range formulas[c].columns {
		// A column that drifts is 0 or 1, so each of these has the whole of the row's lesson.
		if column.drift > 0 && column.value(f) != 0 {
			beliefs = append(beliefs, l.coefficient(c, column))
		}
	}
	for _, role := range formulas[c].roles {
		beliefs = append(beliefs, belief{mean: &own[role].Effects[c], err: &own[role].Errors[c]})
	}
	return beliefs
}

// record returns a player's in one role, and starts one if he has none.
func (l *learner) record(id int32, role policy.Role) *policy.Record {
	player := l.roster.find(id)
	if player.Records[role] != nil {
		return player.Records[role]
	}
	record := &policy.Record{}
	for c := range policy.Components {
		if slices.Contains(formulas[c].roles, role) {
			record.Errors[c] = l.prior(c, player, role).deviation
		}
	}
	if player != &l.roster.stranger {
		// Whoever a source leaves unnamed is a new stranger each time.
		player.Records[role] = record
	}
	return record
}

// tallyFadeDays is how long a plate appearance takes to fade to 1/e of itself. It is
// what best foretold how 2024's ended, each from the days before it.
const tallyFadeDays = 500

// newLeague has seen no plate appearance. The less that players differ in an ending, the heavier its prior.
//
// The priors are those that best foretold 2023 and 2024, each from the seasons before it. The shares
// that are carried put those two seasons' runs in the rest of an inning on the right scale.
func newLeague() *batting.League {
	return &batting.League{
		// Walks, strikeouts, outs in play, singles, doubles and home runs.
		Batters:  batting.Shrinkage{Prior: batting.Tally{90, 30, 100, 300, 1000, 170}, Carried: 0.9},
		Pitchers: batting.Shrinkage{Prior: batting.Tally{140, 60, 320, 450, 1250, 770}, Carried: 0.7},
	}
}

// tallyDay adds a day's plate appearances to the batters', the pitchers' and the league's.
// Games that come late count as if they had faded since they were played.
func (l *learner) tallyDay(games sample, daysLate float64) {
	league := l.model.League
	if league == nil {
		return
	}
	weight := math.Exp(-daysLate / tallyFadeDays)
	for _, t := range games.turns {
		if !t.ending.Ends() {
			continue
		}
		ending := t.ending.Ending()
		l.roster.find(t.batter).Batting[ending] += weight
		l.roster.find(t.pitcher).Pitching[ending] += weight
		league.Tally[ending] += weight
	}
}

// fadeTallies lets some days pass for the hitters and the pitchers.
func (l *learner) fadeTallies(days float64) {
	if l.model.League == nil {
		return
	}
	kept := math.Exp(-days / tallyFadeDays)
	l.model.League.Tally.Scale(kept)
	for _, player := range l.roster.players {
		player.Batting.Scale(kept)
		player.Pitching.Scale(kept)
	}
}

func (l *learner) roundTallies() {
	if l.model.League == nil {
		return
	}
	for ending := range batting.Endings {
		round(&l.model.League.Tally[ending])
		for _, player := range l.roster.players {
			round(&player.Batting[ending], &player.Pitching[ending])
		}
	}
}
