//go:build unix

package e2e

import (
	"testing"

	"github.com/chromedp/chromedp"

	"leadoff/internal/base/words"
	"leadoff/internal/testkit/program"
)

// countTones makes window.tones the number of sounds that the page has played.
const countTones = `((start) => (window.tones = 0, OscillatorNode.prototype.start = function () { tones++; start.call(this); }, true))(OscillatorNode.prototype.start)`

func TestAnOperatorTakesANoteAndThenTheCues(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score", "--data-dir", t.TempDir())
	s.Send("POST /v1/rosters", `{"name":"Owls","players":[
		{"name":"<b>Park","order":1,"steal_time":2.9,"running":{"sb":60,"cs":2,"reached":70}},{"name":"Lee","order":2}]}`)
	id := s.StartScoring("Owls", "Hens")
	s.Send("PUT /v1/outputs/main", `{"team":"OWL"}`)
	c := controlPage{openTab(t, s.URL+"/outputs/main/control", 1366, 768), s}

	c.awaitText("#notes", "<b>Park (OWL) stole 60 bases in 62 tries this season")
	c.doubleTap(c.placeOf("#notes button"))
	c.awaitOnAir("<b>Park", "60")
	if strip := c.vmix()["strip"]; strip != "OWL: Most in either line-up" {
		t.Errorf("vMix has the strip %q", strip)
	}
	c.do(chromedp.KeyEvent("o"))
	c.awaitOffAir("Out.")

	// Ticking the box plays one tone, to show what it sounds like.
	c.await(countTones)
	c.click("#sound")
	s.Score(id, "single")
	c.awaitText("#cues .newest", "Watch <b>Park (OWL) on first")
	c.await(`tones === 2 && $("#cues .newest").getBoundingClientRect().bottom < innerHeight`)
	c.do(chromedp.KeyEvent("c"))
	chance := words.Chance(s.Latest(id).Cues[0].Chance)
	c.awaitOnAir("<b>Park", chance[:len(chance)-1])

	// The forecast leaves the air once it has passed, and nothing takes its place unasked.
	c.click("#sound")
	s.Score(id, "caught_stealing")
	c.awaitOffAir("What you took has passed")
	c.awaitText("#cues .newest", "is caught stealing")
	c.do(chromedp.KeyEvent("c"))
	c.awaitOnAir("<b>Park", words.Points(s.Latest(id).Cues[0].Stakes))

	s.Score(id, "undo")
	c.awaitText("#cues s", "is caught stealing")
	c.awaitOffAir("What you took has passed")
	c.do(chromedp.KeyEvent("i"))
	c.awaitOnAir("<b>Park", words.Feet(s.Latest(id).Advice.Lead))
	c.await(`tones === 2`)
}
