package words

import (
	"fmt"
	"math"

	"leadoff/state"
)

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
