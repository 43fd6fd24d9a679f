package fit

import (
	"leadoff/policy"
	"leadoff/policy/internal/batting"
	"leadoff/state"
)

const (
	firstAndThird = state.OnFirst | state.OnThird
	// noLead is the lead of a row that had none measured.
	noLead = -1
)

// moment is a situation without its people, in few bytes, since a fit holds a million of them.
type moment struct {
	inning, away, home                   int8
	outs, balls, strikes, disengagements int8
	bottom                               bool
	bases                                state.Bases
}

func momentOf(s state.Situation) moment {
	small := func(n int) int8 { return int8(min(n, 99)) }
	return moment{
		inning:         small(s.Inning),
		away:           small(s.Score.Away),
		home:           small(s.Score.Home),
		outs:           small(s.Outs),
		balls:          small(s.Balls),
		strikes:        small(s.Strikes),
		disengagements: small(s.Disengagements),
		bottom:         s.Half == state.Bottom,
		bases:          s.Bases(),
	}
}

func (m moment) spot() policy.Spot {
	return policy.Spot{
		Bases:          m.bases,
		Outs:           int(m.outs),
		Balls:          int(m.balls),
		Strikes:        int(m.strikes),
		Disengagements: int(m.disengagements),
	}
}

func (m moment) sameHalf(other moment) bool {
	return m.inning == other.inning && m.bottom == other.bottom
}

// scoreDiff is the batting side's lead.
func (m moment) scoreDiff() int {
	if m.bottom {
		return int(m.home - m.away)
	}
	return int(m.away - m.home)
}

// situation has average players in it.
func (m moment) situation() state.Situation {
	s := state.Situation{
		Inning:         int(m.inning),
		Half:           state.Top,
		Outs:           int(m.outs),
		Balls:          int(m.balls),
		Strikes:        int(m.strikes),
		Disengagements: int(m.disengagements),
		Score:          state.Score{Away: int(m.away), Home: int(m.home)},
		Pitcher:        policy.Average(policy.Pitcher),
		Catcher:        policy.Average(policy.Catcher),
	}
	if m.bottom {
		s.Half = state.Bottom
	}
	runner := policy.Average(policy.Runner)
	for base := state.First; base <= state.Third; base++ {
		if m.bases.Has(base) {
			s.Place(base, runner)
		}
	}
	return s
}

// row is a play that one of the components describes.
type row struct {
	moment
	// outcome is a policy.Outcome, for the runner who could steal.
	outcome int8
	result  batting.Result
	players [policy.Roles]int32
	batter  int32
	lead    float32
	// turn is an index in its game's turns.
	turn int32
}

// rowOf reports false for a play that no component describes.
func rowOf(play *state.Play) (row, bool) {
	s := &play.Before
	spot := policy.SpotOf(*s)
	if _, ok := policy.StealComponent(spot); !ok || s.Outs > 2 {
		return row{}, false
	}
	from := spot.Bases.Stealer()
	outcome := leadOutcome(play)
	if from == state.Second && play.Kind == state.Pitch {
		outcome = attemptOutcome(play, from)
	}
	r := row{
		moment:  momentOf(*s),
		outcome: int8(outcome),
		result:  batting.ResultOf(play),
		players: [policy.Roles]int32{
			policy.Runner:  int32(s.Runner(from).ID),
			policy.Pitcher: int32(s.Pitcher.ID),
			policy.Catcher: int32(s.Catcher.ID),
		},
		batter: int32(s.Batter.ID),
	}
	return r, outcome != policy.Other
}

func (r *row) is(outcome policy.Outcome) bool { return policy.Outcome(r.outcome) == outcome }

func (r *row) isAttempt() bool { return r.is(policy.Stole) || r.is(policy.Caught) }

// aloneOnFirst reports whether the row is of the paper's game.
func (r *row) aloneOnFirst() bool { return r.bases == state.OnFirst }

