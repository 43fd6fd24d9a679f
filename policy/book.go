package policy

import (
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

// Book holds the solved matchups of one ballgame.
type Book struct {
	model     *Model
	rules     state.Rules
	objective state.Objective

	mu      sync.RWMutex
	entries map[entryKey]*entry
	misses  atomic.Int64
}

// entryKey has effects in place of players, so that matchups which add up alike are solved once.
type entryKey struct {
	problem *problem
	effects effects
}

// entry is one matchup's problem, solved in both modes.
type entry struct {
	entryKey
	solved [modes]solution
	// unannounced is set if a look-up had to solve it.
	unannounced bool
}

// answer is an entry, with the matchup that it was looked up for.
type answer struct {
	entry
	matchup matchup
}

// Book returns an empty book. The objective is state.Runs, state.Wins or Auto;
// the paper's model plays for runs whatever it is.
func (m *Model) Book(rules state.Rules, objective state.Objective) *Book {
	if m.Paper {
		objective = state.Runs
	}
	return &Book{model: m, rules: rules, objective: objective, entries: map[entryKey]*entry{}}
}

// Misses is how many look-ups have had to solve, because Prepare had not.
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

// lookUp returns the answer for a runner against the situation's battery, with runners on some bases.
func (b *Book) lookUp(s state.Situation, runner state.Player, bases state.Bases) *answer {
	matchup := b.model.matchup(b.rules, s, runner)
	key := b.problemFor(s, bases).keyOf(&matchup)
	found := b.find(key)
	if found == nil {
		found = solveEntry(key)
		found.unannounced = true
		b.keep(found)
		b.misses.Add(1)
	}
	return &answer{entry: *found, matchup: matchup}
}

func (p *problem) keyOf(m *matchup) entryKey {
	return entryKey{problem: p, effects: p.effectsOf(m)}
}

func solveEntry(key entryKey) *entry {
	e := &entry{entryKey: key}
	for mode := range modes {
		e.solved[mode] = key.problem.solve(key.effects, mode)
	}
	return e
}

// find returns nil for an entry that has not been solved.
func (b *Book) find(key entryKey) *entry {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.entries[key]
}

func (b *Book) keep(e *entry) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.entries[e.entryKey] = e
}
