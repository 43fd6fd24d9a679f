package report

import (
	"fmt"
	"math"
	"strings"
	"time"

	"leadoff/internal/base/words"
)

// A trend plot's geometry, in SVG units.
const (
	trendLeft   = 52.0
	trendRight  = 470.0
	trendTop    = 10.0
	trendBottom = 210.0
)

const (
	// trendSteps is about how many steps between ticks cover a plot's height.
	trendSteps = 4
	// maxDots is as many days as can be told apart on a line.
	maxDots = 62
)

// trendPlot has two running sums over the days.
type trendPlot struct {
	Title string
	Ticks []tick
	Dates []tick
	Zero  float64
	// Added and Expected are the points of polylines.
	Added    string
	Expected string
	Dots     []dot
}

// dot marks the end of a day, and links to its last game.
type dot struct {
	X, Y  float64
	Game  string
	Title string
}

// day has the sums of all games up to its end.
type day struct {
	date     time.Time
	lastGame string
	sums     worth
}

// measure selects the runs or the wins from a worth.
type measure func(worth) (added, expected float64)

func trendPlots(games []gameSummary) []trendPlot {
	days := daysOf(games)
	if len(days) == 0 {
		return nil
	}
	return []trendPlot{
		newTrendPlot("Runs", days, func(w worth) (float64, float64) { return w.RunsAdded, w.RunsExpected }),
		newTrendPlot("Wins", days, func(w worth) (float64, float64) { return w.WinsAdded, w.WinsExpected }),
	}
}

// daysOf returns the running sums at the end of each day. A game with no date is counted on
// the next day that has one.
func daysOf(games []gameSummary) []day {
	var days []day
	var sums worth
	for _, game := range games {
		sums.add(game.Runners.worth)
		date, err := time.Parse(time.DateOnly, game.Info.Date)
		if err != nil {
			continue
		}
		if len(days) > 0 && days[len(days)-1].date.Equal(date) {
			days = days[:len(days)-1]
		}
		days = append(days, day{date: date, lastGame: game.Game, sums: sums})
	}
	return days
}

func newTrendPlot(title string, days []day, of measure) trendPlot {
	height := newSumAxis(days, of)
	// The lines begin at zero on the day before the first.
	width := dateAxis{first: days[0].date.AddDate(0, 0, -1), last: days[len(days)-1].date}
	plot := trendPlot{Title: title, Ticks: height.ticks(), Dates: width.ticks(), Zero: height.y(0)}

	var addedLine, expectedLine strings.Builder
	draw := func(x, added, expected float64) {
		fmt.Fprintf(&addedLine, "%.1f,%.1f ", x, height.y(added))
		fmt.Fprintf(&expectedLine, "%.1f,%.1f ", x, height.y(expected))
	}
	draw(trendLeft, 0, 0)
	for _, d := range days {
		added, expected := of(d.sums)
		x := width.x(d.date)
		draw(x, added, expected)
		if len(days) <= maxDots {
			title := fmt.Sprintf("%s: %s added, %s expected", d.date.Format(time.DateOnly), words.Signed(2, added), words.Signed(2, expected))
			plot.Dots = append(plot.Dots, dot{X: x, Y: height.y(added), Game: d.lastGame, Title: title})
		}
	}
	plot.Added = addedLine.String()
	plot.Expected = expectedLine.String()
	return plot
}

// sumAxis runs from low to high steps, with zero among them.
type sumAxis struct {
	low, high int
	step      float64
}

func newSumAxis(days []day, of measure) sumAxis {
	const narrowest = 0.01
	var lowest, highest float64
	for _, d := range days {
		added, expected := of(d.sums)
		lowest = min(lowest, added, expected)
		highest = max(highest, added, expected)
	}
	step := roundStep(max((highest-lowest)/trendSteps, narrowest))
	low := int(math.Floor(lowest / step))
	return sumAxis{low: low, high: max(int(math.Ceil(highest/step)), low+1), step: step}
}

// roundStep rounds a size up to 1, 2 or 5 times a power of ten.
func roundStep(size float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(size)))
	for _, times := range []float64{1, 2, 5} {
		if times*power >= size {
			return times * power
		}
	}
	return 10 * power
}

func (a sumAxis) y(sum float64) float64 {
	share := (sum/a.step - float64(a.low)) / float64(a.high-a.low)
	return trendBottom - share*(trendBottom-trendTop)
}

func (a sumAxis) ticks() []tick {
	places := max(int(-math.Floor(math.Log10(a.step))), 0)
	var ticks []tick
	for n := a.low; n <= a.high; n++ {
		sum := float64(n) * a.step
		ticks = append(ticks, tick{At: a.y(sum), Label: words.Signed(places, sum)})
	}
	return ticks
}

type dateAxis struct {
	first, last time.Time
}

func (a dateAxis) x(date time.Time) float64 {
	return trendLeft + date.Sub(a.first).Hours()/a.last.Sub(a.first).Hours()*(trendRight-trendLeft)
}

// ticks returns the date ticks. They count back from the last day, so that it always has one.
func (a dateAxis) ticks() []tick {
	const hoursInADay = 24
	layout := "Jan 2"
	if a.first.Year() != a.last.Year() {
		layout = "Jan 2, 2006"
	}
	daysApart := int(math.Ceil(a.last.Sub(a.first).Hours() / hoursInADay / trendSteps))
	var ticks []tick
	for date := a.last; date.After(a.first); date = date.AddDate(0, 0, -daysApart) {
		ticks = append(ticks, tick{At: a.x(date), Label: date.Format(layout)})
	}
	return ticks
}
