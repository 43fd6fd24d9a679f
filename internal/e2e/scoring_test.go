//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/scoretest"
	"leadoff/internal/testkit/slow"
	"leadoff/state"
	"leadoff/state/store"
)

// newScorer opens the scorer's page of a new game, in which some taps have been entered by someone else.
func newScorer(t *testing.T, device screen, taps ...string) *coach {
	t.Helper()
	c := &coach{server: startWithRosters(t)}
	c.proxy = newFlakyProxy(t, c.server)
	c.game = c.server.StartScoring("Owls", "Hens")
	c.server.Score(c.game, taps...)
	c.tab = openTab(t, "about:blank", device.width, device.height)
	c.openScorersPage()
	return c
}

func startWithRosters(t *testing.T) *program.Server {
	t.Helper()
	s := program.Start(t, "score")
	for _, r := range scoretest.Rosters() {
		s.Send("POST /v1/rosters", asJSON(t, r))
	}
	return s
}

func asJSON(t *testing.T, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	must.Succeed(t, err)
	return string(text)
}

func TestARandomGameThroughThePage(t *testing.T) {
	t.Parallel()
	playThroughThePage(t, 0, 12)
}

func TestRandomGamesThroughThePage(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	for seed := uint64(1); seed <= 12; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			playThroughThePage(t, seed, 40)
		})
	}
}

func playThroughThePage(t *testing.T, seed uint64, steps int) {
	s := startWithRosters(t)
	scoretest.Play(t, scoringServer{t: t, s: s}, seed, steps, func(game string) scoretest.Enter {
		c := &coach{server: s, game: game, tab: openTab(t, s.URL+"/games/"+game+"/score", tabletScreen.width, tabletScreen.height)}
		c.expectErrors("422")
		return c.enterOnThePage
	})
}

// scoringServer is a scoretest.Server that uses the running program's routes.
type scoringServer struct {
	t *testing.T
	s *program.Server
}

func (server scoringServer) Create(setup state.Setup) string {
	return must.Decode[store.Update](server.t, server.s.Send("POST /v1/games", asJSON(server.t, setup))).Game
}

func (server scoringServer) Score(game string, tap state.Tap) bool {
	var response program.Response
	eventually.True(server.t, "the rate limit to allow a tap", func() bool {
		response = server.s.Request("POST /v1/games/"+game+"/taps", asJSON(server.t, tap))
		return response.Status != http.StatusTooManyRequests
	})
	if !slices.Contains([]int{http.StatusOK, http.StatusConflict, http.StatusUnprocessableEntity}, response.Status) {
		server.t.Fatalf("%d %s", response.Status, response.Body)
	}
	return response.Status == http.StatusOK
}

func (server scoringServer) Read(game string, after int64) []store.Entry {
	var entries []store.Entry
	for line := range strings.Lines(server.s.Get(fmt.Sprintf("/v1/games/%s/log?after=%d", game, after))) {
		entries = append(entries, store.Entry{Update: must.Decode[store.Update](server.t, line)})
	}
	return entries
}

// enterOnThePage makes a tap with the page's own keys and dialogs.
func (c *coach) enterOnThePage(tap state.Tap, plays []*store.Update) bool {
	c.t.Helper()
	seq := c.latest().Seq
	c.await(fmt.Sprintf(`$("#plays").dataset.seq === "%d"`, seq))

	switch key := fmt.Sprintf(`[data-action=%s]`, tap.Action); {
	case tap.Replaces != nil || tap.Before != nil:
		if !c.editOnThePage(tap, plays) {
			return false
		}
	case tap.Action == "name":
		c.press("[data-role=" + tap.Role + "]")
		if tap.PinchRunner {
			c.press("[data-value=pinch]")
		}
		c.press("[data-player=" + tap.Player + "]")
	case tap.Action == "lineup":
		c.press("#lineups", "#modal [data-side="+tap.Side+"]")
	case tap.Action == "picked_off_going" || tap.Action == "caught_but_safe":
		c.press(fmt.Sprintf(`.more[data-base="%d"]`, tap.Base), key)
	case tap.Base != state.Plate:
		c.press(fmt.Sprintf(`%s[data-base="%d"]`, key, tap.Base))
	default:
		c.press(key)
		c.markDiamonds(tap.Runners)
		if c.eval(`Boolean($("#enter"))`) == "true" {
			c.press("#enter")
		}
	}
	c.awaitSent()
	return c.latest().Seq > seq
}

