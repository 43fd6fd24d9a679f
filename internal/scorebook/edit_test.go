package scorebook

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"leadoff/internal/testkit/must"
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
		{"single out double walk", 1, "single", "single single double walk"},
		{"out single out/1=2 single/2=home", 0, "error", "error single out/1=2/2=3 single/2=home"},
		{"single out fielders_choice throw", 1, "single", "single single fielders_choice throw"},
		{"single single fielders_choice/1=2", 0, "double", "double single fielders_choice/1=2"},
		{"walk out wild_pitch", 1, "walk", "walk walk wild_pitch"},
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
		if first.Tap.UsualBase {
			tap.Base = 0
		}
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

// halves returns the half-inning of each standing play, with a ! on one that needs the scorer's attention.
func halves(t *testing.T, book *Scorebook, game string) string {
	t.Helper()
	var marks []string
	for _, u := range standingPlays(t, book, game) {
		mark := fmt.Sprintf("%.1s%d", u.Play.Half, u.Play.Inning)
		if u.Play.Tap.SetAside != "" || u.Play.Tap.MissingOuts {
			mark += "!"
		}
		marks = append(marks, mark)
	}
	return strings.Join(marks, " ")
}

func TestAnEditNeverMovesAPlayToTheOtherSide(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	for _, c := range []struct {
		taps   string
		place  int
		edit   string
		halves string
		board  string
		// text is that of the play marked with a !.
		text string
	}{
		{threeOuts + "single home_run", 2, "error", "t1 t1 t1 t1! b1 b1", "bottom --- o0 0-2", "This half-inning lacks 1 out."},
		{threeOuts + "home_run", 0, "remove", "t1 t1 t1! b1", "bottom --- o0 0-1", "This half-inning lacks 1 out."},
		{threeOuts + threeOuts + "home_run", 3, "single", "t1 t1 t1 b1 b1 b1 b1! t2", "top --- o0 1-0", "This half-inning lacks 1 out."},
		{threeOuts + "end_half home_run", 3, "remove", "t1 t1 t1 b1! t2", "top --- o0 1-0", "This half-inning lacks 3 outs."},
		{
			"out out single home_run", 2, "out", "t1 t1 t1 t1!", "bottom --- o0 0-0",
			"Set aside: “Owls batter 4 hits a home run. Owls batter 3 scores.” The half-inning already has three outs.",
		},
		{"single out out out single", 0, "out", "t1 t1 t1 t1! b1", "bottom 1-- o0 0-0", "Set aside: “Owls batter 4 is out.” The half-inning already has three outs."},
	} {
		before, _ := score(t, book, state.Setup{}, c.taps)
		got, err := editAt(t, book, before.Game, c.place, c.edit)
		must.Succeed(t, err)
		marked := slices.IndexFunc(strings.Fields(c.halves), func(mark string) bool { return strings.HasSuffix(mark, "!") })
		gotHalves := halves(t, book, got.Game)
		if gotHalves != c.halves || board(got.Update) != c.board || standingPlays(t, book, got.Game)[marked].Play.Text != c.text {
			t.Errorf("%+v: got %s, %s", c, gotHalves, board(got.Update))
		}
	}
}

func TestAMissingOutCanBeEnteredLater(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	want, _ := score(t, book, state.Setup{}, "out out error strikeout single home_run")
	for _, edit := range []string{"strikeout", "+strikeout"} {
		g, _ := score(t, book, state.Setup{}, threeOuts+"single home_run")
		_, err := editAt(t, book, g.Game, 2, "error")
		must.Succeed(t, err)
		_, err = editAt(t, book, g.Game, 3, edit)
		if err != nil || !reflect.DeepEqual(playSummary(t, book, g.Game), playSummary(t, book, want.Game)) {
			t.Errorf("%s: got %s, %v", edit, halves(t, book, g.Game), err)
		}
	}
}

func TestAPlayThatIsSetAsideCannotBeReplacedForTheOtherSide(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	g, _ := score(t, book, state.Setup{}, "out out single home_run")
	_, err := editAt(t, book, g.Game, 2, "out")
	must.Succeed(t, err)
	_, err = editAt(t, book, g.Game, 3, "triple")
	wantRefusal(t, err, "already has three outs")
}

func TestAStopwatchReadingDoesNotStopTheLastOutFromBeingEntered(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	last, _ := score(t, book, state.Setup{Innings: 1}, "home_run "+threeOuts+"out out single")
	g := &game{t: t, book: book, Entry: last}
	g.tap(state.Tap{Action: "time", Role: "pitcher", Seconds: 1.4})
	got, err := editAt(t, book, g.Game, 6, "out")
	if err != nil || board(got.Update) != "final 1-0" || got.Scorekeeping.Away.Pitcher.Delivery != 1.4 {
		t.Fatalf("got %s, %v", got.JSON, err)
	}
	if text := got.Scorekeeping.Action.Text; !strings.HasSuffix(text, "to “Hens batter 3 is out.”") {
		t.Errorf("the edit says %s", text)
	}
}

func TestAnEditThatChangesNothingIsNotAppliedAgainLater(t *testing.T) {
	t.Parallel()
	g := start(t, onDisk(t), "Owls", "Hens")
	first := &state.Key{Number: 1}
	late := state.Tap{Action: "walk", Replaces: first, ID: "late"}
	g.tap(walk, late, state.Tap{Action: "double", Replaces: first}, late)
	if board(g.Update) != "top -2- o0 0-0" {
		t.Errorf("got %s", board(g.Update))
	}
}

func TestASetupWithAnIDStartsOneGame(t *testing.T) {
	t.Parallel()
	first := onDisk(t)
	setup := state.Setup{Away: "Owls", Home: "Hens", ID: "form"}
	var creating sync.WaitGroup
	for _, node := range []*Scorebook{first, first, onStore(t, first.Store)} {
		creating.Go(func() {
			if got, err := node.Create(t.Context(), setup); err != nil || got.Seq != 1 {
				t.Errorf("got update %d, %v", got.Seq, err)
			}
		})
	}
	creating.Wait()
	start(t, first, "Owls", "Hens")
	if games, err := first.Store.Games(t.Context(), 10); err != nil || len(games) != 2 {
		t.Errorf("got %d games, %v; want one with the id and one without", len(games), err)
	}
}
