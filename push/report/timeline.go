package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"leadoff/state"
	"leadoff/state/store"
)

// The timeline's geometry, in SVG units. Each half-inning is as wide as the next.
const (
	plotLeft  = 56.0
	plotRight = 992.0

	leadTop    = 40.0
	leadBottom = 200.0
	throwLane  = 214.0
	eventLane  = 230.0
	winTop     = 252.0
	winBottom  = 322.0
)

// The axis of leads, in feet. It grows by whole steps for a lead outside the usual span.
const (
	usualShortestLead = 8.0
	usualLongestLead  = 14.0
	leadStep          = 2.0
)

type timeline struct {
	Innings []inningBand
	Ticks   []tick
	// Leads is an SVG path, and Wins the points of a polyline.
	Leads string
	Wins  string
	Marks []mark
}

type inningBand struct {
	Number    int
	Left      float64
	HalfWidth float64
}

// Middle returns where the bottom half begins.
func (b inningBand) Middle() float64 {
	return b.Left + b.HalfWidth
}

type tick struct {
	At    float64
	Label string
}

type mark struct {
	X, Y  float64
	Shape string
	Title string
}

// leadAxis runs from the shortest lead at the bottom to the longest at the top.
type leadAxis struct {
	shortest, longest float64
}

func newLeadAxis(plays []*store.Update) leadAxis {
	axis := leadAxis{shortest: usualShortestLead, longest: usualLongestLead}
	for _, u := range plays {
		if u.Advice == nil {
			continue
		}
		steps := u.Advice.Lead / leadStep
		axis.shortest = min(axis.shortest, leadStep*math.Floor(steps))
		axis.longest = max(axis.longest, leadStep*math.Ceil(steps))
	}
	return axis
}

func (a leadAxis) y(lead float64) float64 {
	share := (lead - a.shortest) / (a.longest - a.shortest)
	return leadBottom - share*(leadBottom-leadTop)
}

func (a leadAxis) ticks() []tick {
	var ticks []tick
	for lead := a.shortest; lead <= a.longest; lead += leadStep {
		ticks = append(ticks, tick{At: a.y(lead), Label: fmt.Sprintf("%.0f ft", lead)})
	}
	return ticks
}

func (r *Report) timeline() timeline {
	innings := r.last.Info.Rules.Innings
	for _, u := range r.plays {
		innings = max(innings, u.Play.Inning)
	}
	halfWidth := (plotRight - plotLeft) / float64(2*innings)
	band := func(inning int) inningBand {
		left := plotLeft + float64(2*(inning-1))*halfWidth
		return inningBand{Number: inning, Left: left, HalfWidth: halfWidth}
	}

	axis := newLeadAxis(r.plays)
	t := timeline{Ticks: axis.ticks()}
	for inning := 1; inning <= innings; inning++ {
		t.Innings = append(t.Innings, band(inning))
	}
	for _, plays := range halfInnings(r.plays) {
		t.drawHalf(plays, band(plays[0].Play.Inning), axis)
	}
	return t
}

// halfInnings splits plays, which are in the game's order, where the sides change.
func halfInnings(plays []*store.Update) [][]*store.Update {
	var halves [][]*store.Update
	for len(plays) > 0 {
		first := plays[0].Play
		length := slices.IndexFunc(plays, func(u *store.Update) bool {
			return u.Play.Inning != first.Inning || u.Play.Half != first.Half
		})
		if length < 0 {
			length = len(plays)
		}
		halves = append(halves, plays[:length])
		plays = plays[length:]
	}
	return halves
}

// drawHalf spreads one half-inning's plays evenly over its half of the band.
func (t *timeline) drawHalf(plays []*store.Update, band inningBand, axis leadAxis) {
	left := band.Left
	if plays[0].Play.Half == state.Bottom {
		left = band.Middle()
	}
	step := band.HalfWidth / float64(len(plays))

	var leads, wins strings.Builder
	for i, u := range plays {
		x := left + float64(i)*step
		if u.Advice != nil {
			// One runner's leads are one line. "M" starts a new line for another runner.
			command := "M"
			if i > 0 && advisesSameRunner(plays[i-1], u) {
				command = "L"
			}
			fmt.Fprintf(&leads, "%s%.1f %.1fh%.1f", command, x, axis.y(u.Advice.Lead), step)
		}
		if chance := u.HomeWinChance; chance != nil {
			fmt.Fprintf(&wins, " %.1f,%.1f", x, winBottom-*chance*(winBottom-winTop))
		}
		t.Marks = append(t.Marks, marksOf(u.Play, x)...)
	}
	t.Leads += leads.String()
	t.Wins += wins.String()
}

func advisesSameRunner(earlier, later *store.Update) bool {
	return earlier.Advice != nil && earlier.Situation.First.Is(later.Situation.First)
}

// shapes names the symbols that report.html defines.
var shapes = map[state.EventKind]string{
	state.Steal:          "steal",
	state.CaughtStealing: "out",
	state.PickedOff:      "out",
	state.Balk:           "balk",
	state.ForcedBalk:     "balk",
}

func marksOf(play *store.PlayRecord, x float64) []mark {
	var marks []mark
	if play.Kind.Disengages() {
		marks = append(marks, mark{X: x, Y: throwLane, Shape: "throw", Title: play.Text})
	}
	for _, event := range play.Events {
		marks = append(marks, mark{X: x, Y: eventLane, Shape: shapes[event.Kind], Title: event.Sentence()})
	}
	return marks
}
