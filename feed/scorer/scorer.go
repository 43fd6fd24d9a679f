// Package scorer turns a person's taps into plays, for games with no feed.
// It keeps nothing: each tap changes a game rebuilt from the log.
package scorer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"leadoff/state"
)

const longestName = 60

// Finder returns the player that a scorer means by a name. The role is
// "pitcher", "catcher", or else a runner's.
type Finder func(name, role string) (state.Player, error)

func refuse(format string, args ...any) error { return state.Refusal(fmt.Sprintf(format, args...)) }

func checkName(what, name string) error {
	if name == "" || utf8.RuneCountInString(name) > longestName || strings.ContainsFunc(name, unicode.IsControl) {
		return refuse("The %s needs a name of 1 to %d characters on one line.", what, longestName)
	}
	return nil
}

// New returns a game that is ready for its first pitch. Its errors are state.Refusals.
func New(id string, setup state.Setup, now time.Time) (*state.Game, error) {
	away, home := strings.TrimSpace(setup.Away), strings.TrimSpace(setup.Home)
	if err := cmp.Or(checkName("visiting team", away), checkName("home team", home)); err != nil {
		return nil, err
	}
	limit, err := state.ParseLimit(setup.Limit)
	if err != nil {
		return nil, refuse("The disengagement limit must be 2, 1 or none.")
	}
	if setup.Innings < 0 || setup.Innings > 9 {
		return nil, refuse("A game has 1 to 9 scheduled innings.")
	}
	game := &state.Game{ID: id, Status: state.Live, AsOf: now, Info: state.Info{
		Source: state.FromScorer, Date: now.Format(time.DateOnly), Start: now, Away: team(away), Home: team(home),
		Rules: state.Rules{Limit: cmp.Or(limit, state.TwoFree), Innings: cmp.Or(setup.Innings, 9), PlacedRunner: setup.PlacedRunner},
	}}
	opening := takeField(game, state.Situation{Inning: 1, Half: state.Top})
	game.Plays = []state.Play{{Kind: state.PlayBall, Text: "Play ball.", Time: now, Before: opening, After: opening, Next: []state.Situation{opening}}}
	return game, nil
}

func team(name string) state.Team {
	letters := []rune(strings.ToUpper(strings.ReplaceAll(name, " ", "")))
	return state.Team{Name: name, Abbreviation: string(letters[:min(len(letters), 3)])}
}

// Apply enters a tap. It returns a state.Refusal, and changes nothing, if the tap is impossible.
func Apply(game *state.Game, tap state.Tap, find Finder, now time.Time) error {
	game.AsOf = now
	last := game.Plays[len(game.Plays)-1]
	switch {
	case tap.Action == "undo" && game.Status == state.Final && !last.EndsGame:
		game.Status = state.Live
		return nil
	case tap.Action == "undo" && len(game.Plays) == 1:
		return refuse("There is nothing to undo.")
	case tap.Action == "undo":
		game.Plays, game.Status = game.Plays[:len(game.Plays)-1], state.Live
		return nil
	case game.Status == state.Final:
		return refuse("The game is over. Undo to reopen it.")
	case tap.Action == "end":
		game.Status = state.Final
		return nil
	}
	s := *last.Settled()
	e := entry{rules: game.Rules, Play: state.Play{Key: state.Key{AtBat: last.AtBat, Number: last.Number + 1}, Kind: state.Manual, Time: now, Before: s, After: s}}
	if last.EndsPlateAppearance || last.Before.Half != s.Half {
		e.Key = state.Key{AtBat: last.AtBat + 1, Number: 1}
	}
	if err := e.enter(tap, find); err != nil {
		return err
	}
	game.Plays = append(game.Plays, e.Play)
	play, next := &game.Plays[len(game.Plays)-1], e.After
	if play.EndsPlateAppearance {
		orderOf(game, next.Half).bringUp(&next)
	}
	if play.EndsGame = game.Rules.Decided(next); play.EndsGame {
		game.Status = state.Final
	} else if next.Outs >= 3 {
		next = takeField(game, next.NextHalf())
	}
	play.Next = []state.Situation{next}
	return nil
}

func takeField(game *state.Game, s state.Situation) state.Situation {
	fielding := game.Home.Name
	if s.Half == state.Bottom {
		fielding = game.Away.Name
	}
	order := orderOf(game, s.Half)
	order.bringUp(&s)
	s.Pitcher = state.Player{Name: fielding + " pitcher"}
	s.Catcher = state.Player{Name: fielding + " catcher"}
	for _, play := range slices.Backward(game.Plays) {
		if play.Before.Half == s.Half {
			s.Pitcher, s.Catcher = play.Before.Pitcher, play.Before.Catcher
			break
		}
	}
	if s.Inning > game.Rules.Innings && game.Rules.PlacedRunner {
		s.Second = order.lastUp()
	}
	return s
}
