//go:build unix

package main

import (
	"fmt"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"leadoff/internal/base/words"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/redistest"
	"leadoff/state/store"
)

// truck is an operator's control page. Its programme monitor is the output's own address, in a frame.
type truck struct {
	*tab
	server *server
}

const programme = `$("#programme").contentDocument`

func (k truck) vmix() map[string]string {
	return decode[[]map[string]string](k.t, k.server.get("/v1/outputs/truck/vmix"))[0]
}

// awaitOnAir waits for the picture itself, the tally and vMix to agree.
func (k truck) awaitOnAir(runner, figure string) {
	k.t.Helper()
	k.await(fmt.Sprintf(`((d) => d.querySelector("#graphic").checkVisibility({visibilityProperty: true}) &&
		d.querySelector("#runner").textContent === %q && d.querySelector("#lead").textContent === %q)(%s)`, runner, figure, programme))
	k.awaitText("#tally", "On air")
	if row := k.vmix(); row["visible"] != "true" || row["name"] != runner || row["figure"] != figure {
		k.t.Errorf("with %s on air, vMix has %v", runner, row)
	}
}

func (k truck) awaitOffAir(standing string) {
	k.t.Helper()
	k.awaitText("#standing", standing)
	k.await(`!` + programme + `.querySelector("#graphic").checkVisibility({visibilityProperty: true})`)
	k.awaitText("#tally", "Off air")
}

func TestAnOutputIsTakenInAndOutOverTwoGamesAndARestart(t *testing.T) {
	t.Parallel()
	t.Run("disk", func(t *testing.T) {
		t.Parallel()
		workTwoGames(t, "--data-dir", t.TempDir())
	})
	t.Run("redis", func(t *testing.T) {
		t.Parallel()
		workTwoGames(t, "--redis", redistest.Start(t).URL())
	})
}

func workTwoGames(t *testing.T, storeFlags ...string) {
	const (
		token    = "the-scorers-own-token"
		delay    = 1500 * time.Millisecond
		longName = "Christian Encarnacion-Strand"
	)
	api := feedtest.NewServer(t)
	first := feedtest.NewScript(1).Single()
	first.Names = map[int]string{101: longName}
	api.Show(first.Document())
	s := startServer(t, append([]string{"serve", "--feed-url", api.URL, "--team", "NYY", "--poll", "50ms", "--scorer-token", token}, storeFlags...)...)
	lead := func(u store.Update) string { return words.Feet(u.Advice.Lead) }
	client := s.follow("1", "")
	single := client.AwaitSeq(2)

	k := truck{openTab(t, s.url+"/outputs?token="+token, 1280, 900), s}
	k.enter("[name=name]", "truck")
	k.enter("[name=team]", "nyy")
	k.click("#new-output button")
	k.awaitOffAir("Out.")
	k.enter("[name=delay]", "1.5")
	k.enter("[name=position]", "top-right")
	k.await(fmt.Sprintf(`$("#preview").contentDocument.querySelector("#graphic.on #lead").textContent === %q`, lead(single)))
	k.click("[data-copy=address]")
	k.awaitText("[data-copy=address]", "Copied")
	if got := k.eval(`$("#address").value`); got != s.url+"/outputs/truck" || k.vmix()["lead_ft"] != "" {
		t.Errorf("the address is %s, and while it is out vMix has %v", got, k.vmix())
	}

	k.do(chromedp.KeyEvent("i"))
	k.awaitOnAir(longName, lead(single))
	k.await(`((name) => name.scrollWidth <= name.clientWidth)(` + programme + `.querySelector("#runner"))`)

	// A slow machine can only make the throw later, so this bound cannot fail by chance.
	k.await(`(new MutationObserver(() => window.changedAt ??= Date.now()).observe(` + programme + `.querySelector("#lead"), {childList: true}), true)`)
	api.Show(first.Throw(1).Document())
	throw := client.AwaitSeq(3)
	k.awaitOnAir(longName, lead(throw))
	changedAt, _ := strconv.ParseInt(k.eval("changedAt"), 10, 64)
	if early := throw.Time.Add(delay).UnixMilli() - changedAt; early > 0 {
		t.Errorf("the throw was on air %d ms too soon", early)
	}

	api.Show(first.Pitches("B").Action("stolen_base_2b", feedtest.Move{Runner: 101, To: "2B"}).Document())
	k.awaitOnAir(longName, words.Chance(throw.StealCall.Success)[:2])
	k.do(chromedp.KeyEvent("a"))
	k.awaitOffAir("Auto.")

	api.Show(first.Document().With("F"))
	second := feedtest.NewScript(2).Outs(1).Single()
	second.Date = "2025-06-02"
	api.Show(second.Document())
	k.awaitText("#following", "2025-06-02 (2)")
	next := s.follow("2", "").AwaitSeq(3)
	k.awaitOnAir("Player 102", lead(next))

	// This is all that a button box does.
	s.request("PUT /v1/outputs/truck?token="+token, `{"air":"out"}`)
	k.awaitOffAir("Out.")
	k.click("[data-air=in]")
	k.awaitOnAir("Player 102", lead(next))

	k.expectErrors("WebSocket")
	_ = s.end(syscall.SIGKILL)
	k.awaitOffAir("No connection")
	s.start()
	k.awaitOnAir("Player 102", lead(next))
	k.await(programme + `.querySelector("#graphic").getBoundingClientRect().top < 100 && $("[name=delay]").value === "1.5"`)
	k.do(chromedp.KeyEvent("o"))
	k.awaitOffAir("Out.")

	k.click("[data-air=in]")
	k.enter("[name=game]", "404")
	k.awaitOffAir("no game with the id “404”")
	k.visit(s.url + "/outputs/trcuk/control")
	k.awaitOffAir("no output with the name “trcuk”")
}
