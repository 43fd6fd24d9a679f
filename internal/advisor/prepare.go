package advisor

import (
	"context"

	"leadoff/policy"
	"leadoff/state"
)

// preparer solves a game's book in the background, whenever what lies ahead changes.
type preparer struct {
	// jobs holds at most one job, the latest.
	jobs    chan preparation
	offered matchupInputs
	// withdraw stops the latest job, whether or not it has begun.
	withdraw func()
}

type preparation struct {
	book *policy.Book
	game *state.Game
	// withdrawn is done once a later job has been offered.
	withdrawn context.Context
}

// matchupInputs is all that decides which matchups can come next.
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
	return &preparer{jobs: make(chan preparation, 1), withdraw: func() {}}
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

	// The last job is out of date now. What it has solved is kept, and the next batter comes first.
	p.withdraw()
	select {
	case <-p.jobs:
	default:
	}
	job := preparation{book: book, game: game}
	job.withdrawn, p.withdraw = context.WithCancel(context.Background())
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

// run stops early when ctx ends or the job is withdrawn.
func (job preparation) run(ctx context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stop := context.AfterFunc(job.withdrawn, cancel)
	defer stop()
	job.book.Prepare(ctx, job.game)
}
