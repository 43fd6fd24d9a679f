//go:build unix

package e2e

import (
	"testing"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/redistest"
)

// countTraffic records a page's requests and websockets, and runs its intervals 20 times as fast.
const countTraffic = `
	window.requests = [];
	window.sockets = 0;
	const realFetch = fetch, realSetInterval = setInterval;
	window.fetch = (url, options) => (requests.push(url), realFetch(url, options));
	window.setInterval = (action, ms) => realSetInterval(action, ms / 20);
	window.WebSocket = class extends WebSocket { constructor(url) { super(url); sockets++; } };`

func TestATeamsTabletUsesOneSocketAndDoesNotPollBetweenGames(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score")
	s.Send("POST /v1/rosters", `{"name":"Owls","players":[{"name":"Smith","order":1}]}`)
	b := openTab(t, "about:blank", tabletScreen.width, tabletScreen.height)
	_, err := chromedp.Call(b.ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: countTraffic})
	must.Succeed(t, err)
	b.visit(s.URL + "/teams/OWL")
	checkNoRequests := func(when string) {
		t.Helper()
		b.awaitText("#start", "Opponent")
		b.eval("requests.length = 0")
		time.Sleep(1500 * time.Millisecond)
		if got := b.eval("JSON.stringify(requests)"); got != "[]" {
			t.Errorf("%s, the tablet requested %s", when, got)
		}
	}
	checkNoRequests("with no game")

	game := s.StartScoring("Owls", "Hens")
	s.Score(game, "single")
	b.awaitText("#title", "Lead for Smith")
	s.Score(game, "end")
	b.awaitText("#lead", "Game over")
	checkNoRequests("after the game")

	b.click("#start button")
	b.awaitText(".players", "Smith")
	if got := b.eval("sockets"); got != "1" {
		t.Errorf("the tablet opened %s sockets, want 1", got)
	}
}

func TestATeamsTabletMovesToAGameThatBeganDuringAnOutage(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score")
	first := s.StartScoring("Owls", "Hens")
	s.Score(first, "single")
	proxy := newFlakyProxy(t, s)
	b := openTab(t, proxy.url+"/teams/OWL", tabletScreen.width, tabletScreen.height)
	b.expectErrors("WebSocket", "Failed to load resource: net::")
	b.awaitText("#title", "Lead for Owls")

	proxy.down.Store(true)
	s.Score(first, "end")
	b.awaitText("#stale", "Not live")
	s.Score(s.StartScoring("Larks", "Owls"), "single")
	proxy.down.Store(false)
	b.awaitText("#steal-title", "Chance that Larks")
	b.await(`$("#stale").hidden && !$(".call")`)
}

func TestATeamsTabletIsNotLiveWhileRedisIsUnreachable(t *testing.T) {
	t.Parallel()
	redis := redistest.Start(t)
	s := program.Start(t, "score", "--redis", redis.URL())
	s.Score(s.StartScoring("Owls", "Hens"), "single")
	b := openTab(t, s.URL+"/teams/OWL", tabletScreen.width, tabletScreen.height)
	b.expectErrors("Failed to load resource")
	b.awaitText("#title", "Lead for Owls")

	redis.Hang()
	b.awaitText("#stale", "Not live. The server cannot use its store.")
	b.visit(s.URL + "/teams/HEN")
	b.awaitText("#stale", "Not live. The server cannot use its store.")
	redis.Resume()
	b.awaitText("#title", "Throw over beyond")
	b.await(`$("#stale").hidden`)
}
