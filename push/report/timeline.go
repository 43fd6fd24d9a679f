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
	plotLeft, plotRight = 56.0, 992.0
	leadTop, leadBottom = 30.0, 200.0
	markLane            = 222.0
	winTop, winBottom   = 252.0, 322.0
)

type timeline struct {
	Innings []inningBand
	Ticks   []tick
	// Leads and Wins are SVG paths.
	Leads, Wins string
	Marks       []mark
}

type inningBand struct {
	Number          int
	Left, HalfWidth float64
}

// Middle is where the bottom half begins.
func (b inningBand) Middle() float64 { return b.Left + b.HalfWidth }

type tick struct {
	At    float64
	Label string
}

type mark struct {
	X, Y         float64
	Shape, Title string
}

func (r *Report) timeline() timeline {
	innings, low, high := r.last.Info.Rules.Innings, 8.0, 14.0
	for _, u := range r.plays {
		innings = max(innings, u.Play.Inning)
		if u.Advice != nil {
			low, high = min(low, 2*math.Floor(u.Advice.Lead/2)), max(high, 2*math.Ceil(u.Advice.Lead/2))
		}
	}
	var t timeline
	halfWidth := (plotRight - plotLeft) / float64(2*innings)
	for i := range innings {
		t.Innings = append(t.Innings, inningBand{i + 1, plotLeft + float64(2*i)*halfWidth, halfWidth})
	}
	height := func(lead float64) float64 { return leadBottom - (lead-low)/(high-low)*(leadBottom-leadTop-10) }
	for lead := low; lead <= high; lead += 2 {
		t.Ticks = append(t.Ticks, tick{height(lead), fmt.Sprintf("%.0f ft", lead)})
	}

	var leads, wins strings.Builder
	for plays := r.plays; len(plays) > 0; {
		first := plays[0].Play
		n := slices.IndexFunc(plays, func(u *store.Update) bool { return u.Play.Inning != first.Inning || u.Play.Half != first.Half })
		if n < 0 {
			n = len(plays)
		}
		left, step := plotLeft+float64(2*(first.Inning-1))*halfWidth, halfWidth/float64(n)
		if first.Half == state.Bottom {
			left += halfWidth
		}
		for i, u := range plays[:n] {
			x := left + float64(i)*step
			if u.Advice != nil {
				joined := i > 0 && plays[i-1].Advice != nil && plays[i-1].Situation.First.Is(u.Situation.First)
				fmt.Fprintf(&leads, "%s%.1f %.1fh%.1f", map[bool]string{true: "L", false: "M"}[joined], x, height(u.Advice.Lead), step)
			}
			if u.HomeWinChance != nil {
				fmt.Fprintf(&wins, " %.1f,%.1f", x, winBottom-*u.HomeWinChance*(winBottom-winTop))
			}
			t.Marks = append(t.Marks, marksOf(u.Play, x)...)
		}
		plays = plays[n:]
	}
	t.Leads, t.Wins = leads.String(), wins.String()
	return t
}

var shapes = map[state.EventKind]string{
	state.Steal: "steal", state.CaughtStealing: "out", state.PickedOff: "out", state.Balk: "balk", state.ForcedBalk: "balk",
}

func marksOf(play *store.PlayRecord, x float64) []mark {
	var marks []mark
	if play.Kind.Disengages() {
		marks = append(marks, mark{x, markLane - 8, "throw", play.Text})
	}
	for _, e := range play.Events {
		marks = append(marks, mark{x, markLane + 8, shapes[e.Kind], e.Sentence()})
	}
	return marks
}
