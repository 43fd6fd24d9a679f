//go:build unix

package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"leadoff/internal/testkit/corpus"
	"leadoff/state"
	"leadoff/state/store"
)

// recordSights notes, at every change of the page, whom each call or warning is about.
// It reads hidden text too, and goes by the words, not by the side that the page thinks it is on.
const recordSights = `(window.sights = new Set(), new MutationObserver(() => {
	const runner = $("#players dd")?.textContent;
	if ($(".call")) sights.add("call for " + runner);
	if (/lead for/i.test($("#title").textContent) && document.body.dataset.scene !== "idle") sights.add("lead for " + runner);
	if ($("#steal-title").textContent.startsWith("Chance that") && $("#verdict").textContent) sights.add("warning for " + runner);
	for (const row of document.querySelectorAll("#coming tbody tr")) {
		if (/would|toss-up/.test(row.textContent)) sights.add("plan for " + row.querySelector("b").textContent);
	}
}).observe(document.body, {subtree: true, childList: true}), true)`

func TestAClubNeverSeesTheOtherSidesCall(t *testing.T) {
	t.Parallel()
	path := corpus.Game(t, realGame)
	tabs := map[string]*tab{}
	for _, club := range []string{"AZ", "MIA"} {
		// The browsers start first, to miss no play, but must not outlive the server.
		tabs[club] = openTab(t, "about:blank", tabletScreen.width, tabletScreen.height)
		defer tabs[club].close()
	}
	s := startServer(t, "replay", path, "--speed", "500")
	for club, b := range tabs {
		b.visit(s.url + "/teams/" + club)
		b.await(recordSights)
	}
	for _, b := range tabs {
		b.awaitText("#scoreboard", "AZ6")
		b.awaitText("#lead", "Game over")
	}

	clubOf := clubsOfHitters(s.log(realGame))
	for club, b := range tabs {
		seen := map[string]int{}
		for _, sight := range decode[[]string](t, b.eval("JSON.stringify([...sights])")) {
			kind, player, _ := strings.Cut(sight, " for ")
			seen[kind]++
			if isOurs := clubOf[player] == club; clubOf[player] == "" || isOurs == (kind == "warning") {
				t.Errorf("%s saw a %s, who plays for %q", club, sight, clubOf[player])
			}
		}
		if len(seen) != 4 {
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

// startScoring returns the game's id.
func (s *server) startScoring(away, home string) string {
	s.t.Helper()
	return decode[store.Update](s.t, s.request("POST /v1/games", fmt.Sprintf(`{"away":%q,"home":%q}`, away, home)).body).Game
}

// score takes whole taps as JSON, or bare actions.
func (s *server) score(game string, taps ...string) {
	s.t.Helper()
	for _, tap := range taps {
		if !strings.HasPrefix(tap, "{") {
			tap = fmt.Sprintf(`{"action":%q}`, tap)
		}
		if answer := s.request("POST /v1/games/"+game+"/taps", tap); answer.status >= 400 {
			s.t.Fatalf("%s: %d %s", tap, answer.status, answer.body)
		}
	}
}

func TestATeamsTabletTurnsByItselfAndGoesOnToTheNextGame(t *testing.T) {
	t.Parallel()
	s := startServer(t, "score")
	first := s.startScoring("Owls", "Hens")
	b := openTab(t, s.url+"/teams/owl", tabletScreen.width, tabletScreen.height)
	s.score(first, "single")
	b.awaitText("#title", "Lead for Owls")
	s.score(first, "out", "out", "out", "single")
	b.awaitText("#title", "Throw over beyond")
	s.score(first, "end")
	b.awaitText("#lead", "Game over")

	s.score(s.startScoring("Larks", "Owls"), "single")
	b.awaitText("#steal-title", "Chance that Larks")
}

func TestLeadsToTheHalfFootAndAgainstTheUsual(t *testing.T) {
	t.Parallel()
	s := startServer(t, "score")
	s.request("POST /v1/rosters", `{"name":"Owls","players":[{"name":"Smith","order":1,"usual_lead_ft":7},{"name":"Park","order":2}]}`)
	game := s.startScoring("Owls", "Hens")
	s.score(game, "single")
	lead := decode[store.Update](t, s.get("/v1/games/"+game)).Advice.Lead
	halves := func(feet float64) string {
		return strings.Replace(strconv.FormatFloat(math.Round(2*feet)/2, 'f', -1, 64), ".5", "½", 1)
	}

	b := openTab(t, s.url+"/teams/OWL", phoneScreen.width, phoneScreen.height)
	for units, want := range map[string]string{"halves": halves(lead), "usual": "+" + halves(lead-7)} {
		b.click("#units")
		b.click("[data-value=" + units + "]")
		b.await(fmt.Sprintf(`$("#lead").textContent === %q`, want))
		b.visit(s.url + "/teams/OWL")
		b.await(fmt.Sprintf(`$("#lead").textContent === %q`, want))
	}
}

func TestARelieverIsTimedAfresh(t *testing.T) {
	t.Parallel()
	s := startServer(t, "score")
	s.startScoring("Owls", "Hens")
	c := &coach{tab: openTab(t, s.url+"/teams/OWL", phoneScreen.width, phoneScreen.height)}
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
