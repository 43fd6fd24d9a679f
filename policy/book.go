package policy

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"leadoff/state"
)

// Auto plays for runs early and for the win late.
const Auto state.Objective = "auto"

// When a side's chance of winning with its leadoff man on is this close to 0
// or 1, the win gives no guidance and runs are played for.
const (
	allButDecided = 0.01
	decided       = 0.0001 // when the win was asked for by name
)

// Book holds the solved matchups of one ballgame.
type Book struct {
	model     *Model
	rules     state.Rules
	objective state.Objective

	mu     sync.RWMutex
	pages  map[pageKey]*page
	misses atomic.Int64
}

type pageKey struct {
	stage   *stage
	players matchup
}

// page is one matchup at one stage, solved in both modes.
type page struct {
	pageKey
	solved [modes]solution
}

// Book returns an empty book. The objective is state.Runs, state.Wins or Auto;
// the paper's model plays for runs whatever it is.
func (m *Model) Book(rules state.Rules, objective state.Objective) *Book {
	if m.Paper {
		objective = state.Runs
	}
	return &Book{model: m, rules: rules, objective: objective, pages: map[pageKey]*page{}}
}

// Misses is how many look-ups have had to solve, because Prepare had not.
func (b *Book) Misses() int64 { return b.misses.Load() }

func (b *Book) stageFor(s state.Situation) *stage {
	margin := decided
	if b.objective == Auto {
		margin = allButDecided
	}
	// Auto plays for the win in the last three innings: from the seventh of nine.
	if s.Inning > 0 && (b.objective == state.Wins || b.objective == Auto && s.Inning >= b.rules.Innings-2) {
		stage := b.model.forWins(keyOf(b.rules, s))
		if chance := stage.league[Spot{Bases: state.OnFirst}.index()]; chance > margin && chance < 1-margin {
			return stage
		}
	}
	return b.model.game(b.rules.Limit).forRuns()
}

// lookUp returns a runner's page against the situation's battery.
func (b *Book) lookUp(s state.Situation, runner state.Player) *page {
	p, solved := b.page(pageKey{b.stageFor(s), b.model.matchup(runner, s.Pitcher, s.Catcher)})
	if solved {
		b.misses.Add(1)
	}
	return p
}

func (b *Book) page(key pageKey) (p *page, solved bool) {
	b.mu.RLock()
	p = b.pages[key]
	b.mu.RUnlock()
	if p != nil {
		return p, false
	}
	p = &page{pageKey: key}
	for mode := range modes {
		p.solved[mode] = key.stage.solve(key.players, mode)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.pages[key] = p
	return p, true
}

// reachableRuns is how many more runs in a half-inning Prepare allows for.
const reachableRuns = 4

// Prepare solves what the game can come to next, most pressing first, and
// forgets the stages it has left behind. It stops early when ctx ends.
//
// For runs that is every matchup on the rosters. For the win it is every runner
// against every pitcher at the present score, and against the present battery
// at the scores within reach, in this half-inning and the next.
func (b *Book) Prepare(ctx context.Context, game *state.Game) {
	wanted := map[*stage]bool{}
	solve := func(stage *stage, runners, pitchers, catchers []state.Player) {
		wanted[stage] = true
		for _, catcher := range catchers {
			for _, pitcher := range pitchers {
				for _, runner := range runners {
					if ctx.Err() != nil {
						return
					}
					b.prepare(pageKey{stage, b.model.matchup(runner, pitcher, catcher)})
				}
			}
		}
	}
	forRuns := b.model.game(b.rules.Limit).forRuns()
	forRuns.sensitivity()
	for _, s := range upcoming(game) {
		batting, fielding := game.Rosters(s.Half)
		catcher := []state.Player{s.Catcher}
		solve(b.stageFor(s), batting.Runners, []state.Player{s.Pitcher}, catcher)
		if s.Score == game.Score() {
			solve(b.stageFor(s), batting.Runners, fielding.Pitchers, catcher)
		}
		b.model.forWins(keyOf(b.rules, s)) // for the win chance that every update carries
	}
	for _, half := range []state.Half{state.Top, state.Bottom} {
		batting, fielding := game.Rosters(half)
		solve(forRuns, batting.Runners, fielding.Pitchers, fielding.Catchers)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	maps.DeleteFunc(b.pages, func(key pageKey, _ *page) bool { return !wanted[key.stage] })
}

// prepare takes turns with every other book of the model, and rests after each
// solve, so that all of them together use a fraction of one core. Flat out,
// it would make live updates late.
func (b *Book) prepare(key pageKey) {
	b.model.preparing.Lock()
	defer b.model.preparing.Unlock()
	if _, solved := b.page(key); solved {
		time.Sleep(500 * time.Microsecond)
	}
}

// upcoming returns this half-inning and the next at each score within reach,
// with the batteries that last took the field.
func upcoming(game *state.Game) []state.Situation {
	now := state.Situation{Inning: 1, Half: state.Top}
	if len(game.Plays) > 0 {
		last := &game.Plays[len(game.Plays)-1]
		now = *cmp.Or(last.Settled(), &last.After)
	}
	var situations []state.Situation
	halves := []state.Situation{now, now.NextHalf()}
	for i := range halves {
		s := &halves[i]
		_, fielding := game.Rosters(s.Half)
		for _, play := range slices.Backward(game.Plays) {
			if play.Before.Half == s.Half {
				s.Pitcher, s.Catcher = cmp.Or(s.Pitcher, play.Before.Pitcher), cmp.Or(s.Catcher, play.Before.Catcher)
				break
			}
		}
		s.Pitcher, s.Catcher = cmp.Or(s.Pitcher, starter(fielding.Pitchers)), cmp.Or(s.Catcher, starter(fielding.Catchers))
	}
	for runs := range reachableRuns + 1 {
		for _, s := range halves {
			if now.Half == state.Top {
				s.Score.Away += runs
			} else {
				s.Score.Home += runs
			}
			situations = append(situations, s)
		}
	}
	return situations
}

func starter(players []state.Player) state.Player {
	if len(players) == 0 {
		return state.Player{}
	}
	return players[0]
}
