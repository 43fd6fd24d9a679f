// Package policy solves the game between the runner on first and the pitcher,
// and turns the solutions into advice.
//
// The game is that of Powers, Ramani, Hahn and Schaefer, "Strategies under a
// pickoff limit in baseball". A Model holds what was estimated; a Book holds
// one ballgame's solved matchups. Both are safe for concurrent use.
//
// Inside, a process is the model under one set of rules, a problem is a process
// with something to play for, and a solution is a problem's best leads for one
// matchup, with the league's hitters. A lineup is what the real hitters and the
// pitcher make of the rest of a half-inning. A turn joins the two: it is the present
// plate appearance, solved again pitch by pitch with its batter.
package policy

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// Model is a set of Parameters made ready to solve.
type Model struct {
	Parameters
	id string

	cells     map[cellKey][]Transition
	estimates map[int][Roles]*estimate
	// league is for a player whom nobody has measured.
	league     [Roles]*estimate
	leadErrors map[Spot]LeadError
	// batters and pitchers have the weights of those whose plate appearances have been seen.
	batters  map[int]*batting.Weights
	pitchers map[int]*batting.Weights
	chain    func() *chain
	// usual is each component's Coefficients.Usual, worked out if the file has none.
	usual [Components][3]float64

	// preparing is held by whichever book is solving ahead.
	preparing sync.Mutex

	processes   memo[processKey, *process]
	winProblems memo[winKey, *problem]
	winTables   memo[state.Rules, *winTable]
}

// New checks parameters and returns their model. They must not change afterwards.
func New(parameters Parameters) (*Model, error) {
	if err := parameters.check(); err != nil {
		return nil, err
	}
	m := &Model{Parameters: parameters, id: parameters.Name, leadErrors: map[Spot]LeadError{}}
	if err := m.indexCells(); err != nil {
		return nil, err
	}
	m.indexPlayers()
	m.indexHitters()
	m.indexUsual()
	m.chain = sync.OnceValue(m.newChain)
	for _, e := range m.LeadErrors {
		m.leadErrors[e.Spot] = e
	}
	return m, nil
}

// ID names the model in logs. For a model read from a file it ends in a digest
// of the content.
func (m *Model) ID() string { return m.id }

// Through says how recent the model is: the date of its last game as YYYY-MM-DD,
// or only the season where its file has no date.
func (m *Model) Through() string {
	if m.LastDate != "" || len(m.Seasons) == 0 {
		return m.LastDate
	}
	return strconv.Itoa(slices.Max(m.Seasons))
}

// isVersion1 is true of the paper's model, and of one read from a file of version 1.
func (p *Parameters) isVersion1() bool { return p.LastDate == "" }

func (p *Parameters) hasHitters() bool { return p.League != nil }

// memo computes each key's value once. A reader waits only for the key it wants.
type memo[K comparable, V any] struct{ values sync.Map }

func (m *memo[K, V]) get(key K, compute func() V) V {
	once, ok := m.values.Load(key)
	if !ok {
		once, _ = m.values.LoadOrStore(key, sync.OnceValue(compute))
	}
	return once.(func() V)()
}

func clamp[T cmp.Ordered](value, low, high T) T {
	return min(max(value, low), high)
}
