// Package pregame finds what is most worth saying about a game's players before it starts.
//
// A note is a real record with its rank, and never an estimate. The records that stand furthest out
// among those of like players come first.
package pregame

import (
	"cmp"
	"fmt"
	"slices"

	"leadoff/internal/base/words"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// notesMade is as many as fit in the minutes before the first pitch.
	notesMade = 3
	// maxPerRole keeps the notes from all being about runners, of whom a game has by far the most.
	maxPerRole = 2
	// maxShare is how far down the regulars a rank still says something.
	maxShare   = 1.0 / 3
	lineupSize = 9
)

// Notes returns a game's notes, the best first. There are fewer than three if few of its players have a record.
func Notes(model *policy.Model, game *state.Game) []store.Note {
	players := slices.Concat(starters(game, state.Top), starters(game, state.Bottom))
	records := recordsFor(model, game, players)

	var candidates []candidate
	for _, m := range measures {
		candidates = append(candidates, m.candidates(records, players)...)
	}

	var notes []store.Note
	for _, c := range choose(candidates) {
		notes = append(notes, c.note(records))
	}
	return notes
}

// starter is a player who is expected to start, in one role.
type starter struct {
	state.Player
	role policy.Role
	team state.Team
}

// starters returns those of the side that bats in a half. Until the batting order is posted, any hitter may start.
func starters(game *state.Game, half state.Half) []starter {
	roster, _ := game.Rosters(half)
	team, _ := game.Sides(half)
	var list []starter
	add := func(role policy.Role, players []state.Player, most int) {
		for _, p := range players[:min(most, len(players))] {
			list = append(list, starter{Player: p, role: role, team: team})
		}
	}
	hitters := lineupSize
	// A scorer's roster is the batting order alone, and a school may bat more than nine.
	if roster.NoLineup || game.Source == state.FromScorer {
		hitters = len(roster.Runners)
	}
	add(policy.Runner, roster.Runners, hitters)
	if !roster.NoLineup {
		add(policy.Catcher, roster.Catchers, 1)
	}
	if !roster.NoStarter {
		add(policy.Pitcher, roster.Pitchers, 1)
	}
	return list
}

// candidate is a note that could be made.
type candidate struct {
	measure  measure
	player   starter
	line     *policy.SeasonLine
	standing standing
}

func bestFirst(a, b candidate) int { return cmp.Compare(a.standing.share(), b.standing.share()) }

// choose returns the best few candidates, each about another player. It skips a middling rank, and a
// third player in one role, unless it would then have too few.
func choose(candidates []candidate) []candidate {
	slices.SortStableFunc(candidates, bestFirst)
	var chosen, spare []candidate
	inRole := map[policy.Role]int{}
	named := map[state.Player]bool{}
	for _, c := range candidates {
		if named[c.player.Identity()] {
			continue
		}
		named[c.player.Identity()] = true
		inRole[c.player.role]++
		if inRole[c.player.role] > maxPerRole || c.standing.share() > maxShare {
			spare = append(spare, c)
		} else {
			chosen = append(chosen, c)
		}
	}
	chosen = append(chosen, spare...)
	chosen = chosen[:min(notesMade, len(chosen))]
	slices.SortStableFunc(chosen, bestFirst)
	return chosen
}

func (c candidate) note(r records) store.Note {
	name := fmt.Sprintf("%s (%s)", c.player.Name, c.player.team.Abbreviation)
	told := c.measure.tell(name, c.line)
	rank := c.standing.words(c.measure, r.scope)
	return store.Note{
		Text:    words.OneLine(fmt.Sprintf("%s %s: %s.", told.clause, r.period, rank)),
		Player:  c.player.Identity(),
		Team:    c.player.team.Abbreviation,
		Measure: c.measure.name,
		Figure:  told.figure,
		Record:  told.record + " " + r.period,
		Rank:    rank,
	}
}
