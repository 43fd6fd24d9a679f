package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"leadoff/internal/base/clubs"
	"leadoff/policy"
	"leadoff/state"
)

// cardOuts is the middle case, since the card has room for only one.
const cardOuts = 1

// Card sets each of one side's runners against each opposing pitcher. What is asked of it wrongly is a state.Refusal.
type Card struct {
	Model *policy.Model
	Game  *state.Game
	// Team is "away", "home" or an abbreviation. Empty means the home side.
	Team string
	// Catcher is a name, an MLB id or a percentile. Empty means the starter, or else the first on the roster.
	Catcher string
}

// WriteCard writes a page to print for the side that bats in the given half.
func WriteCard(w io.Writer, model *policy.Model, game *state.Game, half state.Half) error {
	card := Card{Model: model, Game: game}
	if half == state.Top {
		card.Team = "away"
	}
	return card.Write(w, HTML)
}

// Write writes the card as one page of HTML to print, or as CSV with a row for each runner and pitcher.
func (c Card) Write(w io.Writer, format Format) error {
	m, err := c.matchups()
	switch {
	case err != nil:
		return err
	case format == HTML:
		return m.writePage(w, false)
	case format == CSV:
		return m.writeCSV(w)
	default:
		return state.Refusal("a card's format must be html or csv")
	}
}

// WriteServedHTML writes the page with links, which are not printed, to choose the side and the catcher.
func (c Card) WriteServedHTML(w io.Writer) error {
	m, err := c.matchups()
	if err != nil {
		return err
	}
	return m.writePage(w, true)
}

// matchups are those of a card.
type matchups struct {
	model    *policy.Model
	book     *policy.Book
	game     *state.Game
	half     state.Half
	batting  state.Roster
	fielding state.Roster
	catcher  state.Player
}

func (c Card) matchups() (*matchups, error) {
	half, err := c.half()
	if err != nil {
		return nil, err
	}
	m := &matchups{model: c.Model, book: c.Model.Book(c.Game.Rules, state.Runs), game: c.Game, half: half}
	m.batting, m.fielding = c.Game.Rosters(half)
	if len(m.batting.Runners) == 0 || len(m.fielding.Pitchers) == 0 {
		return nil, state.Refusal("the game has no rosters yet")
	}
	m.catcher, err = c.catcherOf(m.fielding)
	return m, err
}

func (c Card) half() (state.Half, error) {
	away := c.Game.Away.Abbreviation
	home := c.Game.Home.Abbreviation
	switch {
	case c.Team == "" || strings.EqualFold(c.Team, "home") || clubs.Same(c.Team, home):
		return state.Bottom, nil
	case strings.EqualFold(c.Team, "away") || clubs.Same(c.Team, away):
		return state.Top, nil
	default:
		return "", state.Refusal(fmt.Sprintf("the team %.20q is not in game %s, which is %s at %s", c.Team, c.Game.ID, away, home))
	}
}

// catcherOf looks on the roster first, where a part of a name is enough and a newcomer is known.
func (c Card) catcherOf(fielding state.Roster) (state.Player, error) {
	wanted := strings.ToLower(strings.TrimSpace(c.Catcher))
	found := slices.DeleteFunc(slices.Clone(fielding.Catchers), func(p state.Player) bool {
		return strconv.Itoa(p.ID) != wanted && !strings.Contains(strings.ToLower(p.Name), wanted)
	})
	switch {
	case wanted == "" && len(found) == 0:
		return state.Player{}, nil
	case wanted == "" || len(found) == 1:
		return found[0], nil
	}
	catcher, err := c.Model.Find(c.Catcher, policy.Catcher)
	if err != nil {
		return catcher, state.Refusal(err.Error())
	}
	return catcher, nil
}

func (m *matchups) advise(runner, pitcher state.Player) state.Counsel {
	s := state.Situation{Outs: cardOuts, First: runner, Pitcher: pitcher, Catcher: m.catcher}
	return m.book.Advise(m.game.WithHands(s))
}

// rungs is how many leads a matchup has, one for each number of disengagements.
func (m *matchups) rungs() int {
	return m.game.Rules.Limit.Counted() + 1
}

// hand is empty where the game does not say.
func (m *matchups) hand(pitcher state.Player) state.Hand {
	return m.game.Hands[pitcher.ID].Throws
}
