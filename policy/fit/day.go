package fit

import (
	"math"
	"slices"

	"leadoff/policy"
	"leadoff/policy/internal/average"
	"leadoff/state"
)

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