// editOnThePage reports false if the dialog does not offer the play.
func (c *coach) editOnThePage(tap state.Tap, plays []*store.Update) bool {
	key, confirm := tap.Replaces, "#replace"
	if tap.Before != nil {
		key, confirm = tap.Before, "#insert"
	}
	place := slices.IndexFunc(plays, func(u *store.Update) bool { return u.Play.Key == *key })
	c.press(fmt.Sprintf("#plays li:nth-last-child(%d) button", place+1))
	if tap.Action == "remove" {
		c.press("#remove")
		return true
	}

	option := tap.Action
	if tap.Base != state.Plate {
		option = fmt.Sprintf("%s %d", tap.Action, tap.Base)
	}
	c.enter("#what", option)
	if c.eval(`$("#what").value`) != option {
		c.press("#close")
		return false
	}
	c.markDiamonds(tap.Runners)
	c.press(confirm)
	return true
}

func (c *coach) markDiamonds(ends state.Fates) {
	for from, key := range []string{"batter", "1", "2", "3"} {
		if end := *ends.From(state.Base(from)); end != "" {
			c.press(fmt.Sprintf("[data-from=%q] [data-fate=%q]", key, end))
		}
	}
}

func TestOnlyMarkedRunnersAreTheScorersChoice(t *testing.T) {
	t.Parallel()
	c := newScorer(t, tabletScreen, "out", "out", "walk", "walk", "walk")
	c.play("single 1=out")
	c.awaitText("#status", "No run counts")

	c.play("single", "out", "double", "walk")
	c.awaitText("#plays li:nth-child(1)", "walks")
	c.click("#plays li:nth-child(3) button")
	c.enter("#what", "single")
	c.click("#replace")
	c.awaitLine("0 0", "1 1")
	if s := c.latest().Situation; s.Bases().String() != "123" || s.Batter.Name != "Hens player 5" {
		t.Errorf("got %+v", s)
	}
}

func TestThePageSaysWhatAnEditOrAnUndoDid(t *testing.T) {
	t.Parallel()
	c := newScorer(t, phoneScreen)
	c.play("single")
	c.click(`[data-action=steal][data-base="1"]`)
	c.awaitSent()
	c.play("strikeout", "strikeout", "strikeout", "home_run")
	c.awaitText("#plays li:nth-child(1)", "home run")

	c.click("#plays li:nth-child(2) button")
	c.enter("#what", "error")
	c.click("#replace")
	c.awaitText("#status", "Top 1 lacks 1 out.")
	c.awaitLine("0 0", "1 1")

	c.awaitText("#plays li:nth-child(2)", "lacks 1 out")
	c.awaitSent()
	c.click("#plays li:last-child button")
	c.click("#remove")
	c.awaitText("#status", "1 play is set aside.")
	c.awaitText("#plays li:last-child", "Owls player 1 steals second")

	// The coach's reading comes last, and stays.
	c.server.Score(c.game, `{"action":"time","role":"pitcher","seconds":1.5,"scorer":"coach"}`)
	c.click("#undo")
	c.awaitText("#status", "Undone: Removed “Owls player 1 hits a single.”")
	if u := c.latest(); u.Situation.Pitcher.Time != 1.5 {
		t.Errorf("got %+v", u.Situation)
	}
}

