package policy

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"leadoff/state"
)

// estimate is one player's whole effect in one role, with speed or arm in it.
type estimate struct {
	effect, spread [Components]float64
	evidence       state.Evidence
	// proven is, by base, whether he tries to steal from it often enough for
	// the estimate of his success to be his own.
	proven [state.Third]bool
}

// What a runner must have shown before he can be told to go. The league tries
// for second on about 2% of plays.
const (
	provenAttempts        = 8
	provenRate            = 0.01
	provenAttemptsOfThird = 4
)

// Ids from -1 to -99 stand for percentiles, and averageID for the average player.
const averageID = -100

// Average returns the player whose every term is zero.
func Average(role Role) state.Player {
	return state.Player{ID: averageID, Name: "Average " + role.String()}
}

func (m *Model) indexPlayers() {
	m.estimates = make(map[int][Roles]*estimate, len(m.Players)+100)
	var average [Roles]*estimate
	for role := range Roles {
		m.league[role] = m.newEstimate(&Player{}, role)
		average[role] = &estimate{evidence: state.Reference}
	}
	m.estimates[averageID] = average
	for i := range m.Players {
		var roles [Roles]*estimate
		for role := range Roles {
			if roles[role] = m.newEstimate(&m.Players[i], role); roles[role].evidence == state.LeagueOnly {
				roles[role] = m.league[role]
			}
		}
		m.estimates[m.Players[i].ID] = roles
	}
	for role := range Roles {
		m.indexPercentiles(role)
	}
}

func (m *Model) newEstimate(p *Player, role Role) *estimate {
	e := &estimate{evidence: state.LeagueOnly}
	record := p.Records[role]
	for c, coefficients := range m.Components {
		e.spread[c] = coefficients.Deviation[role]
		if role == Runner && p.Speed > 0 {
			e.effect[c], e.evidence = coefficients.Speed*(p.Speed-CentreSpeed), state.SpeedOnly
		}
		if role == Catcher && p.Arm > 0 {
			e.effect[c], e.evidence = coefficients.Arm*(p.Arm-CentreArm), state.ArmOnly
		}
		if record != nil {
			e.effect[c] += record.Effects[c]
			e.spread[c] = cmp.Or(record.Errors[c], e.spread[c])
		}
	}
	if record != nil {
		e.evidence = state.OwnRecord
		e.proven[state.First] = record.Attempts >= provenAttempts && float64(record.Attempts) >= provenRate*float64(record.Plays)
		e.proven[state.Second] = e.proven[state.First] && record.AttemptsOfThird >= provenAttemptsOfThird
	}
	return e
}

// indexPercentiles builds players who stand at one percentile of skill in
// every component, as in the paper's skill table. Players weigh as their plays do.
func (m *Model) indexPercentiles(role Role) {
	var made [100]estimate
	for c := range Component(len(m.Components)) {
		if c == BatterInterruption {
			continue // neither side's skill
		}
		quantile := m.quantiles(role, c)
		for percentile := 1; percentile < 100; percentile++ {
			share := float64(percentile) / 100
			if role != Runner && c >= RunnerGoing {
				share = 1 - share // a good battery keeps these low
			}
			made[percentile].effect[c] = quantile(share)
		}
	}
	for percentile := 1; percentile < 100; percentile++ {
		e := &made[percentile]
		e.evidence = state.Reference
		e.proven[state.First], e.proven[state.Second] = percentile > 50, percentile >= 75
		roles := m.estimates[-percentile]
		roles[role] = e
		m.estimates[-percentile] = roles
	}
}

func (m *Model) quantiles(role Role, c Component) func(share float64) float64 {
	var effects, plays []float64
	for _, p := range m.Players {
		if record := p.Records[role]; record != nil && record.Plays > 0 {
			effects, plays = append(effects, m.estimates[p.ID][role].effect[c]), append(plays, float64(record.Plays))
		}
	}
	if len(effects) == 0 {
		return func(share float64) float64 {
			return m.Components[c].Deviation[role] * distuv.UnitNormal.Quantile(share)
		}
	}
	stat.SortWeighted(effects, plays)
	for i := 1; i < len(plays); i++ {
		plays[i] += plays[i-1]
	}
	return func(share float64) float64 {
		i, _ := slices.BinarySearch(plays, share*plays[len(plays)-1])
		return effects[i]
	}
}

// matchup is a runner, pitcher and catcher, by Role.
type matchup [Roles]*estimate

func (m *Model) matchup(runner, pitcher, catcher state.Player) matchup {
	var players matchup
	for role, p := range [...]state.Player{runner, pitcher, catcher} {
		players[role] = cmp.Or(m.estimates[p.ID][role], m.league[role])
	}
	return players
}

func (m *Model) averageMatchup() matchup { return m.estimates[averageID] }

func (p matchup) effect(c Component) float64 {
	return p[Runner].effect[c] + p[Pitcher].effect[c] + p[Catcher].effect[c]
}

func (p matchup) variance(c Component) float64 {
	sum := 0.0
	for _, e := range p {
		sum += e.spread[c] * e.spread[c]
	}
	return sum
}

// AverageMatchup returns a situation with average players and a runner on first.
func AverageMatchup() state.Situation {
	return state.Situation{First: Average(Runner), Pitcher: Average(Pitcher), Catcher: Average(Catcher)}
}
