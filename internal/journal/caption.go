package journal

import (
	"fmt"

	"leadoff/internal/base/words"
	"leadoff/state"
	"leadoff/state/store"
)

// minVisibleChange is the smallest change in a lead that shows in tenths of a foot.
const minVisibleChange = 0.05

// caption returns one line that a commentator can read out unchanged: what the play was, and then
// what may come of it. The play may be nil.
func caption(u *store.Update, play *state.Play) string {
	line := recap(play) + " " + outlook(u)
	if len(u.Retracts) > 0 {
		line = "Correction: " + line
	}
	return words.Caption(u.Info.Source, line)
}

// outlook returns a sentence on the most important thing in an update's situation.
func outlook(u *store.Update) string {
	call := u.StealCall
	switch {
	case u.Advice != nil && call != nil && call.Sign.Sends():
		return leadSentence(u) + " " + signSentence(call)
	case u.Advice != nil:
		return leadSentence(u)
	case call != nil:
		return signSentence(call)
	case u.IfBatterReaches != nil && u.Situation.Balls+u.Situation.Strikes > 0:
		// His lead has been read out once, when he came up.
		return fmt.Sprintf("The count is %d-%d.", u.Situation.Balls, u.Situation.Strikes)
	case u.IfBatterReaches != nil:
		batter := u.IfBatterReaches
		return fmt.Sprintf("If %s reaches first, his best lead is %.1f feet.", batter.Runner.Name, batter.Ladder[0])
	case u.Status == state.Final:
		return fmt.Sprintf("Final: %s.", words.Score(u.Info, u.Score))
	default:
		return u.NoAdvice.Sentence()
	}
}

func leadSentence(u *store.Update) string {
	s := u.Situation
	distance := fmt.Sprintf("%.1f feet", u.Advice.Lead)
	if u.Advice.BorrowedSlopes || u.StealCall.FromTimes {
		distance = "an estimated " + distance
	}
	lead := fmt.Sprintf("best lead for %s is %s", s.First.Name, distance)
	if s.Disengagements == 0 {
		return fmt.Sprintf("The %s.", lead)
	}

	change := u.Advice.Lead - u.Advice.Ladder[s.Disengagements-1]
	if change > minVisibleChange {
		lead += fmt.Sprintf(", up %.1f", change)
	}
	if u.Info.Rules.Exhausted(*s) {
		return fmt.Sprintf("With %s out of free throws, the %s.", s.Pitcher.Name, lead)
	}
	return fmt.Sprintf("With one disengagement used, the %s.", lead)
}

// signSentence gives the sign as a forecast, since nobody on air knows what a coach has signalled.
func signSentence(call *state.StealCall) string {
	name := call.Runner.Name
	switch {
	case call.Sign == state.SignGo && call.SignRule == state.RuleOtherRunner:
		return fmt.Sprintf("A good spot for %s to steal third by himself.", name)
	case call.Sign == state.SignGo && call.IsDouble():
		return fmt.Sprintf("A good spot for %s to lead a double steal: %s", name, explainCall(call))
	case call.Sign == state.SignGo:
		return fmt.Sprintf("A good spot for %s to run: %s", name, explainCall(call))
	case call.Sign == state.SignRunAndHit:
		// His chance if there is a throw would mislead here, since on most pitches there is none.
		return fmt.Sprintf("Full count, and a good spot to start %s with the pitch.", name)
	case call.Sign == state.SignRunnersChoice:
		return fmt.Sprintf("A steal is a close call for %s: %s", name, explainCall(call))
	case call.SignRule != "":
		// The odds may favour going, and would seem to contradict the sign.
		return fmt.Sprintf("Not a spot for %s to run: %s.", name, call.SignReason)
	default:
		return fmt.Sprintf("A steal is a bad bet for %s: %s", name, explainCall(call))
	}
}

// explainCall returns the end of a sentence with a call's chance and break-even, and then its reason.
func explainCall(call *state.StealCall) string {
	chance := words.ChanceOf(call)
	breakEven := words.Chance(call.BreakEven)
	odds := fmt.Sprintf("he makes %s %s of the time, and needs %s.", call.To, chance, breakEven)
	if call.IsDouble() {
		odds = fmt.Sprintf("both runners are safe %s of the time, and need %s.", chance, breakEven)
	}
	if call.Why() == "" {
		// An older log has no reasons.
		return odds
	}
	return fmt.Sprintf("%s Main reason: %s.", odds, call.Why())
}
