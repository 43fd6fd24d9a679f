package report

import (
	"cmp"
	"slices"

	"leadoff/state"
	"leadoff/state/store"
)

// totals are a runner's, a pitcher's or the game's.
type totals struct {
	Player    state.Player `json:"player"`
	Team      string       `json:"team,omitempty"`
	Throws    int          `json:"pickoff_throws"`
	StepOffs  int          `json:"step_offs"`
	PickedOff int          `json:"pickoffs"`
	Steals    int          `json:"steals"`
	Caught    int          `json:"caught_stealing"`
	Balks     int          `json:"balks"`
}

func (t *totals) add(more totals) {
	t.Throws += more.Throws
	t.StepOffs += more.StepOffs
	t.PickedOff += more.PickedOff
	t.Steals += more.Steals
	t.Caught += more.Caught
	t.Balks += more.Balks
}

// These say what a kind of play, or of event, adds to the totals.
var (
	countOfPlay = map[state.Kind]totals{
		state.Pickoff: {Throws: 1},
		state.StepOff: {StepOffs: 1},
	}
	countOfEvent = map[state.EventKind]totals{
		state.Steal:          {Steals: 1},
		state.CaughtStealing: {Caught: 1},
		state.PickedOff:      {PickedOff: 1},
		state.Balk:           {Balks: 1},
		state.ForcedBalk:     {Balks: 1},
	}
)

// countPlays lists the players by team, and within a team as they first appear.
func (r *Report) countPlays() {
	for _, u := range r.plays {
		r.countPlay(u.Play)
	}
	byTeam := func(a, b totals) int { return cmp.Compare(a.Team, b.Team) }
	slices.SortStableFunc(r.runners, byTeam)
	slices.SortStableFunc(r.pitchers, byTeam)
}

func (r *Report) countPlay(play *store.PlayRecord) {
	batting, fielding := sides(r.last.Info, play.Half)

	whole := countOfPlay[play.Kind]
	r.countRunner(play.Runner, batting, whole)
	for _, event := range play.Events {
		count := countOfEvent[event.Kind]
		r.countRunner(event.Runner, batting, count)
		whole.add(count)
	}
	// One balk moves every runner.
	whole.Balks = min(whole.Balks, 1)

	r.pitchers = credit(r.pitchers, play.Pitcher, fielding, whole)
	r.total.add(whole)
}

// countRunner passes over a step-off with the bases empty, which holds nobody.
func (r *Report) countRunner(runner state.Player, team state.Team, count totals) {
	if !runner.IsZero() {
		r.runners = credit(r.runners, runner, team, count)
	}
}

// credit adds to a player's row. He gets one only when there is something to count.
func credit(rows []totals, player state.Player, team state.Team, count totals) []totals {
	if count == (totals{}) {
		return rows
	}
	i := slices.IndexFunc(rows, func(row totals) bool { return row.Player.Is(player) })
	if i < 0 {
		i = len(rows)
		rows = append(rows, totals{Player: player, Team: team.Abbreviation})
	}
	rows[i].add(count)
	return rows
}
