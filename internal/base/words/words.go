// Package words writes numbers for people, so that captions, graphics, cards and reports write them alike.
package words

import (
	"fmt"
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
