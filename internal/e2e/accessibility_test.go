//go:build unix

package main

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"
)

// axeSource skips the test if axe has not been installed, or fails it when CI=true.
func axeSource(t *testing.T) string {
	t.Helper()
	source, err := os.ReadFile("../../node_modules/axe-core/axe.min.js")
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip("axe is not installed; make test installs it")
	}
	check(t, err)
	return string(source)
}

// violations runs all of axe's default rules on the page as it stands.
func (b *tab) violations(axe, theme string) string {
	b.t.Helper()
	if b.eval("typeof axe") == "undefined" {
		_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](axe+"; true"))
		check(b.t, err)
	}
	run := fmt.Sprintf(`(document.documentElement.dataset.theme = %q, axe.run({resultTypes: ["violations"], preload: false})).then(({ violations }) =>
		violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => id + " at " + target)).join("\n"))`, theme)
	found, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](run, chromedp.EvalAwaitPromise))
	check(b.t, err)
	return found
}

func TestAxeFindsNothingOnAnyPage(t *testing.T) {
	t.Parallel()
	axe := axeSource(t)
	s := startServer(t, "demo", "--speed", "0.001")
	s.request("POST /v1/rosters", `{"name":"Owls","players":[{"name":"Smith","order":1,"steal_time":3.1},{"name":"Park","order":2}]}`)
	s.request("POST /v1/rosters", `{"name":"Wrens","players":[]}`)
	id := s.startScoring("Owls", "Hens")
	s.score(id, "single", `{"action":"steal","base":1}`, "home_run", "single", "throw", "undo", `{"action":"time","role":"pitcher","seconds":1.7}`)
	s.startScoring("Larks", "Crows")
	s.request("PUT /v1/outputs/truck", `{"team":"OWL","air":"in"}`)
	game := "/games/" + id

	b := openTab(t, "about:blank", tabletScreen.width, tabletScreen.height)
	b.expectErrors("404", "WebSocket", "net::ERR_CONNECTION")
	inspect := func(what string) {
		for _, device := range []screen{phoneScreen, tabletScreen} {
			b.do(chromedp.EmulateViewport(device.width, device.height))
			for _, theme := range []string{"light", "dark"} {
				if found := b.violations(axe, theme); found != "" {
					t.Errorf("%s, on a %s %s:\n%s", what, theme, device.name, found)
				}
			}
		}
	}
	for _, page := range []struct {
		address string
		// ready is there once the page has drawn itself, and each of the sheets opens one.
		ready  string
		sheets string
	}{
		{"/", ".game", ""},
		{"/rosters", "#players tr", ".edit"},
		{"/teams/WRE", "#start:not([hidden])", ""},
		{"/teams/LAR", "#coming td", ""},
		{"/teams/HEN", "#basepath .risk", ""},
		{"/teams/OWL", "#basepath .risk", "#pick #stopwatch #situation #units"},
		{game + "/overlay", "#graphic.on", ""},
		{game + "/overlay/setup", "#caption", ""},
		{game + "/report", "#attempts", ""},
		{"/report", "#games", ""},
		{"/outputs", "#outputs tr", ""},
		{"/outputs/truck/control", ".on-air", ""},
		{"/games/none", "h1", ""},
		{game + "/score", "#plays button", "[data-action=double_play] #plays>li:nth-child(2)>button #lineups"},
	} {
		b.visit(s.url + page.address)
		b.await(fmt.Sprintf("$(%q) && document.getAnimations().length === 0", page.ready))
		inspect(page.address)
		for opener := range strings.FieldsSeq(page.sheets) {
			b.click(opener)
			b.await(`$("#modal")`)
			inspect(page.address + " after " + opener)
			b.click("#close")
		}
	}

	b.visit(s.url + game)
	b.await(`$("#basepath .risk")`)
	_ = s.end(syscall.SIGKILL)
	b.awaitText("#stale", "Not live")
	b.click(`[data-choice=outs] [data-value="1"]`)
	b.awaitText("#status", "1 tap waiting")
	inspect("a tablet with no server")

	b.eval(`$("main").append(document.createElement("button"))`)
	if found := b.violations(axe, "light"); !strings.Contains(found, "button-name") {
		t.Errorf("axe passed a button with no name: %q", found)
	}
}
