package fit

import (
	"cmp"
	"slices"

	"leadoff/policy"
	"leadoff/state"
)

// seasonsKept is how many seasons' lines a model has. Early in one season, the last is most of what there is to go by.
const seasonsKept = 2

// boxLine is one player's part in one game, in one role.
type boxLine struct {
	player   int32
	role     policy.Role
	started  bool
	outcomes state.Outcomes
}

// boxScoreOf returns a line for each player and role in a game.
func boxScoreOf(game *state.Game) []boxLine {
	var box []boxLine
	lineOf := func(p state.Player, role policy.Role) *boxLine {
		i := slices.IndexFunc(box, func(l boxLine) bool { return l.player == int32(p.ID) && l.role == role })
		if i < 0 {
			i = len(box)
			box = append(box, boxLine{player: int32(p.ID), role: role})
		}
		return &box[i]
	}
	credit := func(p state.Player, role policy.Role, outcomes state.Outcomes) {
		line := lineOf(p, role)
		line.outcomes = line.outcomes.Plus(outcomes)
	}

	hasStarter := map[state.Half]bool{}
	for i := range game.Plays {
		play := &game.Plays[i]
		s := &play.Before
		if IsPlay(play) {
			lineOf(s.Batter, policy.Runner)
			lineOf(s.Catcher, policy.Catcher)
			pitcher := lineOf(s.Pitcher, policy.Pitcher)
			pitcher.started = pitcher.started || !hasStarter[s.Half]
			hasStarter[s.Half] = true
		}
		for _, event := range play.Events {
			runner, pitcher, catcher := creditsFor(play, event)
			credit(event.Runner, policy.Runner, runner)
			credit(s.Pitcher, policy.Pitcher, pitcher)
			credit(s.Catcher, policy.Catcher, catcher)
		}
	}
	// A source may leave a player unnamed.
	return slices.Clone(slices.DeleteFunc(box, func(l boxLine) bool { return l.player == 0 }))
}

// creditsFor returns what an event adds to each player's line.
func creditsFor(play *state.Play, event state.Event) (runner, pitcher, catcher state.Outcomes) {
	var steal state.Outcomes
	if event.Kind == state.Steal {
		steal.Stolen = 1
	} else if event.IsAttempt() {
		steal.Caught = 1
	}
	if event.Kind != state.PickedOff || event.SafeOnError {
		return steal, steal, steal
	}

	withPickoff := steal.Plus(state.Outcomes{PickedOff: 1})
	if play.Kind == state.Pickoff || event.ByPitcher {
		return withPickoff, withPickoff, steal
	}
	return withPickoff, steal, withPickoff
}

type lineKey struct {
	player int
	role   policy.Role
	season int
}

// seasonLines collects the lines of the seasons that a model keeps.
type seasonLines map[lineKey]*policy.SeasonLine

// withSeasonLines returns a model's lines with some games added, by player, role and season.
func withSeasonLines(earlier []policy.SeasonLine, games sample, latestSeason int) []policy.SeasonLine {
	lines := seasonLines{}
	for _, line := range earlier {
		*lines.of(line.Player, line.Role, line.Season) = line
	}
	for _, game := range games {
		lines.addBoxScore(game)
	}
	for game, r := range games.rows {
		lines.addRow(game.season, r)
	}

	kept := []policy.SeasonLine{}
	for _, line := range lines {
		if line.Season > latestSeason-seasonsKept && line.Player != 0 {
			kept = append(kept, *line)
		}
	}
	slices.SortFunc(kept, func(a, b policy.SeasonLine) int {
		return cmp.Or(cmp.Compare(a.Player, b.Player), cmp.Compare(a.Role, b.Role), cmp.Compare(a.Season, b.Season))
	})
	return kept
}

func (lines seasonLines) of(player int, role policy.Role, season int) *policy.SeasonLine {
	key := lineKey{player: player, role: role, season: season}
	if lines[key] == nil {
		lines[key] = &policy.SeasonLine{Player: player, Role: role, Season: season}
	}
	return lines[key]
}

func (lines seasonLines) addBoxScore(game *gameRecord) {
	for _, box := range game.boxScore {
		line := lines.of(int(box.player), box.role, game.season)
		line.Games++
		line.Outcomes = line.Plus(box.outcomes)
		if box.started {
			line.Starts++
		}
	}
}

func (lines seasonLines) addRow(season int, r *row) {
	if !r.aloneOnFirst() {
		return
	}
	pitcher := lines.of(int(r.players[policy.Pitcher]), policy.Pitcher, season)
	pitcher.Plays[r.disengagements][r.balls][r.strikes]++
	switch {
	case r.is(policy.PickedOff), r.is(policy.BackSafely):
		pitcher.Throws[r.disengagements][r.balls][r.strikes]++
	case r.isAttempt():
		runner := lines.of(int(r.players[policy.Runner]), policy.Runner, season)
		runner.Attempts[r.balls][r.strikes]++
	}
}
