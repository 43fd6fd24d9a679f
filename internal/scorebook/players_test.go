package scorebook

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/roster"
	"leadoff/internal/testkit/must"
	"leadoff/state"
	"leadoff/state/store"
)

// game is one being scored, whose taps must all succeed.
type game struct {
	t    *testing.T
	book *Scorebook
	store.Entry
}

func start(t *testing.T, book *Scorebook, away, home string) *game {
	t.Helper()
	first, err := book.Create(t.Context(), state.Setup{Away: away, Home: home})
	if err != nil {
		t.Fatal(err)
	}
	return &game{t: t, book: book, Entry: first}
}

func (g *game) tap(taps ...state.Tap) {
	g.t.Helper()
	for _, tap := range taps {
		var err error
		if g.Entry, err = g.book.Score(g.t.Context(), g.Game, tap); err != nil {
			g.t.Fatalf("%+v: %v", tap, err)
		}
	}
}

func (g *game) refuses(tap state.Tap, words string) {
	g.t.Helper()
	_, err := g.book.Score(g.t.Context(), g.Game, tap)
	wantRefusal(g.t, err, words)
}

func named(role, name string) state.Tap {
	return state.Tap{Action: "name", Role: role, Name: name}
}

var (
	walk = state.Tap{Action: "walk"}
	out  = state.Tap{Action: "out"}
)

// createOwls stores a roster with eleven hitters, and one player on the bench.
func createOwls(t *testing.T, book *Scorebook) *roster.Roster {
	t.Helper()
	owls := &roster.Roster{Name: "Owls", Players: []roster.Player{
		{Order: 1, Number: "4", Name: "Smith", Times: state.Times{Steal: 3.3}},
		{Order: 2, Number: "9", Name: "Smith", Position: "LHP", Hands: state.Hands{Throws: "L"}, Times: state.Times{Steal: 4.2, Delivery: 1.5}},
		{Order: 3, Name: "Aaron Judge", Position: "C"},
	}}
	for order := 4; order <= 11; order++ {
		owls.Players = append(owls.Players, roster.Player{Order: order, Number: fmt.Sprint(20 + order), PlaysLike: "p90"})
	}
	owls.Players = append(owls.Players, roster.Player{Name: "Reserve"})
	if err := book.rosters().Create(t.Context(), owls); err != nil {
		t.Fatal(err)
	}
	return owls
}

func TestABattingOrderOfAnyLengthWrapsAround(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	createOwls(t, book)
	g := start(t, book, "owls", "Hens")

	var hitters []string
	for range 12 {
		hitters = append(hitters, g.Situation.Batter.Name)
		if g.Situation.Batter.ID > 0 {
			t.Errorf("%s has become a major leaguer", g.Situation.Batter.Name)
		}
		g.tap(walk)
	}
	if want := []string{"Smith #4", "Smith #9", "Aaron Judge", "#24"}; !slices.Equal(hitters[:4], want) || hitters[10] != "#31" || hitters[11] != want[0] {
		t.Errorf("the hitters were %q", hitters)
	}
	g.tap(out, out, out)
	if s := g.Situation; s.Pitcher.Name != "Smith #9" || s.Pitcher.Time != 1.5 || s.Throws != state.Left || s.Catcher.Name != "Aaron Judge" {
		t.Errorf("in the field: %+v", s)
	}
}

func TestAnAmateurKeepsHisOwnIdentity(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	g := start(t, book, "Owls", "Hens")
	g.tap(named("first", "Smith"), named("third", "Smith"), named("pitcher", "p90"), named("catcher", "p90"), named("batter", "p90"))
	if s := g.Situation; s.First.Is(s.Third) || s.Pitcher.Is(s.Catcher) || s.Pitcher.ID != -90 {
		t.Errorf("got %+v", s)
	}

	// Typing his name again does not create a second player.
	smith := g.Situation.First
	g.tap(state.Tap{Action: "runner_out", Base: 1}, named("first", "Smith"))
	if !g.Situation.First.Is(smith) {
		t.Errorf("%+v came back as %+v", smith, g.Situation.First)
	}

	g.tap(state.Tap{Action: "name", Role: "first", Name: "Will Smith", Amateur: true})
	createOwls(t, book)
	withRoster := start(t, book, "Owls", "Hens")
	withRoster.tap(named("pitcher", "Paul Skenes"), named("first", "reserve"), named("third", "#9"))
	if s := withRoster.Situation; g.Situation.First.ID != 0 || s.Pitcher.ID != 0 || s.First.Name != "Reserve" || s.Third.Time != 4.2 {
		t.Errorf("got %+v and %+v", g.Situation.First, s)
	}
}

