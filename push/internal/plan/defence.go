package plan

import (
	"slices"

	"leadoff/policy"
)

// maxCountsListed is as many as a coach can take in at a glance.
const maxCountsListed = 3

// Defence is their runners against our pitchers.
type Defence struct {
	// Battery is our starting one, which the threats are against.
	Battery
	// Counts are the first pitch, and then the others in which runners go most often.
	Counts []Count
	// Threats has the likeliest to go first.
	Threats []Threat
	// Holds has the easiest to run on first.
	Holds []Hold
}

// Threat is one of their runners.
type Threat struct {
	Rating
	// Goes is his chance of going in each of the defence's counts, and Success that of being safe when he chooses to.
	Goes    []float64
	Success float64
	// Went are the counts in which he has tried for second most often, out of Attempts in all.
	Went     []CountAttempts
	Attempts int
}

// CountAttempts is the attempts made in one count.
type CountAttempts struct {
	Count
	Attempts int
}

// Hold is one of our pitchers.
type Hold struct {
	Rating
	// Success is the chance that their likeliest runner is safe when he chooses to go. It is 0 if they have none.
	Success float64
	// NeedsHelp is set if an average runner is clearly safer against him than against an average pitcher.
	NeedsHelp bool
}

// Defence returns the defence's page. It has no threats if their runners are not known, and no holds if our pitchers are not.
func (p *Plan) Defence() Defence {
	m := p.reversed()
	// It can fail only to find a starter who was asked for.
	staff, _ := newStaff(m, p.directory, "", "")
	defence := Defence{Battery: staff.battery(staff.Pitchers[0])}

	defence.Counts = m.runningCounts()
	for _, runner := range p.directory.runners(m) {
		defence.Threats = append(defence.Threats, m.threat(runner, defence.Battery, defence.Counts))
	}
	slices.SortStableFunc(defence.Threats, func(a, b Threat) int { return descending(a.Goes[0], b.Goes[0]) })

	average := m.rateAverage().Call.Success
	for _, pitcher := range filter(staff.Pitchers, func(p Player) bool { return !p.IsStandIn }) {
		hold := Hold{Rating: m.rate(pitcher)}
		hold.NeedsHelp = hold.Call.Success >= average+notableSuccess
		if len(defence.Threats) > 0 {
			hold.Success = m.forecast(m.against(defence.Threats[0].Player, staff.battery(pitcher)), policy.StolenBase)
		}
		defence.Holds = append(defence.Holds, hold)
	}
	slices.SortStableFunc(defence.Holds, func(a, b Hold) int { return descending(a.Call.Success, b.Call.Success) })
	return defence
}

// runningCounts returns Defence.Counts. The model puts counts in the same order for every runner.
func (m *Matchups) runningCounts() []Count {
	going := func(c Count) float64 { return m.forecast(c.in(averageSituation()), policy.RunnerGoing) }
	later := slices.SortedStableFunc(slices.Values(counts[1:]), func(a, b Count) int { return descending(going(a), going(b)) })
	return slices.Concat(counts[:1], first(maxCountsListed, later))
}

func (m *Matchups) threat(runner Player, battery Battery, listed []Count) Threat {
	s := m.against(runner, battery)
	threat := Threat{Rating: m.rate(runner), Success: m.forecast(s, policy.StolenBase)}
	for _, count := range listed {
		threat.Goes = append(threat.Goes, m.forecast(count.in(s), policy.RunnerGoing))
	}

	for _, count := range counts {
		went := CountAttempts{Count: count}
		for _, season := range runner.Record {
			went.Attempts += count.of(season.Attempts)
		}
		if went.Attempts > 0 {
			threat.Went = append(threat.Went, went)
			threat.Attempts += went.Attempts
		}
	}
	slices.SortStableFunc(threat.Went, func(a, b CountAttempts) int { return descending(a.Attempts, b.Attempts) })
	threat.Went = first(maxCountsListed, threat.Went)
	return threat
}
