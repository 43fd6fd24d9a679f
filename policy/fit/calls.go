package fit

import (
	"leadoff/policy"
	"leadoff/state"
)

// calledPitch is a real pitch, with the call that it would have had.
type calledPitch struct {
	*row
	game *gameRecord
	call *state.StealCall
	// forRuns is the same call where runs are played for, and otherwise has the stakes in runs.
	forRuns *state.StealCall
	// withLeague has the stakes in runs for average players. It is set for attempts only.
	withLeague *state.StealCall
}

// callPitches returns every pitch with a runner alone on first, and the attempts from the other bases.
func (d *Data) callPitches(model *policy.Model, games sample) []calledPitch {
	return inParallel(games, func(game *gameRecord) []calledPitch {
		asAdvised := model.Book(game.rules, policy.Auto)
		forRuns := model.Book(game.rules, state.Runs)
		var pitches []calledPitch
		for i := range game.rows {
			r := &game.rows[i]
			if wanted := r.isAttempt() || r.aloneOnFirst() && !isThrow(policy.Outcome(r.outcome)); !wanted {
				continue
			}
			s := game.turns[r.turn].withHitters(d.situationOf(r))
			p := calledPitch{row: r, game: game, call: asAdvised.StealCall(s)}
			p.forRuns = p.call
			if p.call.Objective != state.Runs && (r.isAttempt() || p.call.Call == state.Go) {
				p.forRuns = forRuns.StealCall(s)
			}
			if r.isAttempt() {
				p.withLeague = forRuns.StealCall(r.situation())
			}
			pitches = append(pitches, p)
		}
		return pitches
	})
}

// binsByCall sorts the real attempts by their calls.
func binsByCall(pitches []calledPitch) (all, alone map[state.Verdict]Bin) {
	attempts := map[state.Verdict][]prediction{}
	fromFirstAlone := map[state.Verdict][]prediction{}
	for _, pitch := range pitches {
		if !pitch.isAttempt() {
			continue
		}
		call := pitch.call
		// The runner chose this attempt himself, so its chance has no discount.
		p := prediction{chance: call.Success + call.Discount, happened: pitch.is(policy.Stole)}
		attempts[call.Call] = append(attempts[call.Call], p)
		if pitch.aloneOnFirst() {
			fromFirstAlone[call.Call] = append(fromFirstAlone[call.Call], p)
		}
	}

	all = map[state.Verdict]Bin{}
	alone = map[state.Verdict]Bin{}
	for verdict := range attempts {
		all[verdict] = binOf(attempts[verdict])
		alone[verdict] = binOf(fromFirstAlone[verdict])
	}
	return all, alone
}