func TestTimesGiveAdviceAndOutlastTheGame(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	createOwls(t, book)
	g := start(t, book, "Owls", "Hens")
	g.tap(walk)
	untimedBattery := g.StealCall.Success
	g.tap(state.Tap{Action: "time", Role: "pitcher", Seconds: 1.6, Throws: "R"}, state.Tap{Action: "time", Role: "catcher", Seconds: 2.3})
	if call := g.StealCall; call.Call != state.Go || call.Success <= untimedBattery || !call.FromTimes || g.Situation.Throws != state.Right {
		t.Errorf("got %+v", call)
	}
	g.refuses(state.Tap{Action: "time", Role: "catcher", Seconds: 0.4}, "1.9 to 2.4 s is usual")
	g.refuses(state.Tap{Action: "time", Role: "second", Seconds: 3.5}, "no runner on second")

	g.tap(state.Tap{Action: "time", Role: "first", Seconds: 3.45}, out, out, out, out, out, out)
	if s := g.Situation; s.Pitcher.Time != 1.6 || s.Catcher.Time != 2.3 {
		t.Errorf("an inning later: %+v", s)
	}
	if next := start(t, book, "Hens", "OWL"); next.Play.Tap.HomeCard.Order[0].Steal != 3.45 {
		t.Errorf("in the next game: %+v", next.Play.Tap.HomeCard.Order[0])
	}
}

func TestAdviceWithoutKeepingScore(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	owls := createOwls(t, book)
	g := start(t, book, "Hens", "Owls")
	pick := state.Tap{Action: "pick", Side: "home", Player: owls.Players[1].ID}
	g.tap(pick)
	if s := g.Situation; board(g.Update) != "bottom 1-- o0 0-0" || s.First.Name != "Smith #9" || s.Batter.Name != "Aaron Judge" || g.Advice == nil {
		t.Fatalf("got %+v", s)
	}

	set := func(to state.Setting) state.Tap { return state.Tap{Action: "set", To: to} }
	g.tap(set(state.Setting{Inning: new(9), Outs: new(2), Balls: new(2), Strikes: new(1), Away: new(4), Home: new(3), Bases: "13"}))
	if s := g.Situation; board(g.Update) != "bottom 1-3 o2 4-3" || s.Balls != 2 || s.First.Name != "Smith #9" || g.Advice.Objective != state.Wins {
		t.Errorf("got %+v", s)
	}
	g.refuses(set(state.Setting{Outs: new(3)}), "from 0 to 2")
	g.refuses(set(state.Setting{Home: new(5)}), "would be over")
	g.refuses(state.Tap{Action: "pick", Side: "home", Player: "nobody"}, "not on the roster")

	g.tap(state.Tap{Action: "pick", Side: "away", Name: "Hens batter 4", Base: 2})
	if s := g.Situation; s.Inning != 10 || board(g.Update) != "top -2- o0 4-3" || s.Batter.Name != "Hens batter 5" {
		t.Errorf("got %+v", s)
	}
}

func TestALineUpCanBeChangedInAGame(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	g := start(t, book, "Owls", "Hens")
	g.tap(out)
	g.refuses(state.Tap{Action: "lineup", Side: "away"}, "No roster is kept for Owls")

	owls := createOwls(t, book)
	g.tap(state.Tap{Action: "lineup", Side: "away"})
	second := g.Situation.Batter.Name
	g.tap(state.Tap{Action: "name", Role: "batter", Player: owls.Players[11].ID})
	for range 11 {
		g.tap(walk)
	}
	if second != "Smith #9" || g.Situation.Batter.Name != "Reserve" {
		t.Errorf("%s batted second, and then %s", second, g.Situation.Batter.Name)
	}
}

func TestTwoTeamsNeverShareALabel(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	createOwls(t, book)
	labels := map[string]string{"Owls": "OWL", "Red Sox": "BOS"}
	for _, names := range [][2]string{{"Springfield", "Springdale"}, {"Boston", "Owlets"}, {"Spring Hill", "Springfield"}} {
		info := start(t, book, names[0], names[1]).Info
		for _, team := range []state.Team{info.Away, info.Home} {
			for name, label := range labels {
				if (name == team.Name) != (label == team.Abbreviation) {
					t.Errorf("%+v, and %s is %s", team, name, label)
				}
			}
			labels[team.Name] = team.Abbreviation
		}
	}
	if info := start(t, book, "Hens", "Hens").Info; info.Away.Abbreviation == info.Home.Abbreviation {
		t.Errorf("got %+v", info)
	}
	_, err := book.Create(t.Context(), state.Setup{Away: "Owls", Home: "OWL"})
	wantRefusal(t, err, "cannot play itself")
}

