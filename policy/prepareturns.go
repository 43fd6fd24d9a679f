package policy

import (
	"context"
	"slices"

	"leadoff/state"
)

// solveTurns solves those that the next play or substitution can lead to, in this half-inning or the next.
func (p *preparation) solveTurns(ctx context.Context, now, nextHalf state.Situation) {
	runners := runnersOf(now)
	// Before the batter is done, a wild pitch can score a run.
	for runs := range min(len(runners), 1) + 1 {
		p.solveBatter(ctx, afterRuns(now, now.Half, runs), runners)
	}
	withBatter := append(slices.Clone(runners), now.Batter)
	for runs := range len(withBatter) + 1 {
		p.solveBatter(ctx, afterRuns(now.NextUp(), now.Half, runs), withBatter)
	}

	var placed []state.Player
	if nextHalf.Inning > p.rules.Innings && p.rules.PlacedRunner {
		placed = append(placed, nextHalf.OnDeck.Hitters()[state.LineupLength-1])
	}
	p.solveBatter(ctx, nextHalf, placed)

	p.solveRelievers(ctx, now, runners)
	p.solveRelievers(ctx, nextHalf, placed)
	p.solveBench(ctx, now, runners)
}

// solveBatter solves all that Advise can need during one batter's turn, at one score.
func (p *preparation) solveBatter(ctx context.Context, s state.Situation, runners []state.Player) {
	if ctx.Err() != nil {
		return
	}
	s = p.game.WithHands(s)
	p.lineup(p.model.hittersOf(s))
	for _, runner := range runners {
		p.lookUp(s, runner, state.OnFirst)
		if len(runners) > 1 {
			p.lookUp(s, runner, firstAndThird)
		}
	}
	// This is the outlook, should he reach first.
	p.lookUp(s.NextUp(), s.Batter, state.OnFirst)
}

func (p *preparation) solveRelievers(ctx context.Context, s state.Situation, runners []state.Player) {
	_, fielding := p.game.Rosters(s.Half)
	for _, s.Pitcher = range fielding.Pitchers {
		p.solveBatter(ctx, s, runners)
	}
}

// solveBench has each man on the bench bat for the batter, and run for any runner.
func (p *preparation) solveBench(ctx context.Context, s state.Situation, runners []state.Player) {
	batting, _ := p.game.Rosters(s.Half)
	onDeck := s.OnDeck.Hitters()
	for _, substitute := range batting.Runners {
		if substitute.Is(s.Batter) || slices.ContainsFunc(onDeck[:], substitute.Is) {
			continue
		}
		batted := s
		batted.Batter = substitute
		p.solveBatter(ctx, batted, runners)

		for _, runner := range runners {
			ran := s
			ran.OnDeck = state.NewLineup(replaced(onDeck[:], runner, substitute)...)
			p.solveBatter(ctx, ran, replaced(runners, runner, substitute))
		}
	}
}

// replaced returns a copy of some players, with one in another's place.
func replaced(players []state.Player, out, in state.Player) []state.Player {
	players = slices.Clone(players)
	for i := range players {
		if players[i].Is(out) {
			players[i] = in
		}
	}
	return players
}

func runnersOf(s state.Situation) []state.Player {
	return slices.DeleteFunc([]state.Player{s.First, s.Second, s.Third}, state.Player.IsZero)
}

// afterRuns returns s once the side that bats in a half has scored some more.
func afterRuns(s state.Situation, half state.Half, runs int) state.Situation {
	s.Score = addRuns(s.Score, half, runs)
	return s
}
