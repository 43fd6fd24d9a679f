package scorebook

import (
	"cmp"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"leadoff/feed/retrosheet"
	"leadoff/feed/scorer"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/slow"
	"leadoff/state"
)

var (
	tappedGames = flag.Int("tapped-games", 400, "how many of Retrosheet's games to enter through the taps")
	loggedGames = flag.Int("logged-games", 3, "how many of those to enter through the journal and a store too")
)

// tapFunc enters a tap, and returns the situation that follows, which is nil after the game, and the score.
type tapFunc func(state.Tap) (*state.Situation, state.Score, error)

func TestRealGamesEnteredThroughTheTaps(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	book := onDisk(t)
	enough := errors.New("enough games")
	games := 0
	actions := map[string]int{}
	for _, season := range corpus.Glob(t, "retrosheet/*eve.zip") {
		err := retrosheet.ReadZip(season, nil, func(game *state.Game) error {
			setup := state.Setup{Away: "Away", Home: "Home", Innings: game.Rules.Innings, Limit: "none", PlacedRunner: game.Rules.PlacedRunner}
			enter := inMemory(t, book, setup)
			if games < *loggedGames {
				enter = throughTheLog(t, book, setup)
			}
			if err := enterGame(game, enter, actions); err != nil {
				t.Errorf("%s: %v", game.ID, err)
			}
			if games++; games == *tappedGames {
				return enough
			}
			return nil
		})
		if errors.Is(err, enough) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
	}
	t.Logf("%d games: %v", games, actions)
	for action := range strings.FieldsSeq("fielders_choice double_play error hit_by_pitch sacrifice " + runThatMustNotCount) {
		if actions[action] == 0 {
			t.Errorf("no game had a %s", action)
		}
	}
}

func inMemory(t *testing.T, book *Scorebook, setup state.Setup) tapFunc {
	t.Helper()
	game, err := scorer.New("real", setup, time.Now())
	if err != nil {
		t.Fatal(err)
	}
	return func(tap state.Tap) (*state.Situation, state.Score, error) {
		err := scorer.Apply(game, tap, book.finder(true), time.Now())
		return game.Now(), game.Score(), err
	}
}

func throughTheLog(t *testing.T, book *Scorebook, setup state.Setup) tapFunc {
	t.Helper()
	first, err := book.Create(t.Context(), setup)
	if err != nil {
		t.Fatal(err)
	}
	return func(tap state.Tap) (*state.Situation, state.Score, error) {
		last, err := book.Score(t.Context(), first.Game, tap)
		return last.Situation, last.Score, err
	}
}

// runThatMustNotCount counts the force plays on which the test has the runner from third cross the plate.
const runThatMustNotCount = "run_on_a_force"

// enterGame enters each play as one tap, and compares the result with Retrosheet's.
func enterGame(game *state.Game, enter tapFunc, actions map[string]int) error {
	var now state.Situation
	for i := range game.Plays {
		play := &game.Plays[i]
		tap, ok := tapFor(play, now)
		if !ok {
			continue
		}
		if endsOnAForce(play, tap) && tap.Runners.Third == "3" {
			tap.Runners.Third = "home"
			actions[runThatMustNotCount]++
		}
		actions[tap.Action]++

		next, score, err := enter(tap)
		got := fmt.Sprint("over ", score)
		if next != nil {
			now = *next
			got = fmt.Sprint(now.Inning, now.Half, now.Bases(), now.Outs, score)
		}
		if want := boardAfter(game, play); err != nil || got != want {
			text, _ := json.Marshal(tap)
			return fmt.Errorf("inning %d, %q as %s: got %s, want %s", play.Before.Inning, play.Text, text, cmp.Or[any](err, got), want)
		}
	}
	return nil
}

func boardAfter(game *state.Game, play *state.Play) string {
	s := play.After
	bases := s.Bases()
	switch {
	case game.Rules.Decided(s):
		return fmt.Sprint("over ", s.Score)
	case s.Outs == 3:
		s = s.NextHalf()
		bases = 0
		if s.Inning > game.Rules.Innings && game.Rules.PlacedRunner {
			bases = state.OnSecond
		}
	}
	return fmt.Sprint(s.Inning, s.Half, bases, s.Outs, s.Score)
}

