package policy

import (
	"maps"
	"sync"
	"sync/atomic"

	"leadoff/policy/internal/term"
	"leadoff/state"
)

// Auto plays for runs early and for the win late.
const Auto state.Objective = "auto"

// When a side's chance of winning with its leadoff man on is this close to 0
// or 1, the win gives no guidance and runs are played for.
const (
	allButDecided = 0.01
	// decided applies when the win was asked for by name.
	decided = 0.0001
)

// Book holds the solved matchups, lineups and turns of one ballgame.
type Book struct {
	model     *Model
	rules     state.Rules
	objective state.Objective

	entries shelf[entryKey, *entry]
	lineups shelf[hitters, *lineup]
	turns   shelf[turnKey, *turn]
	misses  atomic.Int64
}

// entryKey has effects in place of players, so that matchups which add up alike are solved once.
type entryKey struct {
	problem *problem
	effects effects
}

// entry is one matchup's problem, solved in both modes with the league's hitters.
type entry struct {
	entryKey
	matchupSolved [modes]solution
}

type turnKey struct {
	entryKey
	hitters hitters
}

// answer is a turn, with whom and what it was looked up for.
type answer struct {
	turn
	situation state.Situation
	matchup   matchup
	hitters   hitters
	// pitcherAlone is the lineup of the league's hitters against this pitcher.
	pitcherAlone *lineup
}

// Book returns an empty book. The objective is state.Runs, state.Wins or Auto;
// the paper's model plays for runs whatever it is.
func (m *Model) Book(rules state.Rules, objective state.Objective) *Book {
	if m.Paper {
		objective = state.Runs
	}
	return &Book{model: m, rules: rules, objective: objective}
}

// Misses is how many times a look-up has had to solve, because Prepare had not.
func (b *Book) Misses() int64 { return b.misses.Load() }

// processFor returns the process that values some bases: the one with a lead
// to choose on them, if there is one, and otherwise the paper's.
func (m *Model) processFor(limit state.Limit, bases state.Bases) *process {
	if !m.hasLeadOn(bases) {
		bases = state.OnFirst
	}
	return m.process(processKey{limit: limit, bases: bases})
}

// problemFor returns what is played for at a situation's inning and score, with runners on some bases.
func (b *Book) problemFor(s state.Situation, bases state.Bases) *problem {
	process := b.model.processFor(b.rules.Limit, bases)
	if b.playsToWin(s) {
		return b.model.forWins(winKeyOf(b.rules, s, process.bases))
	}
	return process.forRuns()
}

func (b *Book) playsToWin(s state.Situation) bool {
	var margin float64
	switch {
	case b.objective == state.Wins && s.Inning > 0:
		margin = decided
	case b.objective == Auto && term.IsLate(b.rules, s.Inning):
		margin = allButDecided
	default:
		return false
	}
	leadoffManOn := Spot{Bases: state.OnFirst}
	chance := b.model.forWins(winKeyOf(b.rules, s, state.OnFirst)).league[leadoffManOn.index()]
	return chance > margin && chance < 1-margin
}

// reader takes things from a book, and has solved whatever is not there.
type reader struct {
	*Book
	// solve runs the work of solving one thing.
	solve func(work func())
	// stamp marks what is read as wanted.
	stamp stamp
}

// live returns the reader for a look-up, which solves at once.
func (b *Book) live() reader {
	atOnce := func(work func()) {
		b.misses.Add(1)
		work()
	}
	return reader{Book: b, solve: atOnce, stamp: readLive}
}

// lookUp returns the answer for a runner against the situation's battery and hitters, with runners on some bases.
func (r reader) lookUp(s state.Situation, runner state.Player, bases state.Bases) *answer {
	a := &answer{situation: s, matchup: r.model.matchup(r.rules, s, runner), hitters: r.model.hittersOf(s)}
	key := turnKey{entryKey: r.problemFor(s, bases).keyOf(&a.matchup), hitters: a.hitters}
	a.turn = *r.turn(key)
	a.pitcherAlone = r.lineup(hitters{pitcher: a.hitters.pitcher})
	return a
}

func (p *problem) keyOf(m *matchup) entryKey {
	return entryKey{problem: p, effects: p.effectsOf(m)}
}

func (r reader) entry(key entryKey) *entry {
	return r.entries.get(key, r, func() *entry { return solveEntry(key) })
}

func solveEntry(key entryKey) *entry {
	e := &entry{entryKey: key}
	for mode := range modes {
		e.matchupSolved[mode] = key.problem.solve(key.effects, mode)
	}
	return e
}

// lineup is nil for the league's.
func (r reader) lineup(h hitters) *lineup {
	if h == (hitters{}) {
		return nil
	}
	return r.lineups.get(h, r, func() *lineup { return r.model.newLineup(h) })
}

func (r reader) turn(key turnKey) *turn {
	e := r.entry(key.entryKey)
	l := r.lineup(key.hitters)
	if l == nil {
		return leagueTurn(e)
	}
	return r.turns.get(key, r, func() *turn { return solveTurn(e, l) })
}

// stamp is how recently something on a shelf was wanted. Each sweep lowers it, and at zero the thing is forgotten.
type stamp int

const (
	// readAhead outlasts only the sweep that ends its own run of Prepare.
	readAhead stamp = 2
	// readLive keeps a player who turned up unannounced for two turns through the order.
	readLive stamp = 40
)

// shelf holds one kind of thing that a book has solved. It is safe for concurrent use.
type shelf[K comparable, V any] struct {
	mu    sync.Mutex
	items map[K]*shelved[V]
}

type shelved[V any] struct {
	value V
	stamp stamp
}

// get has the reader solve a value that is missing. The lock is not held meanwhile,
// so a look-up never waits for Prepare. At worst both solve the same thing.
func (s *shelf[K, V]) get(key K, r reader, solve func() V) V {
	if value, found := s.find(key, r.stamp); found {
		return value
	}
	var value V
	r.solve(func() { value = solve() })

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.items == nil {
		s.items = map[K]*shelved[V]{}
	}
	s.items[key] = &shelved[V]{value: value, stamp: r.stamp}
	return value
}

func (s *shelf[K, V]) find(key K, wanted stamp) (value V, found bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	item := s.items[key]
	if item == nil {
		return value, false
	}
	item.stamp = max(item.stamp, wanted)
	return item.value, true
}

// sweep forgets what has not been wanted for long enough.
func (s *shelf[K, V]) sweep() {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.items, func(_ K, item *shelved[V]) bool {
		item.stamp--
		return item.stamp <= 0
	})
}
