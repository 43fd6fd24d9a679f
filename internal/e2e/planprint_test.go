//go:build unix

package e2e

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/slow"
)

// paper is in inches.
type paper struct {
	name          string
	width, height float64
}

var papers = []paper{{"Letter", 8.5, 11}, {"A4", 8.27, 11.69}}

func (b *tab) printTo(p paper) []byte {
	b.t.Helper()
	result, err := chromedp.Call(b.ctx, page.PrintToPDF, page.PrintToPDFParams{PaperWidth: p.width, PaperHeight: p.height})
	must.Succeed(b.t, err)
	return result.Data
}

var (
	pdfPage   = regexp.MustCompile(`/Type /Page\n`)
	pdfStream = regexp.MustCompile(`(?s)stream\n(.*?)\nendstream`)
	pdfScale  = regexp.MustCompile(`(?m)^([\d.]+) 0 0 -?[\d.]+ \S+ \S+ cm$`)
)

// scaleOf returns the size of a PDF's first page of content, where 1 is true size. Chromium shrinks
// every page if anything is too wide.
func scaleOf(t *testing.T, pdf []byte) float64 {
	t.Helper()
	const pointsPerPixel = 72.0 / 96
	for _, stream := range pdfStream.FindAllSubmatch(pdf, -1) {
		reader, err := zlib.NewReader(bytes.NewReader(stream[1]))
		must.Succeed(t, err)
		content, err := io.ReadAll(reader)
		must.Succeed(t, err)
		// One transform goes from points to the printer's dots, and the next from those to CSS pixels.
		if scales := pdfScale.FindAllSubmatch(content, 2); len(scales) == 2 {
			toDots, dotsErr := strconv.ParseFloat(string(scales[0][1]), 64)
			toPixels, pixelsErr := strconv.ParseFloat(string(scales[1][1]), 64)
			must.Succeed(t, errors.Join(dotsErr, pixelsErr))
			return toDots * toPixels / pointsPerPixel
		}
	}
	t.Fatal("the PDF has no page of content")
	return 0
}

// findMisprints lists whatever is the wrong size, sticks out of its place, or could be split between pages.
const findMisprints = `(() => {
	const found = new Set(), all = (within, selector) => [...within.querySelectorAll(selector)], inch = 96, pageHeight = 259 / 25.4 * inch;
	const box = (element) => element.getBoundingClientRect();
	const boxesOfText = (element) => { const range = new Range(); range.selectNode(element); return [...range.getClientRects()]; };
	for (const [selector, width, height] of [[".pocket", 3, 5], [".wristband", 3.5, 2.25]]) for (const piece of all(document, selector)) {
		if (Math.abs(box(piece).width - width * inch) > 0.1 || Math.abs(box(piece).height - height * inch) > 0.1) found.add(selector + " is the wrong size");
		if (piece.scrollHeight > piece.clientHeight) found.add(piece.className + " is too full");
	}
	for (const block of all(document, ".scouting, .whole, .cutout")) {
		if (getComputedStyle(block).breakInside !== "avoid" || box(block).height > pageHeight - inch) found.add(block.className + " could be split");
	}
	for (const place of all(document, ".sheet, .cutout, .facts, li, th, td")) {
		const room = box(place), texts = document.createTreeWalker(place, NodeFilter.SHOW_TEXT);
		while (texts.nextNode()) {
			if (texts.currentNode.parentElement.matches(".unseen")) continue;
			const sticksOut = (text) => text.width > 0 && (text.left < room.left - 1 || text.right > room.right + 1 || text.bottom > room.bottom + 2);
			if (boxesOfText(texts.currentNode).some(sticksOut)) found.add(texts.currentNode.data + " sticks out of " + place.tagName + "." + place.className);
		}
	}
	return [...found].slice(0, 10).join("\n");
})()`