// batterActions are tried in order against Retrosheet's text for a plate appearance.
var batterActions = []struct {
	pattern *regexp.Regexp
	action  string
}{
	{regexp.MustCompile(`^K`), "strikeout"},
	{regexp.MustCompile(`^HP`), "hit_by_pitch"},
	{regexp.MustCompile(`^(W|I)`), "walk"},
	{regexp.MustCompile(`^S`), "single"},
	{regexp.MustCompile(`^D`), "double"},
	{regexp.MustCompile(`^T`), "triple"},
	{regexp.MustCompile(`^H`), "home_run"},
	{regexp.MustCompile(`^(C|\d*E)`), "error"},
	{regexp.MustCompile(`/B?[GLP]?[DT]P\b`), "double_play"},
	{regexp.MustCompile(`^FC|/FO`), "fielders_choice"},
	{regexp.MustCompile(`/S[FH]`), "sacrifice"},
	{regexp.MustCompile(``), "out"},
}

var runnerActions = map[state.EventKind]string{
	state.Steal:          "steal",
	state.CaughtStealing: "caught_stealing",
	state.PickedOff:      "picked_off",
	state.Balk:           "balk",
	state.ForcedBalk:     "balk",
}

// tapFor returns the tap for a play, or false if a scorer would not enter it. now is what his
// screen shows.
func tapFor(play *state.Play, now state.Situation) (state.Tap, bool) {
	tap := state.Tap{Runners: runnerResults(play)}
	switch {
	case play.EndsPlateAppearance:
		for _, candidate := range batterActions {
			if candidate.pattern.MatchString(play.Text) {
				tap.Action = candidate.action
				break
			}
		}
		// The official scorer allowed a run, so the third out was a tag.
		tap.TimePlay = play.After.Outs == 3 && play.Runs() > 0
	case len(play.Events) > 0:
		tap.Action = runnerActions[play.Events[0].Kind]
		tap.Base = play.Events[0].From
	case play.Call == state.Ball && now.Balls < 3:
		tap.Action = "ball"
	case play.Call == state.Strike && now.Strikes < 2:
		tap.Action = "strike"
	case play.Call == state.Foul:
		tap.Action = "foul"
	case play.Before.Bases() != 0:
		tap.Action = "throw"
	}
	return tap, tap.Action != ""
}

func runnerResults(play *state.Play) state.Fates {
	var results state.Fates
	for from := state.Plate; from <= state.Third; from++ {
		runner := play.Before.Runner(from)
		if from == state.Plate && play.EndsPlateAppearance {
			runner = play.Before.Batter
		}
		to := play.After.BaseOf(runner)
		switch {
		case runner.IsZero():
		case to != state.Plate:
			*results.From(from) = state.Fate(fmt.Sprint(int(to)))
		case scored[from].MatchString(play.Text) && !outAfterAnError.MatchString(play.Text):
			*results.From(from) = "home"
		case play.After.Outs == 3 && from == state.First && !retiredFromFirst.MatchString(play.Text):
			// Retrosheet has the batter reach first, and does not say where the runner went.
		default:
			*results.From(from) = "out"
		}
	}
	return results
}

var (
	retiredFromFirst = regexp.MustCompile(`\(1\)|1X|CS2|PO1`)
	outAfterAnError  = regexp.MustCompile(`^OA\.\dXH\(E[^)]*\)\(\d+\)$`)
)

// scored matches the text of a play on which the runner from each base came home, if only by an error.
var scored = [4]*regexp.Regexp{
	regexp.MustCompile(`^HR?\b|^HR?\d|B-H|BXH(\([A-Z]+\))*\(\d*E`),
	regexp.MustCompile(`1-H|1XH(\([A-Z]+\))*\(\d*E`),
	regexp.MustCompile(`2-H|2XH(\([A-Z]+\))*\(\d*E`),
	regexp.MustCompile(`3-H|SBH|(3XH|CSH)(\([A-Z]+\))*\(\d*E`),
}

// endsOnAForce reports whether a half-inning ends on a force, by Retrosheet's own marks: a
// force out, a grounded double play, or the batter out with two down.
func endsOnAForce(play *state.Play, tap state.Tap) bool {
	marked := strings.Contains(play.Text, "/FO") || strings.Contains(play.Text, "/GDP")
	return play.After.Outs == 3 && play.Runs() == 0 && (marked || tap.Action == "out" && play.Before.Outs == 2)
}
