package policy

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"leadoff/state"
)

const (
	// reachableRuns is how many more runs in a half-inning Prepare allows for.
	reachableRuns = 4
	// restAfterSolving keeps all books together to a fraction of one core. Flat
	// out, they would make live updates late.
	restAfterSolving = 500 * time.Microsecond
)

// Prepare solves what the game can come to next, most pressing first, and
// forgets what it has left behind. It stops early when ctx ends.
//
// In this half-inning and the next, that is every runner against every pitcher
// at the present score, and against the present battery at the scores within
// reach. Then it is every matchup on the rosters, in a tied game.
func (b *Book) Prepare(ctx context.Context, game *state.Game) {
	p := preparation{book: b, game: game, entries: map[entryKey]bool{}, problems: map[*problem]bool{}}
	b.model.processFor(b.rules.Limit, state.OnFirst).sensitivity()

	for _, s := range upcoming(game) {
		// Every update carries the win chance, whatever is played for.
		b.model.forWins(winKeyOf(b.rules, s, state.OnFirst))
		pitchers := []state.Player{s.Pitcher}
		if s.Score == game.Score() {
			_, fielding := game.Rosters(s.Half)
			pitchers = append(pitchers, fielding.Pitchers...)
		}
		for _, s.Pitcher = range pitchers {
			p.solveRunners(ctx, s, state.OnFirst)
			p.solveRunners(ctx, s, firstAndThird)
		}
	}
	for _, half := range []state.Half{state.Top, state.Bottom} {
		_, fielding := game.Rosters(half)
		for _, catcher := range fielding.Catchers {
			for _, pitcher := range fielding.Pitchers {
				p.solveRunners(ctx, state.Situation{Half: half, Pitcher: pitcher, Catcher: catcher}, state.OnFirst)
			}
		}
	}
	p.forgetTheRest()
}

// preparation is one run of Prepare, and what it has found to be wanted.
type preparation struct {
	book     *Book
	game     *state.Game
	entries  map[entryKey]bool
	problems map[*problem]bool
}

// solveRunners solves each of the batting side's runners, with a batter on either side of the plate.
func (p *preparation) solveRunners(ctx context.Context, s state.Situation, bases state.Bases) {
	b := p.book
	problem := b.problemFor(s, bases)
	p.problems[problem] = true

	s = p.game.WithHands(s)
	batting, _ := p.game.Rosters(s.Half)
	for _, s.Bats = range p.battersSides() {
		for _, runner := range batting.Runners {
			if ctx.Err() != nil {
				return
			}
			matchup := b.model.matchup(b.rules, s, runner)
			key := problem.keyOf(&matchup)
			p.entries[key] = true
			b.solveAhead(key)
		}
	}
}

// battersSides allows for an unknown side only in a game whose source gives no hands.
func (p *preparation) battersSides() []state.Hand {
	sides := []state.Hand{state.Right, state.Left}
	if len(p.game.Hands) == 0 {
		sides = append(sides, "")
	}
	return sides
}

// solveAhead takes turns with every other book of the model.
func (b *Book) solveAhead(key entryKey) {
	if b.find(key) != nil {
		return
	}
	b.model.preparing.Lock()
	defer b.model.preparing.Unlock()
	b.keep(solveEntry(key))
	time.Sleep(restAfterSolving)
}

// forgetTheRest keeps a player who turned up unannounced for as long as his problem is in play.
func (p *preparation) forgetTheRest() {
	p.book.mu.Lock()
	defer p.book.mu.Unlock()
	maps.DeleteFunc(p.book.entries, func(key entryKey, e *entry) bool {
		wanted := p.entries[key] || e.unannounced && p.problems[key.problem]
		return !wanted
	})
}

// upcoming returns this half-inning and the next at each score within reach,
// with the batteries that last took the field.
func upcoming(game *state.Game) []state.Situation {
	now := state.Situation{Inning: 1, Half: state.Top}
	if len(game.Plays) > 0 {
		last := &game.Plays[len(game.Plays)-1]
		now = *cmp.Or(last.Settled(), &last.After)
	}
	halves := []state.Situation{withBattery(game, now), withBattery(game, now.NextHalf())}

	var situations []state.Situation
	for runs := range reachableRuns + 1 {
		for _, s := range halves {
			s.Score = addRuns(s.Score, now.Half, runs)
			situations = append(situations, s)
		}
	}
	return situations
}

// withBattery fills in a pitcher or catcher whom a situation lacks: the last to
// play in that half, or else the starter.
func withBattery(game *state.Game, s state.Situation) state.Situation {
	var last state.Situation
	for _, play := range slices.Backward(game.Plays) {
		if play.Before.Half == s.Half {
			last = play.Before
			break
		}
	}
	_, fielding := game.Rosters(s.Half)
	s.Pitcher = cmp.Or(s.Pitcher, last.Pitcher, starter(fielding.Pitchers))
	s.Catcher = cmp.Or(s.Catcher, last.Catcher, starter(fielding.Catchers))
	return s
}

func starter(players []state.Player) state.Player {
	if len(players) == 0 {
		return state.Player{}
	}
	return players[0]
}

// addRuns gives runs to the side that bats in a half.
func addRuns(score state.Score, half state.Half, runs int) state.Score {
	if half == state.Bottom {
		score.Home += runs
	} else {
		score.Away += runs
	}
	return score
}
