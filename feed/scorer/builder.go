package scorer

import (
	"strings"
	"time"

	"leadoff/state"
)

// sheet adds plays to a game.
type sheet struct {
	game *state.Game
	// teams is what the first teamsRead plays say of who plays where.
	teams     teams
	teamsRead int
}

func newSheet(game *state.Game) *sheet {
	return &sheet{game: game, teams: newTeams(game.Info)}
}

// readTeams reads the plays only when asked, since most taps move nobody in or out.
func (s *sheet) readTeams() *teams {
	for ; s.teamsRead < len(s.game.Plays); s.teamsRead++ {
		s.teams.follow(&s.game.Plays[s.teamsRead])
	}
	return &s.teams
}

func (s *sheet) playBall(cards *state.Scoring, now time.Time) {
	s.teams.learn(cards, state.Top)
	opening := s.takeField(state.Situation{Inning: 1, Half: state.Top})
	s.game.Plays = []state.Play{{
		Kind:    state.PlayBall,
		Text:    "Play ball.",
		Time:    now,
		Scoring: cards,
		Before:  opening,
		After:   opening,
		Next:    []state.Situation{opening},
	}}
}

// add appends the play that a tap makes, or returns why it can make none.
func (s *sheet) add(tap state.Scoring, find Finder, now time.Time) error {
	e := s.newEntry(tap, now)
	if err := e.enter(find); err != nil {
		return err
	}
	s.finish(e.Play)
	return nil
}

// setAside keeps a tap that has become impossible, so that it counts again if that changes.
func (s *sheet) setAside(tap state.Scoring, why string, now time.Time) {
	e := s.newEntry(tap, now)
	e.Scoring.SetAside = why
	e.Text = "Set aside: " + why
	s.finish(e.Play)
}

func (s *sheet) newEntry(tap state.Scoring, now time.Time) *entry {
	last := &s.game.Plays[len(s.game.Plays)-1]
	before := *last.Settled()
	key := state.Key{AtBat: last.AtBat, Number: last.Number + 1}
	if last.EndsPlateAppearance || last.Before.Half != before.Half {
		key = state.Key{AtBat: last.AtBat + 1, Number: 1}
	}

	// These say how the tap came, and are no part of the play.
	tap.Seq = 0
	tap.ID = ""
	tap.Replaces = nil
	tap.Before = nil
	tap.SetAside = ""

	play := state.Play{Key: key, Kind: state.Manual, Time: now, Scoring: &tap, Before: before, After: before}
	return &entry{Play: play, sheet: s, rules: s.game.Rules}
}

// finish appends a play, with the situation that the next one starts from.
func (s *sheet) finish(play state.Play) {
	s.game.Plays = append(s.game.Plays, play)
	added := &s.game.Plays[len(s.game.Plays)-1]

	next := added.After
	if added.EndsPlateAppearance {
		s.readTeams().batting(next.Half).bringUp(&next)
	}
	added.EndsGame = s.game.Rules.Decided(next)
	if added.EndsGame {
		s.game.Status = state.Final
	} else if next.Outs >= 3 {
		next = s.takeField(next.NextHalf())
	}
	added.Next = []state.Situation{next}
}

// takeField gives the start of a half-inning its people.
func (s *sheet) takeField(start state.Situation) state.Situation {
	teams := s.readTeams()
	batting := teams.batting(start.Half)
	batting.bringUp(&start)
	start.Pitcher = teams.fielding(start.Half).pitcher
	start.Catcher = teams.fielding(start.Half).catcher
	if start.Inning > s.game.Rules.Innings && s.game.Rules.PlacedRunner {
		start.Second = batting.lastUp()
	}
	return teams.dress(start)
}

// entry is the play that a tap is making. Its Scoring is that tap, with what was left to the defaults filled in.
type entry struct {
	state.Play
	sheet *sheet
	rules state.Rules
}

func (e *entry) enter(find Finder) error {
	switch action := e.Scoring.Action; action {
	case "ball", "strike", "foul", "walk", "strikeout":
		return e.pitch()
	case "single", "double", "triple", "home_run", "error", "hit_by_pitch":
		return e.reach()
	case "out", "sacrifice":
		return e.batterOut()
	case "fielders_choice":
		return e.fieldersChoice()
	case "double_play":
		return e.doublePlay()
	case "balk":
		return e.balk(state.Balk)
	case "throw", "step_off", "picked_off", "steal", "caught_stealing", "advance", "runner_out":
		return e.onRunner()
	case "name":
		return e.name(find)
	case "pick":
		return e.pick(find)
	case "time":
		return e.time()
	case "lineup":
		return e.lineup()
	case "set":
		return e.set()
	default:
		return refuse("Unknown action %.30q.", action)
	}
}

// say adds a sentence to the play's text.
func (e *entry) say(sentence string) {
	e.Text = strings.TrimSpace(e.Text + " " + sentence)
}
