// Package policy solves the game between the runner on first and the pitcher,
// and turns the solutions into advice.
//
// The game is that of Powers, Ramani, Hahn and Schaefer, "Strategies under a
// pickoff limit in baseball". A Model holds what was estimated; a Book holds
// one ballgame's solved matchups. Both are safe for concurrent use.
package policy

import (
	"sync"

	"leadoff/state"
)

// Covariates are centred on these, as in the paper.
const (
	CentreLead  = 10.0 // feet
	CentreSpeed = 27.0 // feet per second
	CentreArm   = 80.0 // miles per hour
)

// Component is one of the model's logistic regressions.
type Component int

// The first five components are the paper's. The last two give a steal's
// chance where there are no lead coefficients.
const (
	PickoffAttempt Component = iota
	PickoffSuccess
	RunnerGoing
	BatterInterruption
	StolenBase
	StealOfThird
	StealWithThird // of second, with a runner on third

	PaperComponents = StolenBase + 1
	Components      = StealWithThird + 1
)

func (c Component) String() string {
	return [...]string{
		"pickoff attempt", "pickoff success", "runner going", "batter interruption",
		"stolen base", "steal of third", "first and third",
	}[c]
}

// Role is a player's part in a matchup.
type Role int

// The roles.
const (
	Runner Role = iota
	Pitcher
	Catcher
	Roles
)

func (r Role) String() string { return [...]string{"runner", "pitcher", "catcher"}[r] }

// Coefficients are one component's effects on the log-odds, for the model's
// latest season.
type Coefficients struct {
	Intercept      float64 `json:"intercept"`
	InterceptError float64 `json:"intercept_se"`
	// NoLimit is added for Exploit where the rules set no disengagement limit.
	NoLimit        float64    `json:"no_limit"`
	Outs           [3]float64 `json:"outs"`
	Balls          [4]float64 `json:"balls"`
	Strikes        [3]float64 `json:"strikes"`
	Disengagements [3]float64 `json:"disengagements"`
	Lead           float64    `json:"lead"`
	Speed          float64    `json:"speed"`
	Arm            float64    `json:"arm"`
	// Deviation is the spread of the players' own effects, by Role.
	Deviation [Roles]float64 `json:"deviation"`
}

// Record is what a player has shown in one role.
type Record struct {
	Plays int `json:"plays"` // with a runner alone on first
	// Attempts and AttemptsOfThird are a runner's tries at second and third.
	Attempts        int `json:"attempts,omitempty"`
	AttemptsOfThird int `json:"attempts_of_third,omitempty"`
	// Effects and Errors are by Component, and leave out speed and arm.
	Effects [Components]float64 `json:"effects"`
	Errors  [Components]float64 `json:"errors"`
}

// Player is what a model knows of one person.
type Player struct {
	ID      int            `json:"id"`
	Name    string         `json:"name"`
	Speed   float64        `json:"speed,omitempty"` // the latest measured; 0 if never
	Arm     float64        `json:"arm,omitempty"`
	Records [Roles]*Record `json:"records"`
}

// HalfInnings counts finished half-innings by the runs scored in them.
type HalfInnings struct {
	Top    []int `json:"top"`
	Bottom []int `json:"bottom"`
	Placed []int `json:"placed"` // extra innings begun with a runner on second
	// Scoring scales the chance of any run, by scheduled innings left after this
	// one and by the batting side's lead, from -WidestMargin up. A side that is
	// behind tends to be the weaker, and late on it faces the best relievers.
	Scoring [9][2*WidestMargin + 1]float64 `json:"scoring"`
}

// WidestMargin is the lead beyond which HalfInnings tells none apart.
const WidestMargin = 4

// ScoringCell returns the indexes in Scoring for a half-inning about to start.
func ScoringCell(rules state.Rules, inning, diff int) (left, margin int) {
	return min(max(rules.Innings-inning, 0), 8), min(max(diff, -WidestMargin), WidestMargin) + WidestMargin
}

// LeadError is the bootstrap's standard error of an average matchup's leads.
type LeadError struct {
	Spot
	Exploit     float64 `json:"exploit"`
	Equilibrium float64 `json:"equilibrium"`
}

// Parameters are all that was estimated: the content of a model file.
type Parameters struct {
	Name    string `json:"name"`
	Notice  string `json:"notice"`
	Seasons []int  `json:"seasons"`
	Plays   int    `json:"plays"`
	// Paper marks the paper's own model, which plays for runs and knows nobody.
	Paper bool `json:"paper,omitempty"`
	// MeasuredLeads is false where the lead slopes are the published ones.
	MeasuredLeads bool `json:"measured_leads"`

	// Components is indexed by Component. It holds the paper's five, or all.
	Components  []Coefficients `json:"components"`
	Cells       []Cell         `json:"transitions"`
	HalfInnings HalfInnings    `json:"half_innings"`
	Players     []Player       `json:"players"`
	LeadErrors  []LeadError    `json:"lead_errors,omitempty"`
}

// Model is a set of Parameters made ready to solve.
type Model struct {
	Parameters
	id string

	cells      map[cellKey][]Transition
	estimates  map[int][Roles]*estimate
	league     [Roles]*estimate // for a player nobody has measured
	leadErrors map[Spot]LeadError

	preparing sync.Mutex

	games  memo[state.Limit, *game]
	stages memo[stageKey, *stage]
	tables memo[state.Rules, *winTable]
}

// New checks parameters and returns their model. They must not change afterwards.
func New(parameters Parameters) (*Model, error) {
	m := &Model{Parameters: parameters, id: parameters.Name, leadErrors: map[Spot]LeadError{}}
	if err := m.checkCoefficients(); err != nil {
		return nil, err
	}
	if err := m.indexCells(); err != nil {
		return nil, err
	}
	m.indexPlayers()
	for _, e := range m.LeadErrors {
		m.leadErrors[e.Spot] = e
	}
	return m, nil
}

// ID names the model in logs. For a model read from a file it ends in a digest
// of the content.
func (m *Model) ID() string { return m.id }

// memo computes each key's value once. A reader waits only for the key it wants.
type memo[K comparable, V any] struct{ values sync.Map }

func (m *memo[K, V]) get(key K, compute func() V) V {
	once, ok := m.values.Load(key)
	if !ok {
		once, _ = m.values.LoadOrStore(key, sync.OnceValue(compute))
	}
	return once.(func() V)()
}
