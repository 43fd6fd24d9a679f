package scorebook

import (
	"errors"
	"reflect"
	"testing"

	"leadoff/state"
	"leadoff/state/store"
)

var undo = state.Tap{Action: "undo"}

func by(scorer string, tap state.Tap) state.Tap {
	tap.Scorer = scorer
	return tap
}

func TestUndoTakesBackAnEditAndSaysSo(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for edit, want := range map[string]string{
		"remove":  "Undone: Removed “Owls batter 1 hits a single.”",
		"out":     "Undone: Changed “Owls batter 1 hits a single.” to “Owls batter 1 is out.”",
		"+triple": "Undone: Added “Owls batter 1 hits a triple.”",
	} {
		last, _ := score(t, book, state.Setup{}, "single steal single/2=home out out out home_run")
		before := playSummary(t, book, last.Game)
		if _, err := editAt(t, book, last.Game, 0, edit); err != nil {
			t.Fatal(err)
		}
		g := &game{t: t, book: book, Entry: last}
		if g.tap(undo); !reflect.DeepEqual(playSummary(t, book, g.Game), before) || g.Scorekeeping.Action.Text != want {
			t.Errorf("%s: %q, and the plays are %s", edit, g.Scorekeeping.Action.Text, halves(t, book, g.Game))
		}
		if g.tap(undo); g.Scorekeeping.Action.Text != "Undone: Hens batter 1 hits a home run." {
			t.Errorf("%s: the next undo says %q", edit, g.Scorekeeping.Action.Text)
		}
	}
}

func TestUndoTakesBackOnlyTheScorersOwn(t *testing.T) {
	t.Parallel()
	g := start(t, onDisk(t), "Owls", "Hens")
	timed := by("coach", state.Tap{Action: "time", Role: "pitcher", Seconds: 1.4})
	g.tap(by("al", out), by("al", out), by("al", out), timed, by("al", undo))
	if board(g.Update) != "top --- o2 0-0" || g.Scorekeeping.Away.Pitcher.Delivery != 1.4 || g.Situation.Pitcher.Time != 0 {
		t.Errorf("after the third out is undone: %s", g.JSON)
	}

	g.tap(by("bo", walk), by("al", undo))
	if board(g.Update) != "top 1-- o1 0-0" {
		t.Errorf("got %s", board(g.Update))
	}
	g.refuses(by("cy", undo), "You have nothing to undo")
	g.tap(by("bo", state.Tap{Action: "single", Replaces: &state.Key{Number: 1}}))
	g.refuses(by("al", undo), "Another scorer has edited")

	// Anyone may reopen a game, and take back a play that came with no scorer's name.
	g.tap(state.Tap{Action: "home_run"}, by("coach", state.Tap{Action: "end"}), by("cy", undo), by("cy", undo))
	if board(g.Update) != "top 12- o0 0-0" {
		t.Errorf("got %s", board(g.Update))
	}
}

func TestAStopwatchReadingIsNoConflictForANamedScorer(t *testing.T) {
	t.Parallel()
	g := start(t, onDisk(t), "Owls", "Hens")
	ball := state.Tap{Action: "ball", Seq: g.Seq}
	g.tap(state.Tap{Action: "time", Role: "pitcher", Seconds: 1.4})
	if _, err := g.book.Score(t.Context(), g.Game, ball); !errors.Is(err, store.ErrConflict) {
		t.Errorf("with no scorer: %v", err)
	}
	g.tap(by("al", ball))
	if _, err := g.book.Score(t.Context(), g.Game, by("al", ball)); !errors.Is(err, store.ErrConflict) {
		t.Errorf("after a pitch: %v", err)
	}
}