func TestSubstitutesStayInWhenALineUpIsReloaded(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	createOwls(t, book)
	g := start(t, book, "Hens", "Owls")
	reload := state.Tap{Action: "lineup", Side: "home"}
	if g.tap(named("pitcher", "Reserve"), reload); g.Situation.Pitcher.Name != "Reserve" {
		t.Errorf("%s is pitching", g.Situation.Pitcher.Name)
	}
	if g.tap(out, out, out, named("batter", "Reserve"), reload); g.Situation.Batter.Name != "Reserve" {
		t.Errorf("%s is batting", g.Situation.Batter.Name)
	}

	// A starter who has not been replaced still follows the roster.
	_, err := book.rosters().Change(t.Context(), "OWL", func(r *roster.Roster) error {
		r.Players[0].Position = "C"
		return nil
	})
	must.Succeed(t, err)
	if g.tap(reload, out, out, out); g.Situation.Catcher.Name != "Smith #4" || g.Situation.Pitcher.Name != "Reserve" {
		t.Errorf("in the field: %+v", g.Situation)
	}
}

func TestAPinchRunnerBatsAndACourtesyRunnerDoesNot(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	createOwls(t, book)
	for isPinchRunner, want := range map[bool]string{true: "Reserve", false: "Smith #4"} {
		g := start(t, book, "Owls", "Hens")
		g.tap(walk, state.Tap{Action: "name", Role: "first", Name: "Reserve", PinchRunner: isPinchRunner})
		g.tap(slices.Repeat([]state.Tap{walk}, 10)...)
		if g.Situation.Batter.Name != want {
			t.Errorf("pinch runner %t: %s is up", isPinchRunner, g.Situation.Batter.Name)
		}
		g.refuses(state.Tap{Action: "name", Role: "first", Name: "#9", PinchRunner: true}, "only be a courtesy runner")
	}
}

func TestNobodyIsInTwoPlaces(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	createOwls(t, book)
	g := start(t, book, "Owls", "Hens")
	g.tap(walk, named("first", "Aaron Judge"), out)
	if s := g.Situation; s.Batter.Name != "Aaron Judge" || s.First.Name != "Owls runner" || !strings.Contains(g.Play.Text, "takes his place on first") {
		t.Errorf("after %q: %+v", g.Play.Text, s)
	}
	g.tap(state.Tap{Action: "steal"}, state.Tap{Action: "set", To: state.Setting{Bases: "12"}})
	if s := g.Situation; s.First.Is(s.Second) {
		t.Errorf("one placeholder is on two bases: %+v", s)
	}
}

func TestAPickedRunnerIsListedInHisOwnHalf(t *testing.T) {
	t.Parallel()
	g := start(t, onDisk(t), "Owls", "Hens")
	g.tap(out, state.Tap{Action: "pick", Side: "home", Name: "Fox"})
	if g.Play.Half != state.Bottom || g.Play.Outs != 0 || g.Scorekeeping.Kept {
		t.Errorf("got %+v, %+v", g.Play, g.Scorekeeping)
	}
	if g.tap(out); len(g.Retracts) > 0 || !g.Scorekeeping.Kept {
		t.Errorf("the next tap retracts %v, with %+v", g.Retracts, g.Scorekeeping)
	}
}

func TestARosterWithTooFewHittersKeepsItsRunners(t *testing.T) {
	t.Parallel()
	book := onDisk(t)
	must.Succeed(t, book.rosters().Create(t.Context(), &roster.Roster{Name: "Owls", Players: []roster.Player{{Name: "Smith", Order: 1}}}))
	g := start(t, book, "Owls", "Hens")
	g.tap(walk, walk, walk)
	s := g.Situation
	if s.Third.Name != "Smith" || s.Batter.Name != "Owls batter" || s.BaseOf(s.Batter) != state.Plate || s.First.Is(s.Second) {
		t.Errorf("got %+v", s)
	}
	if g.tap(walk); g.Situation.Batter.Name != "Smith" {
		t.Errorf("once he has scored, %s is up", g.Situation.Batter.Name)
	}
}
