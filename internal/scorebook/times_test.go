package scorebook

import (
	"testing"

	"leadoff/internal/roster"
	"leadoff/internal/testkit/must"
	"leadoff/state"
)

// owl returns a player as he is on the stored roster.
func (g *game) owl(index int) roster.Player {
	g.t.Helper()
	owls, err := g.book.rosters().Get(g.t.Context(), "OWL")
	must.Succeed(g.t, err)
	return owls.Players[index]
}

func TestATimeGoesToThePlayerThatItNames(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	owls := createOwls(t, book)
	g := start(t, book, "Owls", "Hens")
	g.tap(out, out, out)

	// The sides have changed since the stopwatch was opened on each of these.
	g.tap(
		state.Tap{Action: "time", Role: "pitcher", Side: "home", Name: "Hens pitcher", Seconds: 1.7},
		state.Tap{Action: "time", Role: "catcher", Side: "home", Seconds: 2.4},
		state.Tap{Action: "time", Role: "first", Side: "away", Player: owls.Players[0].ID, Seconds: 3.6},
		state.Tap{Action: "time", Role: "pitcher", Side: "away", Player: owls.Players[11].ID, Seconds: 1.3},
	)
	if g.Situation.Pitcher.Time != 1.5 || g.owl(1).Delivery != 1.5 || g.owl(0).Steal != 3.6 || g.owl(11).Delivery != 1.3 {
		t.Errorf("got %+v, and on the roster %+v and %+v", g.Situation.Pitcher, g.owl(0), g.owl(11))
	}
	if g.tap(out, out, out); g.Situation.Pitcher.Time != 1.7 || g.Situation.Catcher.Time != 2.4 {
		t.Errorf("back in the field: %+v", g.Situation)
	}
	g.refuses(state.Tap{Action: "time", Role: "pitcher", Side: "away", Name: "Hens pitcher", Seconds: 1.7}, "not one of the players of Owls")
}

func TestARelieverCanBeNamedWhileHisTeamBats(t *testing.T) {
	t.Parallel()
	g := start(t, onDisk(t), "Owls", "Hens")
	g.tap(state.Tap{Action: "name", Role: "pitcher", Side: "away", Name: "Lefty"})
	g.refuses(state.Tap{Action: "name", Role: "batter", Side: "home", Name: "Fox"}, "Hens are not batting")
	now := g.Situation.Pitcher.Name
	if g.tap(out, out, out); now != "Hens pitcher" || g.Situation.Pitcher.Name != "Lefty" {
		t.Errorf("%s pitched, and then %s", now, g.Situation.Pitcher.Name)
	}
}

func TestATimeThatIsTakenBackLeavesTheRoster(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	createOwls(t, book)
	g := start(t, book, "Hens", "Owls")
	timed := func(seconds float64) state.Tap { return state.Tap{Action: "time", Role: "pitcher", Seconds: seconds} }
	for _, step := range []struct {
		tap     state.Tap
		seconds float64
		hand    state.Hand
	}{
		{timed(1.3), 1.3, "L"},
		{state.Tap{Action: "time", Role: "pitcher", Seconds: 1.2, Throws: "R"}, 1.2, "R"},
		{undo, 1.3, "L"},
		{out, 1.3, "L"},
		{state.Tap{Action: "remove", Replaces: &state.Key{Number: 1}}, 1.5, "L"},
		{undo, 1.3, "L"},
		{state.Tap{Action: "time", Role: "pitcher", Untimed: true}, 0, "L"},
		{undo, 1.3, "L"},
	} {
		g.tap(step.tap)
		if p := g.owl(1); p.Delivery != step.seconds || p.Throws != step.hand || g.Situation.Pitcher.Time != step.seconds {
			t.Fatalf("after %+v the roster has %+v, and the game %+v", step.tap, p, g.Situation.Pitcher)
		}
	}

	g.tap(timed(1.4))
	must.Succeed(t, book.rosters().ChangePlayer(t.Context(), "OWL", g.owl(1).ID, func(p *roster.Player) { p.Delivery = 1.65 }))
	if g.tap(undo); g.owl(1).Delivery != 1.65 {
		t.Errorf("a newer time on the roster became %v", g.owl(1).Delivery)
	}
}
