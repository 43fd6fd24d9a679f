package journal

import (
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/state"
)

func TestACaptionSaysWhatHappenedAndThenWhatMay(t *testing.T) {
	t.Parallel()
	single := func() *feedtest.Script { return feedtest.NewScript(1).Single() }
	for want, script := range map[string]*feedtest.Script{
		"Batter: out. If Player 102 reaches first":               feedtest.NewScript(1).Outs(1),
		"Batter: 1B. The best lead for Player 101":               single(),
		"Player 210 throws to first. With one disengagement":     single().Throw(1),
		"Player 101 is caught stealing second. The count is 1-0": single().Pitches("B").Action("caught_stealing_2b", leadoffMan("out")),
		"The play is under way.":                                 single().Pitches("X"),
	} {
		log := logOf(t, script.Document().JSON())
		if got := log[len(log)-1].Caption; !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want it to begin %q", got, want)
		}
	}
}

func TestARecapIsFitToReadOut(t *testing.T) {
	t.Parallel()
	steal := []state.Event{{Kind: state.Steal, Runner: state.Player{Name: "Ames"}, From: state.First}}
	for want, play := range map[string]state.Play{
		"Called strike.":                          {Text: "Called Strike "},
		"Cole strikes out. Ames steals second.":   {Text: "Cole strikes out.", EndsPlateAppearance: true, Events: steal},
		"Cole walks. Ames steals (3) 2nd base.":   {Text: "Cole walks.   Ames steals (3) 2nd base.  ", EndsPlateAppearance: true, Events: steal},
		"Wild pitch by pitcher Day. Ames to 2nd.": {Text: "Wild pitch by pitcher Day. Ames to 2nd."},
		"": {Text: "Day: weak move.", Scoring: &state.Scoring{Tap: state.Tap{Action: "time"}}},
	} {
		play.Next = []state.Situation{{}}
		if got := recap(&play); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNotesFollowTheRostersUntilTheGameBegins(t *testing.T) {
	t.Parallel()
	const ellyDeLaCruz = 682829
	frame := func(script *feedtest.Script, status string, hasHim bool) *state.Game {
		game := logtest.Parse(t, script.Document().With(status).JSON())
		if hasHim {
			game.AwayRoster.Runners[0] = state.Player{ID: ellyDeLaCruz, Name: "Elly De La Cruz"}
		}
		return game
	}
	frames := []*state.Game{
		frame(feedtest.NewScript(1), "S", false),
		frame(feedtest.NewScript(1), "S", true),
		frame(feedtest.NewScript(1), "S", true),
		frame(feedtest.NewScript(1).Single(), "I", true),
	}
	log := replay(t, func(yield func(*state.Game, error) bool) {
		for _, game := range frames {
			yield(game, nil)
		}
	})

	// The entries are two before the game, its first situation, and the single.
	if len(log) != 4 || len(log[0].Notes) != 0 || len(log[1].Notes) != 1 || len(log[2].Notes) != 1 || len(log[3].Notes) != 0 {
		t.Fatalf("the log is %+v", log)
	}
	if want := "Elly De La Cruz (NYY) stole 67 bases in 83 tries in 2024: most in the majors."; log[1].Notes[0].Text != want {
		t.Errorf("the note is %q", log[1].Notes[0].Text)
	}
}
