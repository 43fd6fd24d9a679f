//go:build unix

package e2e

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/slow"
	"leadoff/state"
	"leadoff/state/store"
)

// recordShown is a script that records, at every change of the page, whom each call or warning is about.
// It reads hidden text too. It relies on the words shown, not on the side that the page thinks it is on.
const recordShown = `(window.shown = new Set(), new MutationObserver(() => {
	const runner = $("#players dd")?.textContent;
	if ($(".call")) shown.add("call for " + runner);
	if (/lead for/i.test($("#title").textContent) && document.body.dataset.scene !== "idle") shown.add("lead for " + runner);
	if ($("#steal-title").textContent.startsWith("Chance that") && $("#verdict").textContent) shown.add("warning for " + runner);
	for (const row of document.querySelectorAll("#coming tbody tr")) {
		if (/would|his choice/.test(row.textContent)) shown.add("plan for " + row.querySelector("b").textContent);
	}
}).observe(document.body, {subtree: true, childList: true}), true)`

// kindsShown counts the kinds that recordShown records: call, lead, warning and plan.
const kindsShown = 4

func TestAClubNeverSeesTheOtherSidesCall(t *testing.T) {
	t.Parallel()
	game := newLiveGame(t)
	s := game.serve()
	client := s.Follow(realGame, "")
	game.reveal(0, client)
	tabs := openBothClubs(t, s)

	// Go on until each club has had a runner on first, at bat and in the field.
	hasSeenEveryKind := func(b *tab) bool {
		return b.eval(`new Set([...shown].map((text) => text.split(" ")[0])).size`) == fmt.Sprint(kindsShown)
	}
	for atBat := 1; !hasSeenEveryKind(tabs["AZ"]) || !hasSeenEveryKind(tabs["MIA"]); atBat++ {
		if client.Last().Status == state.Final {
			break
		}
		game.reveal(atBat, client)
		// On a busy machine the next at-bat could always come before a tablet's table of hitters has loaded.
		for _, b := range tabs {
			b.await(`document.body.dataset.scene !== "idle" || $("#coming tbody tr") || $("#scoreboard").textContent.includes("Final")`)
		}
	}
	checkEachClubSawOnlyItsOwn(t, s, tabs)
}

func TestAClubNeverSeesTheOtherSidesCallInAWholeGame(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	game := newLiveGame(t)
	s := game.serve("--poll", "2ms")
	game.reveal(0, s.Follow(realGame, ""))
	tabs := openBothClubs(t, s)

	// A tablet draws a burst of updates once, so each play waits for the browser to draw a frame.
	for _, step := range game.steps[game.endOf(0)+1:] {
		awaitPoll := game.show(step)
		awaitPoll()
		for _, b := range tabs {
			b.awaitFrame()
		}
	}
	for _, b := range tabs {
		b.awaitText("#scoreboard", "AZ6")
		b.awaitText("#lead", "Game over")
	}
	checkEachClubSawOnlyItsOwn(t, s, tabs)
}

// openBothClubs opens each club's tablet on the real game, and starts to record what it shows.
func openBothClubs(t *testing.T, s *program.Server) map[string]*tab {
	t.Helper()
	tabs := map[string]*tab{}
	for _, club := range []string{"AZ", "MIA"} {
		tabs[club] = openTab(t, s.URL+"/teams/"+club, tabletScreen.width, tabletScreen.height)
		tabs[club].awaitText("#scoreboard", "AZ")
		tabs[club].await(recordShown)
	}
	return tabs
}

// checkEachClubSawOnlyItsOwn checks that a club's tablet showed advice only for its runners, and warnings only of the opponent's.
func checkEachClubSawOnlyItsOwn(t *testing.T, s *program.Server, tabs map[string]*tab) {
	t.Helper()
	for club, b := range tabs {
		shown := must.Decode[[]string](t, b.eval("JSON.stringify([...shown])"))
		clubOf := clubsOfHitters(s.Log(realGame))
		seen := map[string]int{}
		for _, text := range shown {
			kind, player, _ := strings.Cut(text, " for ")
			seen[kind]++
			if isOurs := clubOf[player] == club; clubOf[player] == "" || isOurs == (kind == "warning") {
				t.Errorf("%s saw a %s, who plays for %q", club, text, clubOf[player])
			}
		}
		if len(seen) != kindsShown {
			t.Errorf("%s saw only %v, which is too little to judge by", club, seen)
		}
	}
}

func clubsOfHitters(log []store.Update) map[string]string {
	clubOf := map[string]string{}
	for _, u := range log {
		if s := u.Situation; s != nil {
			club := u.Info.Home
			if s.Half == state.Top {
				club = u.Info.Away
			}
			onDeck := s.OnDeck.Hitters()
			for _, player := range append(onDeck[:], s.Batter, s.First, s.Second, s.Third) {
				clubOf[player.Name] = club.Abbreviation
			}
		}
	}
	return clubOf
}

func TestATeamsTabletSwitchesSidesAndGoesOnToTheNextGame(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score")
	first := s.StartScoring("Owls", "Hens")
	b := openTab(t, s.URL+"/teams/owl", tabletScreen.width, tabletScreen.height)
	s.Score(first, "single")
	b.awaitText("#title", "Lead for Owls")
	s.Score(first, "out", "out", "out", "single")
	b.awaitText("#title", "Throw over beyond")
	s.Score(first, "end")
	b.awaitText("#lead", "Game over")

	s.Score(s.StartScoring("Larks", "Owls"), "single")
	b.awaitText("#steal-title", "Chance that Larks")
}

func TestLeadsToTheHalfFootAndAgainstTheUsual(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score")
	s.Send("POST /v1/rosters", `{"name":"Owls","players":[{"name":"Smith","order":1,"usual_lead_ft":7},{"name":"Park","order":2}]}`)
	game := s.StartScoring("Owls", "Hens")
	s.Score(game, "single")
	lead := s.Latest(game).Advice.Lead
	halves := func(feet float64) string {
		return strings.Replace(strconv.FormatFloat(math.Round(2*feet)/2, 'f', -1, 64), ".5", "½", 1)
	}

	b := openTab(t, s.URL+"/teams/OWL", phoneScreen.width, phoneScreen.height)
	// The Units button moves when the game is first drawn.
	b.awaitText("#title", "Lead for Smith")
	for units, want := range map[string]string{"halves": halves(lead), "usual": "+" + halves(lead-7)} {
		b.click("#units")
		b.click("[data-value=" + units + "]")
		b.await(fmt.Sprintf(`$("#lead").textContent === %q`, want))
		b.visit(s.URL + "/teams/OWL")
		b.await(fmt.Sprintf(`$("#lead").textContent === %q`, want))
	}
}

func TestARelieverStartsWithNoTimes(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score")
	s.StartScoring("Owls", "Hens")
	c := &coach{tab: openTab(t, s.URL+"/teams/OWL", phoneScreen.width, phoneScreen.height)}
	c.awaitText("#idle-title", "No runner")
	c.click("#stopwatch")
	c.typeTime("1.7")
	c.click("#another")
	c.enter("#typed-name", "#14")
	c.click(".typed button")
	c.awaitText("#pitcher-title", "#14")
	c.click("#stopwatch")
	c.awaitText("#median", "#14: not timed")
	c.await(`$("#readings").childElementCount === 0`)
}