// fullRosters has 26 players a side with long names, of whom some pitch. All of them may run.
func fullRosters(level string, pitchers int) []row {
	var rows []row
	for _, team := range []string{"Owls of the Northern Valley Regional Preparatory High School", "Hens " + strings.Repeat("W", 55)} {
		for i := range 26 {
			player := row{"team": team, "label": strings.ToUpper(team[:3]), "level": level, "number": fmt.Sprint(9974 + i), "name": longestName(i), "throws": "RRL"[i%3:][:1]}
			player["steal_time"] = fmt.Sprintf("%.2f", 3+0.03*float64(i))
			player["batting_sb"], player["batting_cs"] = "100", "20"
			if i < pitchers {
				player["delivery_time"], player["slide_step_time"], player["slide_step_share"] = "1.75", "1.45", "25%"
				player["pitching_sb"], player["pitching_cs"], player["move_grade"] = "100", "20", "average"
				player["note"] = strings.Repeat("W", 140)
			}
			if i >= 24 {
				player["pop_time"] = "2.3"
			}
			rows = append(rows, player)
		}
	}
	return rows
}

// longestName is as long as a roster allows, or as a major leaguer's has been.
func longestName(player int) string {
	letter := string(rune('a' + player))
	return []string{strings.Repeat("W", 59), "Christian Encarnacion-Stran", "Maximiliano Bartholomew Wolfeschlegelsteinhausenbergerdorff", strings.Repeat("n", 59)}[player%4] + letter
}

// owlsIn returns the flags for the Owls' plan, from some rosters.
func owlsIn(t *testing.T, rosters []row, more ...string) []string {
	t.Helper()
	return append([]string{"--rosters", must.TempFile(t, "teams.csv", tableOf(t, rosters)), "--team", "OWL"}, more...)
}

func checkPrinting(t *testing.T, flags []string) *tab {
	t.Helper()
	b := openPlan(t, flags...)
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	must.Succeed(t, err)
	b.await(`document.fonts.status === "loaded"`)
	if found := b.eval(findMisprints); found != "" {
		t.Error(found)
	}

	b.eval(`document.querySelectorAll(".sheet:not(#first-page)").forEach((sheet) => (sheet.hidden = true))`)
	for _, p := range papers {
		if pages := len(pdfPage.FindAll(b.printTo(p), -1)); pages != 1 {
			t.Errorf("on %s, the first page takes %d", p.name, pages)
		}
	}
	b.eval(`document.querySelectorAll(".sheet").forEach((sheet) => (sheet.hidden = false))`)
	if scale := scaleOf(t, b.printTo(papers[1])); math.Abs(scale-1) > 0.001 {
		t.Errorf("on A4, the plan is printed at %.3f of its size", scale)
	}
	return b
}

func TestAFullPlanPrintsAtItsTrueSizeWithNothingCutOff(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	// Each number of pitchers is the most that one of the layouts takes.
	for _, pitchers := range []int{3, 7, 15, 26} {
		for _, level := range []string{"mlb", "high-school"} {
			t.Run(fmt.Sprint(pitchers, " pitchers in ", level), func(t *testing.T) {
				checkPrinting(t, owlsIn(t, fullRosters(level, pitchers), "--against", "HEN"))
			})
		}
	}
	t.Run("a short bench", func(t *testing.T) {
		// Sixteen runners are the most that a pocket card has in its larger type.
		checkPrinting(t, owlsIn(t, fullRosters("mlb", 15)[26-16:], "--against", "HEN"))
	})
	t.Run("a major-league game", func(t *testing.T) { checkPrinting(t, []string{corpus.Game(t, "778446")}) })
}

func TestAPlanAgainstAnUnseenTeamPrintsAndTheChecksCanFail(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	b := checkPrinting(t, owlsIn(t, fullRosters("high-school", 0)))

	b.eval(`$(".wristband h3").append("W".repeat(120))`)
	if found := b.eval(findMisprints); !strings.Contains(found, "sticks out") {
		t.Errorf("a name that is too long was not found: %q", found)
	}
	if scale := scaleOf(t, b.printTo(papers[0])); scale > 0.99 {
		t.Errorf("a plan that is too wide was printed at %.3f of its size", scale)
	}
}
