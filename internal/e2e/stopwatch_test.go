//go:build unix

package e2e

import (
	"fmt"
	"testing"

	"leadoff/internal/roster"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/must"
)

// awaitRosterTimes waits for the time to the plate of the first player on each roster.
func (c *coach) awaitRosterTimes(owls, hens float64) {
	c.t.Helper()
	timeOf := func(label string) float64 {
		return must.Decode[roster.Roster](c.t, c.server.Get("/v1/rosters/"+label)).Players[0].Delivery
	}
	eventually.True(c.t, fmt.Sprint("the times ", owls, hens), func() bool { return timeOf("OWL") == owls && timeOf("HEN") == hens })
}

func newTablet(t *testing.T, team string, taps ...string) *coach {
	t.Helper()
	c := &coach{server: startWithRosters(t)}
	c.game = c.server.StartScoring("Owls", "Hens")
	c.server.Score(c.game, taps...)
	c.tab = openTab(t, c.server.URL+"/teams/"+team, tabletScreen.width, tabletScreen.height)
	c.awaitText("#controls", "Stopwatch")
	return c
}

func TestAReadingGoesToThePlayerOnTheStopwatch(t *testing.T) {
	t.Parallel()
	// The home team is in the field, and wants the other pitcher's time.
	c := newTablet(t, "HEN")
	c.click("#stopwatch")
	c.awaitText("#median", "Owls player 1")
	c.typeTime("1.6")
	c.awaitRosterTimes(1.6, 0)

	c.choose("timed", "pitcher")
	c.awaitText("#median", "Hens player 1")
	c.server.Score(c.game, "out", "out", "out")
	c.await(`$("#scoreboard").textContent.includes("Bot 1")`)
	c.typeTime("1.3")
	c.awaitRosterTimes(1.6, 1.3)

	c.click("#readings button")
	c.awaitText("#median", "not timed")
	c.awaitRosterTimes(1.6, 0)
}

func TestDroppingOrUndoingAReadingBringsBackTheEarlierTime(t *testing.T) {
	t.Parallel()
	c := newScorer(t, tabletScreen, `{"action":"time","role":"pitcher","seconds":1.5}`)
	c.click("#stopwatch")
	c.typeTime("1.2")
	c.awaitRosterTimes(0, 1.2)
	c.click("#readings button")
	c.awaitRosterTimes(0, 1.5)

	c.typeTime("1.3")
	c.typeTime("1.7")
	c.awaitText("#median", "1.50 s, the median of 2")
	c.click("#close")
	c.awaitSent()
	c.click("#undo")
	c.awaitText("#status", "Undone: Hens player 1: time to the plate 1.50 s.")
	c.awaitRosterTimes(0, 1.3)
	// The socket may tell of the undo before its response arrives, and until then the page keeps every reading.
	c.awaitSent()
	c.click("#stopwatch")
	c.await(`$("#readings").textContent === "1.30 ×"`)
}

func TestPickingARunnerAsksFirstIfSomeoneIsKeepingScore(t *testing.T) {
	t.Parallel()
	c := newTablet(t, "OWL", "single", "ball")
	c.click("#pick")
	c.awaitText("#modal-title", "keeping score")
	c.click("#pick-anyway")
	c.click("[data-player=away3]")
	c.awaitText("#title", "Owls player 3")

	c.click("#pick")
	c.awaitText("#modal-title", "Who is on base")
}
