// Package words writes numbers for people, so that captions, graphics, cards and reports write them alike.
package words

import (
	"fmt"
	"math"
	"strings"
	"time"

	"leadoff/state"
)

// Feet gives a lead to a tenth of a foot, without the unit.
func Feet(lead float64) string {
	return fmt.Sprintf("%.1f", lead)
}

// Percent gives a share of one as a percentage with so many decimal places.
func Percent(places int, share float64) string {
	return withMinusSign(fmt.Sprintf("%.*f%%", places, 100*share))
}

// Points gives a change in a share of one as percentage points, with its sign.
func Points(change float64) string {
	return Signed(1, 100*change)
}

// Signed gives a number with so many decimal places, and with its sign unless it shows as zero.
func Signed(places int, number float64) string {
	text := fmt.Sprintf("%+.*f", places, number)
	if strings.Trim(text, "+-0.") == "" {
		return text[1:]
	}
	return withMinusSign(text)
}

// withMinusSign replaces the hyphen, which is narrower than a plus sign.
func withMinusSign(number string) string {
	return strings.Replace(number, "-", "−", 1)
}

// ModelAge says how old a model is on a date. through is as policy.Model.Through gives it.
func ModelAge(through, date string) string {
	const hoursInADay = 24
	lastGame, err := time.Parse(time.DateOnly, through)
	if err != nil {
		// This is only a season.
		return "through " + through
	}
	text := "through " + lastGame.Format("Jan 2, 2006")
	today, err := time.Parse(time.DateOnly, date)
	switch days := int(today.Sub(lastGame).Hours() / hoursInADay); {
	case err != nil || days < 1:
		return text
	case days == 1:
		return text + ", 1 day old"
	default:
		return fmt.Sprintf("%s, %d days old", text, days)
	}
}

// Inning gives a half-inning as a scoreboard does, such as "Bot 7".
func Inning(half state.Half, inning int) string {
	if half == state.Bottom {
		return fmt.Sprintf("Bot %d", inning)
	}
	return fmt.Sprintf("Top %d", inning)
}

// Capitalised is for Leadoff's own phrases, which begin in ASCII.
func Capitalised(phrase string) string {
	first := min(len(phrase), 1)
	return strings.ToUpper(phrase[:first]) + phrase[first:]
}

// The browser's words.js does the same sums. Both round in whole numbers, and halves
// up, because Go and JavaScript round a float that ends in 5 in different ways.

// Chance gives one of a steal's chances, which are in thousandths, as a whole percentage.
func Chance(share float64) string {
	thousandths := math.Round(1000 * share)
	return fmt.Sprintf("%.0f%%", math.Round(thousandths/10))
}

// Odds sets a steal's chance beside its break-even.
func Odds(odds state.StealOdds) string {
	return fmt.Sprintf("%s safe, needs %s", Chance(odds.Success), Chance(odds.BreakEven))
}

// Worth says what going is worth against staying. It is "" for a call from a log that is too old to say.
func Worth(call *state.StealCall) string {
	if call.Reason == "" {
		return ""
	}
	verb := "adds"
	if call.Worth < 0 {
		verb = "costs"
	}
	hundredThousandths := math.Round(1e5 * math.Abs(call.Worth))
	if call.Objective == state.Wins {
		return fmt.Sprintf("Going %s %.2f points of win chance", verb, math.Round(hundredThousandths/10)/100)
	}
	return fmt.Sprintf("Going %s %.3f runs", verb, math.Round(hundredThousandths/100)/1000)
}

// FromTimes goes with any advice that rests on a stopwatch.
const FromTimes = "Estimated from stopwatch times. No amateur data calibrates this."
