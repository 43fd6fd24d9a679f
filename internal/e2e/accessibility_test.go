//go:build unix

package e2e

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/slow"
)

// axeSource returns axe's script. If it is not installed, it skips the test, or fails it when CI=true.
func axeSource(t *testing.T) string {
	t.Helper()
	source, err := os.ReadFile("../../node_modules/axe-core/axe.min.js")
	if err != nil && os.Getenv("CI") != "true" {
		t.Skip("axe is not installed; make test installs it")
	}
	must.Succeed(t, err)
	return string(source)
}

// violations runs all of axe's default rules on the page as it stands.
func (b *tab) violations(axe, theme string) string {
	b.t.Helper()
	if b.eval("typeof axe") == "undefined" {
		_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](axe+"; true"))
		must.Succeed(b.t, err)
	}
	run := fmt.Sprintf(`(document.documentElement.dataset.theme = %q, axe.run({resultTypes: ["violations"], preload: false})).then(({ violations }) =>
		violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => id + " at " + target)).join("\n"))`, theme)
	found, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](run, chromedp.EvalAwaitPromise))
	must.Succeed(b.t, err)
	return found
}

// view is one way to look at a page.
type view struct {
	screen
	theme string
}

var views = []view{{phoneScreen, "light"}, {phoneScreen, "dark"}, {tabletScreen, "light"}, {tabletScreen, "dark"}}

func TestAxeFindsNothingOnAnyPage(t *testing.T) {
	t.Parallel()
	// Each page gets one view, and they take turns.
	checkEveryPageWithAxe(t, func(page int) []view { return []view{views[page%len(views)]} })
}

func TestAxeFindsNothingInAnyThemeOrSize(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	checkEveryPageWithAxe(t, func(int) []view { return views })
}

// checkEveryPageWithAxe checks each page and each dialog, in the views that are given for its number.
func checkEveryPageWithAxe(t *testing.T, viewsOf func(page int) []view) {
	axe := axeSource(t)
	s := program.Start(t, "demo", "--speed", "0.001")
	s.Send("POST /v1/rosters", `{"name":"Owls","players":[{"name":"Smith","order":1,"steal_time":3.1,"running":{"sb":9}},{"name":"Park","order":2}]}`)
	s.Send("POST /v1/rosters", `{"name":"Wrens","players":[]}`)
	s.Send("POST /v1/rosters", `{"name":"Jays","players":[{"name":"Lee","order":1}]}`)
	id := s.StartScoring("Owls", "Hens")
	s.Score(id, "single", `{"action":"steal","base":1}`, "home_run", "single", "throw", "undo", `{"action":"time","role":"pitcher","seconds":1.7}`)
	s.StartScoring("Larks", "Crows")
	s.Send("PUT /v1/outputs/main", `{"team":"OWL","air":"in"}`)
	game := "/games/" + id

	b := openTab(t, "about:blank", tabletScreen.width, tabletScreen.height)
	b.expectErrors("404", "400", "WebSocket", "net::ERR_CONNECTION")
	inspected := 0
	inspect := func(what string) {
		for _, v := range viewsOf(inspected) {
			b.do(chromedp.EmulateViewport(v.width, v.height))
			if found := b.violations(axe, v.theme); found != "" {
				t.Errorf("%s, on a %s %s:\n%s", what, v.theme, v.name, found)
			}
		}
		inspected++
		// A page may leave out its ready element on a phone.
		b.do(chromedp.EmulateViewport(tabletScreen.width, tabletScreen.height))
	}
	for _, page := range []struct {
		address string
		// ready selects an element that appears once the page is drawn.
		ready string
		// dialogs has a selector for each button that opens a dialog, with spaces between.
		dialogs string
	}{
		{"/", ".game", ""},
		{"/rosters", "#players tr", ".edit"},
		{"/teams/WRE", "#start:not([hidden])", ""},
		{"/teams/LAR", "#coming td", ""},
		{"/teams/HEN", "#ladder li", ""},
		{"/teams/OWL", "#best-counts", "#pick #stopwatch #situation #units"},
		{"/teams/OWL/strategy", "#runners .setting", ""},
		{"/teams/OWL/plan", "#wristbands", ""},
		{"/teams/JAY", "#plan .signs", ""},
		{"/backup", "#choose-file", ""},
		{"/what-if", "#sign .call", ""},
		{game + "/overlay", "#graphic.on", ""},
		{game + "/overlay/setup", "#caption", ""},
		{game + "/report", "#attempts", ""},
		{"/report", "#games", ""},
		{"/players?role=catcher", "th button", ""},
		{"/outputs", "#outputs tr", ""},
		{"/outputs/main/control", ".control:has(.on-air):has(#cues li) #notes li", ""},
		{"/games/none", "h1", ""},
		{"/report?from=2025-06-02&to=2025-06-01", "#notice", ""},
		{game + "/score", "#plays button", "[data-action=double_play] #plays>li:nth-child(2)>button #lineups [data-role=first] .more"},
	} {
		b.visit(s.URL + page.address)
		b.await(fmt.Sprintf("$(%q) && document.getAnimations().length === 0", page.ready))
		inspect(page.address)
		for opener := range strings.FieldsSeq(page.dialogs) {
			b.click(opener)
			b.await(`$("#modal")`)
			inspect(page.address + " after " + opener)
			b.click("#close")
		}
	}

	b.visit(s.URL + game)
	b.click("#details")
	b.await(`$("#basepath .risk")`)
	inspect("a tablet's details")
	b.click("#lineup")
	inspect("a tablet's lineup")
	b.click("#close")
	s.Kill()
	b.awaitText("#stale", "Not live")
	b.click(`[data-choice=outs] [data-value="1"]`)
	b.awaitText("#status", "1 tap waiting")
	inspect("a tablet with no server")

	b.eval(`$("main").append(document.createElement("button"))`)
	if found := b.violations(axe, "light"); !strings.Contains(found, "button-name") {
		t.Errorf("axe passed a button with no name: %q", found)
	}
}
