package scorebook

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"leadoff/internal/testkit/property"
	"leadoff/state"
	"leadoff/state/store"
)

// standingPlays returns a game's plays in order, after "play ball".
func standingPlays(t *testing.T, book *Scorebook, game string) []*store.Update {
	t.Helper()
	_, log, err := book.Store.Read(t.Context(), game, 0)
	if err != nil {
		t.Fatal(err)
	}
	plays := slices.DeleteFunc(store.Standing(log), func(u *store.Update) bool { return u.Play == nil })
	slices.SortFunc(plays, func(a, b *store.Update) int { return a.Play.Compare(b.Play.Key) })
	return plays[1:]
}

// editAt replaces the play at an index. An action that begins with + is inserted before it instead.
func editAt(t *testing.T, book *Scorebook, game string, place int, text string) (store.Entry, error) {
	t.Helper()
	key := &standingPlays(t, book, game)[place].Play.Key
	text, inserts := strings.CutPrefix(text, "+")
	tap := parseTap(text)
	if inserts {
		tap.Before = key
	} else {
		tap.Replaces = key
	}
	return book.Score(t.Context(), game, tap)
}

// playSummary returns the contents of a game's standing plays, for comparison.
func playSummary(t *testing.T, book *Scorebook, game string) (lines []any) {
	t.Helper()
	for _, u := range standingPlays(t, book, game) {
		lines = append(lines, u.Play.Key, u.Play.Text, u.Play.Events, u.Situation, u.Score, u.Counsel)
	}
	return lines
}

func TestAnEditedGameEqualsOneScoredCorrectly(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for _, c := range []struct {
		taps  string
		place int
		edit  string
		right string
	}{
		{"out single double out", 0, "walk", "walk single double out"},
		{"single ball out strike", 0, "error", "error ball out strike"},
		{"single steal single/2=home", 0, "double", "double steal:2 single/3=home"},
		{"single ball ball out walk", 1, "remove", "single ball out walk"},
		{"single steal out", 0, "+double", "double single steal:1 out"},
		{"walk out out out single", 1, "single", "walk single out out single"},
		{"ball ball ball strike out", 3, "ball", "ball ball ball ball out"},
		{threeOuts + "home_run", 3, "triple", threeOuts + "triple"},
		{"single out end", 0, "home_run", "home_run out end"},
	} {
		wrong, _ := score(t, book, state.Setup{Innings: 1}, c.taps)
		got, err := editAt(t, book, wrong.Game, c.place, c.edit)
		want, wantErr := score(t, book, state.Setup{Innings: 1}, c.right)
		if err != nil || wantErr != nil {
			t.Fatalf("%+v: %v, %v", c, err, wantErr)
		}
		if board(got.Update) != board(want.Update) || !reflect.DeepEqual(playSummary(t, book, got.Game), playSummary(t, book, want.Game)) {
			t.Errorf("%+v: got %s, want %s, or their plays differ", c, board(got.Update), board(want.Update))
		}
	}
}

func TestAnEditWritesOnlyWhatItChanges(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	before, _ := score(t, book, state.Setup{}, "ball strike out "+strings.Repeat("ball single out ", 6))
	after, err := editAt(t, book, before.Game, 1, "ball")
	// One entry is the play's, and one restates the current situation.
	if err != nil || after.Seq != before.Seq+2 || *after.Situation != *before.Situation {
		t.Errorf("%d entries became %d: %v", before.Seq, after.Seq, err)
	}
}

func TestATapThatAnEditMakesImpossibleIsSetAsideAndComesBack(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	first, _ := score(t, book, state.Setup{}, "single steal walk")
	edited, err := editAt(t, book, first.Game, 0, "out")
	steal := standingPlays(t, book, first.Game)[1].Play
	if err != nil || board(edited.Update) != "top 1-- o1 0-0" || steal.Tap.SetAside == "" || len(steal.Events) > 0 {
		t.Fatalf("got %s, %+v, %v", board(edited.Update), steal, err)
	}
	if back, err := editAt(t, book, first.Game, 0, "single"); err != nil || *back.Situation != *first.Situation {
		t.Errorf("editing it back gives %s, %v", board(back.Update), err)
	}
}

func TestARefusedEditChangesNothing(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	before, _ := score(t, book, state.Setup{Innings: 1}, threeOuts+"single ball")
	for edit, want := range map[string]string{"home_run": "end the game before", "steal": "Nobody is on base", "undo": "Only a play"} {
		_, err := editAt(t, book, before.Game, 3, edit)
		wantRefusal(t, err, want)
	}
	_, err := book.Score(t.Context(), before.Game, state.Tap{Action: "ball", Replaces: &state.Key{AtBat: 40}})
	wantRefusal(t, err, "no such play")
	if after, err := book.Score(t.Context(), before.Game, state.Tap{Action: "steal"}); err != nil || after.Seq != before.Seq+1 {
		t.Errorf("the next tap: %v", err)
	}
}

// A node that reads the log from scratch must find the game that the editing node has in memory.
func TestAfterAnyEditsTheLogDescribesTheWholeGame(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	actions := strings.Fields("ball strike out single double walk error steal throw fielders_choice double_play sacrifice remove +out +single")
	property.Check(t, func(r *rapid.T) {
		last, _ := score(t, book, state.Setup{}, "walk ball single out steal:2 strike double out")
		for range 2 {
			place := rapid.IntRange(0, 5).Draw(r, "place")
			if edited, err := editAt(t, book, last.Game, place, rapid.SampledFrom(actions).Draw(r, "edit")); err == nil {
				last = edited
			}
		}
		plays := standingPlays(t, book, last.Game)
		if end := plays[len(plays)-1]; *end.Situation != *last.Situation {
			r.Fatalf("the plays end at %s, and the log at %s", board(*end), board(last.Update))
		}

		// Replacing the first tap with itself replays them all, and must change nothing.
		first := plays[0].Play
		tap := first.Tap.Tap
		tap.Replaces = &first.Key
		fresh := &Scorebook{Store: book.Store, Writer: book.Writer, Models: book.Models}
		if again, err := fresh.Score(t.Context(), last.Game, tap); first.Tap.SetAside == "" && (err != nil || again.Seq != last.Seq) {
			r.Fatalf("%d entries became %d: %v", last.Seq, again.Seq, err)
		}
	})
}

func TestATapWithAnIDCountsOnce(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	last, _ := score(t, book, state.Setup{}, "")
	taps := []state.Tap{{Action: "ball", ID: "a", Seq: 1}, {Action: "single", ID: "b"}, {Action: "undo", ID: "c"}, {Action: "end", ID: "d"}}
	// The second time round is on a node that has nothing cached.
	for _, node := range []*Scorebook{book, onStore(t, book.Store)} {
		for _, tap := range slices.Concat(taps, taps) {
			var err error
			if last, err = node.Score(t.Context(), last.Game, tap); err != nil {
				t.Fatalf("%+v: %v", tap, err)
			}
		}
		if last.Seq != 5 || last.Status != state.Final {
			t.Errorf("the log ends at %d, %s", last.Seq, last.Status)
		}
	}
}
