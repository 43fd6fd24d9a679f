package policy

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"leadoff/internal/base/levels"
	"leadoff/policy/internal/batting"
	"leadoff/policy/internal/memory"
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// Model is a set of Parameters, validated and indexed for solving.
type Model struct {
	Parameters
	id string
	// level is the major leagues, unless the model was derived for another. levels is nil if it was.
	level  levels.Level
	levels *levelCache

	cells     map[cellKey][]Transition
	estimates map[int][Roles]*estimate
	// league is the estimate for a player with no data.
	league     [Roles]*estimate
	leadErrors map[Spot]LeadError
	// batters and pitchers hold, by id, the weights of players with recorded plate appearances.
	batters  map[int]*batting.Weights
	pitchers map[int]*batting.Weights
	// battingLines holds the weights of hitters who are known by their season totals.
	battingLines memo[state.BattingLine, *batting.Weights]
	chain        func() *chain
	// usual is each component's Coefficients.Usual, computed here if the file has none.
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
	m := &Model{Parameters: parameters, id: parameters.Name, level: levels.MLB, levels: newLevelCache(), leadErrors: map[Spot]LeadError{}}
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

// ID returns the model's name in logs. For a model read from a file, it ends in a digest of the
// content.
func (m *Model) ID() string { return m.id }

// Through returns the date of the model's last game as YYYY-MM-DD, or only the season if its file
// has no date.
func (m *Model) Through() string {
	if m.LastDate != "" || len(m.Seasons) == 0 {
		return m.LastDate
	}
	return strconv.Itoa(slices.Max(m.Seasons))
}

// isVersion1 reports whether this is the paper's model or one read from a version 1 file.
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

// Covariates are centred on these, as in the paper.
const (
	CentreLead  = 10.0 // feet
	CentreSpeed = 27.0 // feet per second
	CentreArm   = 80.0 // miles per hour
)

// Component is one of the model's logistic regressions.
type Component int

// The first five components are the paper's. The last two give a steal's
// chance from the other bases.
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

// Coefficients are one component's effects on the log-odds at a given lead, as
// of the model's last game.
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

	// Terms are the effects of what the paper leaves out, such as the score and the hands.
	Terms term.Set `json:"terms,omitzero"`
	// Steeper is added to the slope Lead, by number of disengagements.
	Steeper [3]float64 `json:"steeper,omitzero"`
	// Usual is the log-odds averaged over the leads that runners usually take, minus the log-odds
	// at CentreLead, by number of disengagements.
	Usual [3]float64 `json:"usual,omitzero"`
}

// Record is a player's estimated effects and play counts in one role.
type Record struct {
	Plays int `json:"plays"` // with a runner alone on first
	// Attempts and AttemptsOfThird are a runner's tries at second and third.
	Attempts        int `json:"attempts,omitempty"`
	AttemptsOfThird int `json:"attempts_of_third,omitempty"`
	// Effects and Errors are indexed by Component. They exclude what speed, arm and traits explain,
	// and apply at the leads that he usually takes or allows.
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

	Hands state.Hands `json:"hands,omitzero"`
	// Traits are his values from Savant's other leaderboards, by Role.
	Traits [Roles]term.Set `json:"traits,omitzero"`
	// UsualLeads are the leads that he takes or allows, in feet above the league's mean, by Role.
	UsualLeads [Roles]float64 `json:"usual_leads,omitzero"`
	// Batting and Pitching count how his plate appearances ended, as batter and as pitcher.
	Batting  batting.Tally `json:"batting,omitzero"`
	Pitching batting.Tally `json:"pitching,omitzero"`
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

// WidestMargin is the largest score difference that HalfInnings distinguishes.
const WidestMargin = 4

// ScoringCell returns the indexes in Scoring for a half-inning about to start.
func ScoringCell(rules state.Rules, inning, diff int) (left, margin int) {
	left = clamp(rules.Innings-inning, 0, 8)
	margin = clamp(diff, -WidestMargin, WidestMargin) + WidestMargin
	return left, margin
}

// LeadError is the bootstrap's standard error of an average matchup's leads.
type LeadError struct {
	Spot
	Exploit     float64 `json:"exploit"`
	Equilibrium float64 `json:"equilibrium"`
}

// Parameters holds everything that was estimated. It is the content of a model file.
type Parameters struct {
	Name    string `json:"name"`
	Notice  string `json:"notice"`
	Seasons []int  `json:"seasons"`
	Plays   int    `json:"plays"`
	// Paper marks the paper's own model, which plays for runs and has no players.
	Paper bool `json:"paper,omitempty"`
	// MeasuredLeads is false where the lead slopes are the published ones.
	MeasuredLeads bool `json:"measured_leads"`

	// Components is indexed by Component. It holds the paper's five, or all.
	Components  []Coefficients `json:"components"`
	Cells       []Cell         `json:"transitions"`
	HalfInnings HalfInnings    `json:"half_innings"`
	Players     []Player       `json:"players"`
	LeadErrors  []LeadError    `json:"lead_errors,omitempty"`

	// The rest is not in version 1 of the file, and so not in the paper's model.

	// LastDate is the date of the latest game in the model, as YYYY-MM-DD.
	LastDate string `json:"last_date,omitempty"`
	// NewcomerSpeed is the mean speed of runners in their first season, who are
	// younger and faster than the rest. It is 0 if the fit could not tell.
	NewcomerSpeed float64 `json:"newcomer_speed,omitempty"`
	// SpeedDeviation is the standard deviation of an unmeasured runner's speed. It is 0 if the fit
	// had no speeds, since the runners' own effects then cover it.
	SpeedDeviation float64 `json:"speed_deviation,omitempty"`
	// Errors holds the standard errors of the coefficients that an update changes.
	Errors []Coefficients `json:"errors,omitempty"`
	// Memory records the games and leaderboards in the model. It is nil if the model cannot be updated.
	Memory *memory.Memory `json:"memory,omitempty"`

	// League counts how all plate appearances ended. It is nil in a model without hitters, which
	// includes every file before version 3.
	League *batting.League `json:"league,omitempty"`
	// DoubleSteals is nil in every file before version 4. A trailing runner is then assumed to stay.
	DoubleSteals *DoubleSteals `json:"double_steals,omitempty"`
	// SeasonLines are the players' real records in the latest two seasons. They are nil in every file
	// before version 5.
	SeasonLines []SeasonLine `json:"season_lines,omitzero"`
}
