package scorer

import (
	"strings"
	"time"

	"leadoff/state"
)

// gameBuilder adds plays to a game.
type gameBuilder struct {
	game *state.Game
	// teams holds the line-ups as of the first playsRead plays.
	teams     teams
	playsRead int
}

func newGameBuilder(game *state.Game) *gameBuilder {
	return &gameBuilder{game: game, teams: newTeams(game.Info)}
}

// currentTeams returns the line-ups after the latest play. It reads the plays lazily, because most
// taps do not need the line-ups.
func (b *gameBuilder) currentTeams() *teams {
	for ; b.playsRead < len(b.game.Plays); b.playsRead++ {
		b.teams.readPlay(&b.game.Plays[b.playsRead])
	}
	return &b.teams
}

// playBall starts the game with its PlayBall play, which stores the line-up cards.
func (b *gameBuilder) playBall(cards *state.Scoring, now time.Time) {
	b.teams.readTap(cards, state.Top)
	opening := b.startHalf(state.Situation{Inning: 1, Half: state.Top})
	b.game.Plays = []state.Play{{
		Kind:    state.PlayBall,
		Text:    "Play ball.",
		Time:    now,
		Scoring: cards,
		Before:  opening,
		After:   opening,
		Next:    []state.Situation{opening},
	}}
}

// add appends the play that a tap makes, or returns a state.Refusal.
func (b *gameBuilder) add(tap state.Scoring, find Finder, now time.Time) error {
	d := b.newDraft(tap, now)
	if err := d.build(find); err != nil {
		return err
	}
	b.finish(d.Play)
	return nil
}

// setAside appends a play with no effect for a tap that has become impossible, so that a later
// edit can bring the tap back.
func (b *gameBuilder) setAside(tap state.Scoring, why string, now time.Time) {
	d := b.newDraft(tap, now)
	d.Scoring.SetAside = why
	d.Text = "Set aside: " + why
	b.finish(d.Play)
}

// newDraft starts the next play, from the current situation.
func (b *gameBuilder) newDraft(tap state.Scoring, now time.Time) *playDraft {
	last := &b.game.Plays[len(b.game.Plays)-1]
	before := *last.Settled()
	key := state.Key{AtBat: last.AtBat, Number: last.Number + 1}
	if last.EndsPlateAppearance || last.Before.Half != before.Half {
		key = state.Key{AtBat: last.AtBat + 1, Number: 1}
	}

	// These fields describe the request rather than the play, so they are not stored.
	tap.Seq = 0
	tap.ID = ""
	tap.Replaces = nil
	tap.Before = nil
	tap.SetAside = ""

	play := state.Play{Key: key, Kind: state.Manual, Time: now, Scoring: &tap, Before: before, After: before}
	return &playDraft{Play: play, builder: b, rules: b.game.Rules}
}

// finish appends a play, and works out the situation that the next one starts from.
func (b *gameBuilder) finish(play state.Play) {
	b.game.Plays = append(b.game.Plays, play)
	added := &b.game.Plays[len(b.game.Plays)-1]

	next := added.After
	if added.EndsPlateAppearance {
		b.currentTeams().batting(next.Half).startPlateAppearance(&next)
	}
	added.EndsGame = b.game.Rules.Decided(next)
	if added.EndsGame {
		b.game.Status = state.Final
	} else if next.Outs >= 3 {
		next = b.startHalf(next.NextHalf())
	}
	added.Next = []state.Situation{next}
}

// startHalf fills in the players for the start of a half-inning.
func (b *gameBuilder) startHalf(start state.Situation) state.Situation {
	teams := b.currentTeams()
	batting := teams.batting(start.Half)
	batting.startPlateAppearance(&start)
	start.Pitcher = teams.fielding(start.Half).pitcher
	start.Catcher = teams.fielding(start.Half).catcher
	if start.Inning > b.game.Rules.Innings && b.game.Rules.PlacedRunner {
		start.Second = batting.lastUp()
	}
	return teams.withDetails(start)
}

// playDraft is a play that is being built from a tap. Its Scoring is that tap, with defaults filled in.
type playDraft struct {
	state.Play
	builder *gameBuilder
	rules   state.Rules
}

// build fills in the play according to the tap's action.
func (d *playDraft) build(find Finder) error {
	switch action := d.Scoring.Action; action {
	case "ball", "strike", "foul", "walk", "strikeout":
		return d.pitch()
	case "single", "double", "triple", "home_run", "error", "hit_by_pitch":
		return d.reach()
	case "out", "sacrifice":
		return d.batterOut()
	case "fielders_choice":
		return d.fieldersChoice()
	case "double_play":
		return d.doublePlay()
	case "balk":
		return d.balk(state.Balk)
	case "throw", "step_off", "picked_off", "steal", "caught_stealing", "advance", "runner_out":
		return d.runnerAction()
	case "name":
		return d.name(find)
	case "pick":
		return d.pick(find)
	case "time":
		return d.recordTime()
	case "lineup":
		return d.lineup()
	case "set":
		return d.set()
	default:
		return refuse("Unknown action %.30q.", action)
	}
}

// addText adds a sentence to the play's text.
func (d *playDraft) addText(sentence string) {
	d.Text = strings.TrimSpace(d.Text + " " + sentence)
}