func TestUndoWhileOfflineTakesBackOnlyTheLastTap(t *testing.T) {
	t.Parallel()
	c := newScorer(t, phoneScreen)
	c.expectErrors("WebSocket", "Failed to load resource: net::", "422")
	c.play("ball")
	c.proxy.down.Store(true)
	// The balk will be refused, so an undo that followed it would take back the ball.
	c.tap("balk")
	c.tap("strike")
	c.awaitText("#status", "2 taps waiting")
	c.click("#undo")
	c.awaitText("#status", "Undone: strike.")
	c.click("#undo")
	c.awaitText("#status", "balk, undo")

	c.proxy.down.Store(false)
	c.awaitSent()
	if u := c.latest(); u.Seq != 2 {
		t.Errorf("the game is at update %d, %+v", u.Seq, u.Situation)
	}
}

func TestTwoTabsKeepAllTheirTapsWhileOffline(t *testing.T) {
	t.Parallel()
	first := newScorer(t, tabletScreen)
	second := &coach{server: first.server, proxy: first.proxy, game: first.game, tab: first.openSibling()}
	second.openScorersPage()
	for _, c := range []*coach{first, second} {
		c.expectErrors("WebSocket", "Failed to load resource: net::")
	}
	first.proxy.down.Store(true)
	first.tap("ball")
	second.tap("strike")
	first.tap("ball")
	second.awaitText("#status", "3 taps waiting")
	first.visit("about:blank")

	first.proxy.down.Store(false)
	second.awaitSent()
	if u := first.latest(); u.Seq != 4 || u.Situation.Balls != 2 || u.Situation.Strikes != 1 {
		t.Errorf("the game is at update %d, %+v", u.Seq, u.Situation)
	}
}

func TestTapsThatAnEarlierReleaseLeftWaitingAreSent(t *testing.T) {
	t.Parallel()
	c := newScorer(t, tabletScreen)
	c.eval(fmt.Sprintf(`localStorage.setItem("taps score %s", '{"seq":1,"taps":[{"action":"home_run","id":"a"},{"action":"home_run","id":"b"}]}')`, c.game))
	c.visit(c.proxy.url + "/games/" + c.game + "/score")
	c.awaitLine("2 2", "0")
}

func TestADoubleTapOnEnterEntersOnePlay(t *testing.T) {
	t.Parallel()
	c := newScorer(t, phoneScreen, "single")
	c.click("[data-action=double]")
	c.await(`$("#enter")`)
	spot := c.placeOf("#undo")
	if under := c.eval(fmt.Sprintf(`document.elementFromPoint(%v, %v).id`, spot.X, spot.Y)); under != "enter" {
		t.Fatalf("Enter no longer covers Undo, so this test shows nothing; there is %q", under)
	}
	c.doubleTap(spot)
	c.awaitText("#plays li:nth-child(1)", "double")
	c.awaitSent()
	if u := c.latest(); u.Seq != 3 {
		t.Errorf("the game is at update %d, after %q", u.Seq, u.Scorekeeping.Action.Text)
	}
}

func TestADialogThatIsOvertakenAsksAndFitsAPhone(t *testing.T) {
	t.Parallel()
	c := newScorer(t, phoneScreen)
	c.expectErrors("409")
	c.click("[data-role=batter]")
	c.await(`$("[data-player=away9]")`)
	c.server.Score(c.game, "out")
	c.await(`$("#name-batter").textContent === "Owls player 2"`)
	c.click("[data-player=away9]")

	c.awaitText("#status", "other taps meanwhile")
	c.await(`$("#status p").scrollHeight <= $("#status p").clientHeight && $("#status p").clientWidth > 300`)
	// A long name is cut in its middle.
	c.server.Score(c.game, `{"action":"name","role":"batter","name":"Springfield Central High School batter 7","amateur":true}`)
	c.awaitText("#name-batter", "batter 7")
	c.await(`$("#name-batter .clip").scrollWidth > $("#name-batter .clip").clientWidth &&
		$("#name-batter .clip + span").getBoundingClientRect().right <= $("[data-role=batter]").getBoundingClientRect().right`)
}