// situationOf has the row's own players, and the hands that the data gives them.
func (d *Data) situationOf(r *row) state.Situation {
	s := r.situation()
	s.Place(r.bases.Stealer(), state.Player{ID: int(r.players[policy.Runner]), Name: "Runner"})
	s.Pitcher = state.Player{ID: int(r.players[policy.Pitcher])}
	s.Catcher = state.Player{ID: int(r.players[policy.Catcher])}
	s.Throws = d.hands[s.Pitcher.ID].Throws
	s.Bats = d.hands[int(r.batter)].Bats
	return s
}

// OutcomeOf classes a play as the paper does.
func OutcomeOf(p *state.Play) policy.Outcome {
	if p.Before.Bases() != state.OnFirst {
		return policy.Other
	}
	return leadOutcome(p)
}

// leadOutcome is OutcomeOf for any play on which a lead can be chosen, so with a runner on third too.
func leadOutcome(p *state.Play) policy.Outcome {
	spot := policy.SpotOf(p.Before)
	withThird := spot.Bases == firstAndThird
	spot.Bases &^= state.OnThird
	if !spot.Decides() {
		return policy.Other
	}

	if p.Kind == state.Pickoff {
		switch {
		case withThird && p.Target > state.First:
			// A throw to third has nothing to do with the lead off first.
			return policy.Other
		case p.After.Outs > p.Before.Outs:
			return policy.PickedOff
		default:
			return policy.BackSafely
		}
	}
	switch attempt := attemptOutcome(p, state.First); {
	case attempt != policy.Other:
		return attempt
	case p.Going:
		return policy.Interrupted
	default:
		return policy.Stayed
	}
}

// attemptOutcome is Other if the runner on a base did not try to steal.
func attemptOutcome(p *state.Play, from state.Base) policy.Outcome {
	switch {
	case p.Has(state.Steal, from):
		return policy.Stole
	case p.Has(state.CaughtStealing, from):
		return policy.Caught
	default:
		return policy.Other
	}
}

// turn is one batter against one pitcher. A change of either in mid-count starts another.
type turn struct {
	// moment is that of its first play.
	moment
	// ending is batting.None if the plate appearance was left unfinished.
	ending batting.Result
	// runsToCome are those from its first play to the end of the half-inning.
	runsToCome int8
	// playedOut is set if that half-inning had three outs, and no walk-off could have cut it short.
	playedOut bool

	batter  int32
	pitcher int32
	onDeck  [state.LineupLength]int32
}

// turnOf returns the turn that starts with a play, which is one of a half-inning's.
func turnOf(rules state.Rules, play *state.Play, half []state.Play) turn {
	s := &play.Before
	end := &half[len(half)-1].After
	t := turn{
		moment:     momentOf(*s),
		runsToCome: int8(min(max(end.ScoreDiff()-s.ScoreDiff(), 0), mostRuns)),
		playedOut:  end.Outs == 3 && alwaysPlayed(rules, s),
		batter:     int32(s.Batter.ID),
		pitcher:    int32(s.Pitcher.ID),
	}
	for i, hitter := range s.OnDeck.Hitters() {
		t.onDeck[i] = int32(hitter.ID)
	}
	return t
}

// lastTurnGoesOn reports whether a situation belongs to the game's latest turn.
func (g *gameRecord) lastTurnGoesOn(s *state.Situation) bool {
	if len(g.turns) == 0 {
		return false
	}
	last := &g.turns[len(g.turns)-1]
	samePeople := last.batter == int32(s.Batter.ID) && last.pitcher == int32(s.Pitcher.ID)
	return !last.ending.Ends() && samePeople && last.sameHalf(momentOf(*s))
}

// withHitters returns s with the turn's batter, the hitters behind him and the pitcher.
func (t *turn) withHitters(s state.Situation) state.Situation {
	var onDeck [state.LineupLength]state.Player
	for i, id := range t.onDeck {
		onDeck[i].ID = int(id)
	}
	s.OnDeck = state.NewLineup(onDeck[:]...)
	s.Batter = state.Player{ID: int(t.batter)}
	s.Pitcher = state.Player{ID: int(t.pitcher)}
	return s
}

// turns yields each turn with its game.
func (s sample) turns(yield func(*gameRecord, *turn) bool) {
	for _, game := range s {
		for i := range game.turns {
			if !yield(game, &game.turns[i]) {
				return
			}
		}
	}
}
