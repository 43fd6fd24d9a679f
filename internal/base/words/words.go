// Package words formats numbers and lists for people, the same way in captions, graphics, cards and reports.
package words

import (
	"fmt"
	"math"
	"strings"
	"time"

	"leadoff/state"
)

// Feet formats a lead to a tenth of a foot, without the unit.
func Feet(lead float64) string {
	return fmt.Sprintf("%.1f", lead)
}

// Percent formats a fraction as a percentage with this many decimal places.
func Percent(places int, share float64) string {
	return withMinusSign(fmt.Sprintf("%.*f%%", places, 100*share))
}

// Points formats a change in a probability as signed percentage points.
func Points(change float64) string {
	return Signed(1, 100*change)
}

// UnsignedPoints is Points, but gives only the size of the change.
func UnsignedPoints(change float64) string {
	return fmt.Sprintf("%.1f", 100*math.Abs(change))
}

// Signed formats a number with this many decimal places, and with its sign unless it rounds to zero.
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

// ModelAge describes how old a model is on a date. through comes from policy.Model.Through.
func ModelAge(through, date string) string {
	const hoursInADay = 24
	lastGame, err := time.Parse(time.DateOnly, through)
	if err != nil {
		// through is a season, not a date.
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

// Inning formats a half-inning as a scoreboard does, such as "Bot 7".
func Inning(half state.Half, inning int) string {
	if half == state.Bottom {
		return fmt.Sprintf("Bot %d", inning)
	}
	return fmt.Sprintf("Top %d", inning)
}

// SpokenInning formats a half-inning for a sentence, such as "bottom of the 7th".
func SpokenInning(half state.Half, inning int) string {
	return fmt.Sprintf("%s of the %s", half, Ordinal(inning))
}

// Ordinal formats a place in an order, such as "2nd" or "11th".
func Ordinal(n int) string {
	suffix := "th"
	if isTeen := n%100/10 == 1; !isTeen && n%10 >= 1 && n%10 <= 3 {
		suffix = [...]string{1: "st", 2: "nd", 3: "rd"}[n%10]
	}
	return fmt.Sprint(n, suffix)
}

// Score formats a score with the teams' names, the visitors first.
func Score(info state.Info, score state.Score) string {
	return fmt.Sprintf("%s %d, %s %d", info.Away.Name, score.Away, info.Home.Name, score.Home)
}

// WinChange describes a change in a team's win chance, to follow a subject such as "that".
func WinChange(team state.Team, change float64) string {
	verb := "raised"
	if change < 0 {
		verb = "cut"
	}
	return fmt.Sprintf("%s the %s win chance by %s points", verb, team.Abbreviation, UnsignedPoints(change))
}

// Capitalised returns a phrase with its first letter in upper case. That letter must be ASCII.
func Capitalised(phrase string) string {
	first := min(len(phrase), 1)
	return strings.ToUpper(phrase[:first]) + phrase[first:]
}

// The browser's words.js repeats Chance and Worth. Both sides scale to whole numbers and
// round halves up, because Go and JavaScript format a float that ends in 5 differently.

// Chance formats a steal's probability, which is given to three decimals, as a whole percentage.
func Chance(share float64) string {
	thousandths := math.Round(1000 * share)
	return fmt.Sprintf("%.0f%%", math.Round(thousandths/10))
}

// ChanceOf returns a call's chance of success for a sentence, which says so if it is only an estimate from times.
func ChanceOf(call *state.StealCall) string {
	if call.FromTimes {
		return "an estimated " + Chance(call.Success)
	}
	return Chance(call.Success)
}

// Caption makes a line fit to read out: marked if its game is simulated, and without any line break that a name holds.
func Caption(source state.Source, line string) string {
	if source == state.Simulated {
		line = "Simulated: " + line
	}
	return OneLine(line)
}

// OneLine replaces each run of white space with one space.
func OneLine(text string) string {
	return strings.Join(strings.Fields(text), " ")
}

// Odds formats a steal's chance and its break-even, such as "63% safe, needs 58%".
func Odds(odds state.StealOdds) string {
	return fmt.Sprintf("%s safe, needs %s", Chance(odds.Success), Chance(odds.BreakEven))
}

// Worth describes what going gains or loses compared with staying. It returns "" for a call
// from an older log, which lacks that figure.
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

// FromTimes is the notice shown with any advice that is based on stopwatch times.
const FromTimes = "Estimated from stopwatch times. No amateur data calibrates this."

// Count returns a number with its noun, which takes an s in the plural.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Tries returns a number of steal attempts with its noun.
func Tries(n int) string {
	if n == 1 {
		return "1 try"
	}
	return fmt.Sprintf("%d tries", n)
}

// List joins items as a sentence does, such as "Ames, Birch and Cole".
func List(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// FirstFew joins up to maxShown items, and says how many more there are.
func FirstFew(items []string, separator string, maxShown int) string {
	if len(items) <= maxShown {
		return strings.Join(items, separator)
	}
	return fmt.Sprintf("%s (and %d more)", strings.Join(items[:maxShown], separator), len(items)-maxShown)
}
