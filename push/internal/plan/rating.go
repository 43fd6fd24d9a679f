package plan

import (
	"cmp"
	"fmt"

	"leadoff/internal/base/words"
	"leadoff/policy"
	"leadoff/state"
)

// Rating is the model's estimate of one player: the advice when the other two are average.
type Rating struct {
	Player
	Lead float64
	Call *state.StealCall
	// Going and Throwing are the chances of an attempt and of a throw over on the first pitch, at the
	// leads that runners usually take.
	Going    float64
	Throwing float64
	Evidence state.Evidence
	// Scouted has a pitcher's percentiles.
	Scouted policy.ScoutedPitcher

	// situation is the one that he was rated in.
	situation state.Situation
}

// rate rates one of the batting side's runners, or one of the fielding side's battery.
func (m *Matchups) rate(p Player) Rating {
	s := averageSituation()
	switch p.Role {
	case policy.Runner:
		s.First = p.Player
	case policy.Pitcher:
		s = m.Situation(s.First, p.Player, s.Catcher)
		s.Throws = p.Throws
	default:
		s = m.Situation(s.First, s.Pitcher, p.Player)
	}

	counsel := m.Advise(s)
	basis := counsel.Advice.Basis
	rating := Rating{
		Player:    p,
		Lead:      counsel.Advice.Lead,
		Call:      counsel.StealCall,
		Going:     m.forecast(s, policy.RunnerGoing),
		Throwing:  m.forecast(s, policy.PickoffAttempt),
		Evidence:  [policy.Roles]state.Evidence{basis.Runner, basis.Pitcher, basis.Catcher}[p.Role],
		situation: s,
	}
	if p.Role == policy.Pitcher {
		rating.Scouted = m.book.Scout(s).Pitcher
	}
	return rating
}

// rateAverage rates the level's average players, for the others to be set beside.
func (m *Matchups) rateAverage() Rating {
	return m.rate(Player{Player: policy.Average(policy.Runner), Role: policy.Runner})
}

func averageSituation() state.Situation {
	s := policy.AverageMatchup()
	s.Outs = Outs
	return s
}

// forecast returns 0 for a full count with two outs, the one situation here that has none.
func (m *Matchups) forecast(s state.Situation, c policy.Component) float64 {
	chance, _ := m.Model.Forecast(m.Game.Rules, s, c)
	return chance
}

// gradeOf returns a word for which third of the league a percentile is in, or "" for no percentile.
func gradeOf(percentile int) string {
	if percentile == 0 {
		return ""
	}
	return [...]string{"weak", "average", "good"}[(percentile-1)/33]
}

// Move grades how often a pitcher's throws get the runner. It is "" if that is not known.
func (r Rating) Move() string { return cmp.Or(string(r.Scouting().Move), gradeOf(r.Scouted.Move)) }

// Hold grades how seldom steals succeed against a pitcher, from a given lead. It is "" if that is not known.
func (r Rating) Hold() string { return gradeOf(r.Scouted.Hold) }

// IsKnown reports whether anything is known of him, so that the estimate is not just the league's.
func (r Rating) IsKnown() bool {
	return r.Evidence != state.LeagueOnly && (r.Evidence != state.Reference || r.LocalID != "")
}

// Uncertainty returns the standard error of the chance of being safe.
func (r Rating) Uncertainty() float64 { return (r.Call.SuccessRange[1] - r.Call.SuccessRange[0]) / 2 }

// RestsOn says in a few words what the estimate was made from.
func (r Rating) RestsOn() string {
	if on := r.Call.RestsOn; on != nil {
		return [policy.Roles]string{on.Runner, on.Pitcher, on.Catcher}[r.Role]
	}
	switch r.Evidence {
	case state.OwnRecord:
		return words.Count(r.Plays, "play")
	case state.Timed:
		return fmt.Sprintf("%.2f s", r.Time)
	case state.SpeedOnly:
		return "sprint speed"
	case state.ArmOnly:
		return "arm strength"
	default:
		return "league average"
	}
}
