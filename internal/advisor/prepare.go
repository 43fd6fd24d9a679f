package advisor

import (
	"context"

	"leadoff/policy"
	"leadoff/state"
)

// preparer solves a game's upcoming matchups in the background, whenever they change.
type preparer struct {
	// jobs holds at most one job, the latest.
	jobs    chan preparation
	offered matchupInputs
	// cancelJob stops the latest job, whether or not it has begun.
	cancelJob func()
}

// preparation is one job for a preparer.
type preparation struct {
	book *policy.Book
	game *state.Game
	// cancelled is done once a later job has been offered.
	cancelled context.Context
}

// matchupInputs is everything that decides which matchups can come next.
type matchupInputs struct {
	book    *policy.Book
	players int
	inning  int
	half    state.Half
	score   state.Score
	pitcher state.Player
	catcher state.Player
	batter  state.Player
	onDeck  state.Lineup
}

func newPreparer() *preparer {
	return &preparer{jobs: make(chan preparation, 1), cancelJob: func() {}}
}

// offer asks for a game's matchups to be solved, unless they are those of the
// last offer. It never blocks, as long as only one goroutine calls it.
func (p *preparer) offer(book *policy.Book, game *state.Game) {
	if book == nil || game == nil {
		return
	}
	if game.Status.Over() || game.Pending {
		return
	}
	inputs := inputsOf(book, game)
	if inputs == p.offered {
		return
	}
	p.offered = inputs

	// The last job is out of date. What it has solved stays in the book, and the new job
	// starts with the next batter.
	p.cancelJob()
	select {
	case <-p.jobs:
	default:
	}
	job := preparation{book: book, game: game}
	job.cancelled, p.cancelJob = context.WithCancel(context.Background())
	p.jobs <- job
}

func inputsOf(book *policy.Book, game *state.Game) matchupInputs {
	inputs := matchupInputs{book: book}
	for _, roster := range []state.Roster{game.AwayRoster, game.HomeRoster} {
		inputs.players += len(roster.Runners) + len(roster.Pitchers) + len(roster.Catchers)
	}
	if s := game.Now(); s != nil {
		inputs.inning = s.Inning
		inputs.half = s.Half
		inputs.score = s.Score
		inputs.pitcher = s.Pitcher
		inputs.catcher = s.Catcher
		inputs.batter = s.Batter
		inputs.onDeck = s.OnDeck
	}
	return inputs
}

// run does the jobs until ctx ends.
func (p *preparer) run(ctx context.Context) {
	for {
		select {
		case job := <-p.jobs:
			job.run(ctx)
		case <-ctx.Done():
			return
		}
	}
}

// run solves the job's matchups. It stops early if ctx ends or the job is cancelled.
func (job preparation) run(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stop := context.AfterFunc(job.cancelled, cancel)
	defer stop()
	job.book.Prepare(ctx, job.game)
}
