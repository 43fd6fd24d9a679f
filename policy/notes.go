package policy

import (
	"fmt"
	"slices"

	"leadoff/policy/internal/term"
	"leadoff/state"
)

const (
	oneFreeNote = "One free disengagement: nobody has measured pitchers under this rule, " +
		"so they are assumed to act as major leaguers do with as many throws left."
	noLimitNote = "No disengagement limit: pitchers and runners are assumed to do as major leaguers did in 2022."

	borrowedSlopesNote = "First and third: nobody has measured these leads, " +
		"so a foot is assumed to count as it does for a runner alone on first."
	lastThrowNote = "With no free throws left, a throw gets the runner far more often. " +
		"Half of that is put down to better throws, and half to their being kept for long leads."
)

// matchupNotes say what every lead of an answer assumes beyond the usual.
func (a *answer) matchupNotes() []string {
	var notes []string
	if a.matchup.isTimed() {
		notes = append(notes, a.matchup.timesNote())
	}
	for role := range Roles {
		if note := a.playerNote(role); note != "" {
			notes = append(notes, note)
		}
	}
	notes = append(notes, a.hittersNotes()...)
	switch a.problem.limit {
	case state.OneFree:
		notes = append(notes, oneFreeNote)
	case state.NoLimit:
		notes = append(notes, noLimitNote)
	case state.TwoFree:
	}
	return notes
}

// playerNote is "" for a player who needs none.
func (a *answer) playerNote(role Role) string {
	switch a.matchup.players[role].evidence {
	case state.SpeedOnly:
		return "No record for the runner: estimated from his sprint speed."
	case state.ArmOnly:
		return "No record for the catcher: estimated from his arm strength."
	case state.LeagueOnly:
		if role == Pitcher && a.matchup.throws != "" && a.problem.model.knowsHands() {
			return "Unknown pitcher: the league's average is used, for his hand."
		}
		return fmt.Sprintf("Unknown %s: the league's average is used.", role)
	default:
		return ""
	}
}

// hittersNotes name those who are taken for the league's. One whom nobody asked about needs no note.
func (a *answer) hittersNotes() []string {
	m := a.problem.model
	isUnknown := func(hitter state.Player) bool {
		return !hitter.IsZero() && m.batterEvidence(hitter) == state.LeagueOnly
	}
	onDeck := a.situation.OnDeck.Hitters()
	unknownOnDeck := slices.ContainsFunc(onDeck[:], isUnknown)

	switch unknownBatter := isUnknown(a.situation.Batter); {
	case !m.hasHitters() && (unknownBatter || unknownOnDeck):
		return []string{"This model has no hitters: the league's are used."}
	case unknownBatter && unknownOnDeck:
		return []string{"Unknown batter, and an unknown hitter behind him: the league's average is used."}
	case unknownBatter:
		return []string{"Unknown batter: the league's average is used."}
	case unknownOnDeck:
		return []string{"An unknown hitter is to come: the league's average is used for him."}
	default:
		return nil
	}
}

// leadNotes say what one spot's lead assumes.
func (a *answer) leadNotes(spot Spot) []string {
	var notes []string
	if thinData(a.lead(spot, Exploit)) {
		notes = append(notes, fmt.Sprintf("Leads under %g or over %g feet rest on little data.", shortestSeen, longestSeen))
	}
	if spot.Bases == firstAndThird {
		notes = append(notes, borrowedSlopesNote)
	}
	noneLeft := term.ThrowsMade(a.problem.limit, spot.Disengagements) == state.TwoFree.Counted()
	if noneLeft && a.problem.model.splitsLastThrow() {
		notes = append(notes, lastThrowNote)
	}
	return notes
}

func (m *Model) knowsHands() bool {
	return *m.Components[PickoffSuccess].Terms.At(term.LeftHander) != 0
}

// splitsLastThrow reports whether the slope for the last throw is assumed, and not the paper's or measured.
func (m *Model) splitsLastThrow() bool {
	return !m.MeasuredLeads && m.Components[PickoffAttempt].Steeper[state.TwoFree.Counted()] != 0
}
