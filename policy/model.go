package policy

import (
	"cmp"
	"slices"
	"strconv"
	"sync"

	"leadoff/policy/internal/batting"
	"leadoff/policy/internal/term"
	"leadoff/policy/internal/updatestate"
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
	// Steeper is added to Lead, by disengagements.
	Steeper [3]float64 `json:"steeper,omitzero"`
	// Usual is the log-odds over the leads that runners usually take, less
	// those at CentreLead, by disengagements.
	Usual [3]float64 `json:"usual,omitzero"`
}

// Record is what a player has shown in one role.
type Record struct {
	Plays int `json:"plays"` // with a runner alone on first
	// Attempts and AttemptsOfThird are a runner's tries at second and third.
	Attempts        int `json:"attempts,omitempty"`
	AttemptsOfThird int `json:"attempts_of_third,omitempty"`
	// Effects and Errors are by Component. They leave out what speed, arm and
	// traits explain, and hold at the leads that he usually takes or allows.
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
	// Traits are what Savant's other boards say of him, by Role.
	Traits [Roles]term.Set `json:"traits,omitzero"`
	// UsualLeads are how much longer than the league's the leads are that he takes or allows, by Role.
	UsualLeads [Roles]float64 `json:"usual_leads,omitzero"`
	// Batting and Pitching are how his plate appearances have ended, on each side of them.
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

// WidestMargin is the lead beyond which HalfInnings tells none apart.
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

	// The rest is not in version 1 of the file, and so not in the paper's model.

	// LastDate is that of the latest game taken in, as YYYY-MM-DD.
	LastDate string `json:"last_date,omitempty"`
	// NewcomerSpeed is the mean speed of runners in their first season, who are
	// younger and faster than the rest. It is 0 if the fit could not tell.
	NewcomerSpeed float64 `json:"newcomer_speed,omitempty"`
	// SpeedDeviation is how far an unmeasured runner's speed may be from that. It is
	// 0 if the fit had no speeds, since the runners' own effects then cover it.
	SpeedDeviation float64 `json:"speed_deviation,omitempty"`
	// Errors has the standard error of each of Components' coefficients that an update moves.
	Errors []Coefficients      `json:"errors,omitempty"`
	Memory *updatestate.Memory `json:"memory,omitempty"`

	// League is how all plate appearances have ended. It is nil in a model that
	// has no hitters, as those before version 3 do not.
	League *batting.League `json:"league,omitempty"`
}
