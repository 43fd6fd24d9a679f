package advisor

import (
	"context"

	"leadoff/policy"
	"leadoff/state"
)

// preparer solves a game's book in the background, whenever what lies ahead changes.
type preparer struct {
	jobs chan job // holds only the latest
	last horizon
}

type job struct {
	book *policy.Book
	game *state.Game
}

// horizon is all that decides which matchups can come next.
type horizon struct {
	book             *policy.Book
	players, inning  int
	half             state.Half
	score            state.Score
	pitcher, catcher state.Player
}

// offer never blocks. It must be called from one goroutine.
func (p *preparer) offer(book *policy.Book, game *state.Game) {
	if game.Status.Over() || game.Pending {
		return
	}
	next := horizon{book: book}
	for _, r := range []state.Roster{game.AwayRoster, game.HomeRoster} {
		next.players += len(r.Runners) + len(r.Pitchers) + len(r.Catchers)
	}
	if s := game.Now(); s != nil {
		next.inning, next.half, next.score, next.pitcher, next.catcher = s.Inning, s.Half, s.Score, s.Pitcher, s.Catcher
	}
	if next == p.last {
		return
	}
	p.last = next
	select {
	case <-p.jobs:
	default:
	}
	p.jobs <- job{book, game}
}

func (p *preparer) run(ctx context.Context) {
	for {
		select {
		case j := <-p.jobs:
			j.book.Prepare(ctx, j.game)
		case <-ctx.Done():
			return
		}
	}
}
