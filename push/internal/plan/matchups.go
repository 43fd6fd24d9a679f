package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"leadoff/internal/base/clubs"
	"leadoff/policy"
	"leadoff/state"
)

// Outs is the middle case, since paper has room for only one.
const Outs = 1

// Matchups advises one side's runners against the other side's pitchers and catchers.
type Matchups struct {
	Model    *policy.Model
	Game     *state.Game
	Half     state.Half
	Strategy state.Strategy

	Us       state.Team
	Them     state.Team
	Batting  state.Roster
	Fielding state.Roster

	book *policy.Book
}

// NewMatchups returns the matchups of the side that bats in a half. A nil strategy is the default.
func NewMatchups(model *policy.Model, game *state.Game, half state.Half, strategy *state.Strategy) *Matchups {
	m := &Matchups{Model: model, Game: game, Half: half, Strategy: *cmp.Or(strategy, new(state.DefaultStrategy()))}
	m.Us, m.Them = game.Sides(half)
	m.Batting, m.Fielding = game.Rosters(half)
	m.book = model.Book(game.Rules, state.Runs).Under(m.Strategy)
	return m
}

// HalfOf returns the half in which a team bats. The team is "away", "home" or an abbreviation, and
// empty means the home side. Its error is a state.Refusal.
func HalfOf(game *state.Game, team string) (state.Half, error) {
	away := game.Away.Abbreviation
	home := game.Home.Abbreviation
	// An abbreviation comes first, since a roster's label may be HOME or AWAY.
	switch {
	case team == "" || clubs.Same(team, home):
		return state.Bottom, nil
	case clubs.Same(team, away), strings.EqualFold(team, "away"):
		return state.Top, nil
	case strings.EqualFold(team, "home"):
		return state.Bottom, nil
	default:
		return "", state.Refusal(fmt.Sprintf("the team %.20q is not in game %s, which is %s at %s", team, game.ID, away, home))
	}
}

// reversed returns the other side's matchups. Nobody knows their strategy, so it is the default.
func (m *Matchups) reversed() *Matchups {
	half := state.Top
	if m.Half == state.Top {
		half = state.Bottom
	}
	return NewMatchups(m.Model, m.Game, half, nil)
}

// Throws returns a fielding pitcher's hand, or "" if the game does not give it.
func (m *Matchups) Throws(pitcher state.Player) state.Hand {
	return cmp.Or(m.Fielding.Throws[pitcher.LocalID], m.Game.Hands[pitcher.ID].Throws)
}

// Situation puts a runner alone on first against a battery.
func (m *Matchups) Situation(runner, pitcher, catcher state.Player) state.Situation {
	return state.Situation{
		Outs:    Outs,
		First:   runner,
		Pitcher: pitcher,
		Catcher: catcher,
		Throws:  m.Throws(pitcher),
		Defence: state.Intern(m.Fielding.Defence),
	}
}

// Advise returns the advice in a situation, with signs by the batting side's strategy.
func (m *Matchups) Advise(s state.Situation) state.Counsel { return m.book.Advise(s) }

// Rungs returns how many leads a matchup has, one for each number of disengagements.
func (m *Matchups) Rungs() int { return m.Game.Rules.Limit.Counted() + 1 }

// Notes returns the assumptions that all the advice rests on.
func (m *Matchups) Notes() []string { return m.Advise(policy.AverageMatchup()).Advice.Notes }

// Find returns the fielding side's pitcher or catcher whom a user means. It searches the roster
// before the model, so that part of a name is enough and a player with no record is found. Its error
// is a state.Refusal.
func (m *Matchups) Find(query string, role policy.Role) (state.Player, error) {
	listed := m.Fielding.Catchers
	if role == policy.Pitcher {
		listed = m.Fielding.Pitchers
	}
	wanted := strings.ToLower(strings.TrimSpace(query))
	isHim := func(p state.Player) bool {
		number := m.Fielding.Numbers[p.LocalID]
		hasNumber := number != "" && number == strings.TrimPrefix(wanted, "#")
		return hasNumber || p.PlayerID().String() == wanted || strings.EqualFold(p.Name, wanted)
	}
	mayBeHim := func(p state.Player) bool { return strings.Contains(strings.ToLower(p.Name), wanted) }
	for _, matches := range []func(state.Player) bool{isHim, mayBeHim} {
		if found := filter(listed, matches); len(found) == 1 {
			return found[0], nil
		}
	}

	if m.isFromRosters() {
		// A name never makes an amateur a major leaguer.
		return state.Player{}, state.Refusal(fmt.Sprintf("%.60q is not the name or number of exactly one %s on the other team's roster", query, role))
	}
	player, err := m.Model.Find(query, role)
	if err != nil {
		return player, state.Refusal(err.Error())
	}
	return player, nil
}

// isFromRosters reports whether the players are known by what a coach has entered, and not by a feed.
func (m *Matchups) isFromRosters() bool { return m.Game.Source == state.FromScorer }

// filter returns a new slice of the items that are wanted.
func filter[T any](items []T, isWanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !isWanted(item) })
}

// first returns the first n items, or all if there are fewer.
func first[T any](n int, items []T) []T { return items[:min(n, len(items))] }

// descending compares so that the greater comes first.
func descending[T cmp.Ordered](a, b T) int { return cmp.Compare(b, a) }
