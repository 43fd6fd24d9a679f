package fit

import (
	"fmt"
	"math"
	"slices"

	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/state"
)

// termKind groups the fixed effects that components take or leave together.
type termKind int

const (
	always termKind = iota
	context
	leadDistance
	skill
)

// fixedTerm is one fixed effect: its column in a design and its place in a model.
type fixedTerm struct {
	label string
	kind  termKind
	value func(*row, skills) float64
	in    func(*policy.Coefficients) *float64
}

var fixedTerms = slices.Concat(
	[]fixedTerm{{"Intercept", always, func(*row, skills) float64 { return 1 }, func(c *policy.Coefficients) *float64 { return &c.Intercept }}},
	levels("Outs", 2, func(r *row) int8 { return r.outs }, func(c *policy.Coefficients) []float64 { return c.Outs[:] }),
	levels("Balls", 3, func(r *row) int8 { return r.balls }, func(c *policy.Coefficients) []float64 { return c.Balls[:] }),
	levels("Strikes", 2, func(r *row) int8 { return r.strikes }, func(c *policy.Coefficients) []float64 { return c.Strikes[:] }),
	levels("Disengagements", 2, func(r *row) int8 { return r.disengagements }, func(c *policy.Coefficients) []float64 { return c.Disengagements[:] }),
	[]fixedTerm{
		{"Lead (ft)", leadDistance, func(r *row, _ skills) float64 { return float64(r.lead) - policy.CentreLead }, func(c *policy.Coefficients) *float64 { return &c.Lead }},
		{"Sprint speed (ft/s)", skill, func(r *row, s skills) float64 { return s.centred(policy.Runner, r, policy.CentreSpeed) }, func(c *policy.Coefficients) *float64 { return &c.Speed }},
		{"Arm strength (mph)", skill, func(r *row, s skills) float64 { return s.centred(policy.Catcher, r, policy.CentreArm) }, func(c *policy.Coefficients) *float64 { return &c.Arm }},
	},
)

func levels(name string, highest int8, of func(*row) int8, in func(*policy.Coefficients) []float64) []fixedTerm {
	var terms []fixedTerm
	for level := int8(1); level <= highest; level++ {
		terms = append(terms, fixedTerm{
			fmt.Sprintf("%s (%d vs. 0)", name, level), context,
			func(r *row, _ skills) float64 { return indicator(of(r) == level) },
			func(c *policy.Coefficients) *float64 { return &in(c)[level] },
		})
	}
	return terms
}

func indicator(is bool) float64 {
	if is {
		return 1
	}
	return 0
}

// formula is which rows a component describes, and with what.
type formula struct {
	yes, no []policy.Outcome
	kinds   []termKind
	roles   []policy.Role
}

var (
	pitcherOnly = []policy.Role{policy.Pitcher}
	everyone    = []policy.Role{policy.Runner, policy.Pitcher, policy.Catcher}
	stealOnly   = formula{yes: []policy.Outcome{policy.Stole}, no: []policy.Outcome{policy.Caught}}

	formulas = [policy.Components]formula{
		policy.PickoffAttempt: {
			[]policy.Outcome{policy.PickedOff, policy.BackSafely}, []policy.Outcome{policy.Stole, policy.Caught, policy.Interrupted, policy.Stayed},
			[]termKind{context, leadDistance}, pitcherOnly,
		},
		policy.PickoffSuccess: {[]policy.Outcome{policy.PickedOff}, []policy.Outcome{policy.BackSafely}, []termKind{leadDistance}, pitcherOnly},
		policy.RunnerGoing: {
			[]policy.Outcome{policy.Stole, policy.Caught, policy.Interrupted}, []policy.Outcome{policy.Stayed}, []termKind{context, skill}, everyone,
		},
		policy.BatterInterruption: {[]policy.Outcome{policy.Interrupted}, []policy.Outcome{policy.Stole, policy.Caught}, []termKind{context, skill}, everyone},
		policy.StolenBase:         {stealOnly.yes, stealOnly.no, []termKind{leadDistance, skill}, everyone},
		policy.StealOfThird:       stealOnly,
		policy.StealWithThird:     stealOnly,
	}
)

// eras gives each season a term. A season of few games shares its neighbour's,
// if they had the same rules, since its own would be mostly noise.
type eras struct {
	firsts []int // the first season of each
}

const gamesForOwnTerm = 100

func limited(season int) bool { return state.MLBRules(season, false).Limit != state.NoLimit }

func (s sample) eras() eras {
	games := map[int]int{}
	for _, game := range s {
		games[game.season]++
	}
	var e eras
	inLast := 0
	for _, season := range s.seasons() {
		if len(e.firsts) == 0 || limited(season) != limited(e.firsts[len(e.firsts)-1]) || min(inLast, games[season]) >= gamesForOwnTerm {
			e.firsts, inLast = append(e.firsts, season), 0
		}
		inLast += games[season]
	}
	return e
}

// of returns a season's era. One after the last belongs to the last.
func (e eras) of(season int) int {
	after, _ := slices.BinarySearch(e.firsts, season+1)
	return max(after-1, 0)
}

// regression is one component's design and fit. Its columns are its terms,
// then one for each era after the first.
type regression struct {
	component policy.Component
	terms     []fixedTerm
	roles     []policy.Role
	withLead  bool
	eras      eras
	skills    skills
	// lender, if set, is the fit whose player terms this one scales.
	lender *regression

	levels  []map[int32]int // for each of roles, by player
	design  *glmm.Design
	columns []bool // which have a value in some row
	fit     *glmm.Fit
}

func newRegression(c policy.Component, e eras, s skills, haveLeads bool) *regression {
	f := formulas[c]
	g := &regression{component: c, roles: f.roles, eras: e, skills: s, withLead: haveLeads && slices.Contains(f.kinds, leadDistance)}
	for _, t := range fixedTerms {
		if t.kind == always || slices.Contains(f.kinds, t.kind) && (t.kind != leadDistance || haveLeads) {
			g.terms = append(g.terms, t)
		}
	}
	return g
}

const borrowedLabel = "Players' effect on stealing second"

// borrow gives g one term for all its players: their summed effect in another
// fit. A few thousand attempts are too few to tell players apart afresh.
func (g *regression) borrow(lender *regression) {
	if lender.fit != nil {
		g.lender = lender
		g.terms = append(g.terms, fixedTerm{label: borrowedLabel, kind: skill, value: func(r *row, _ skills) float64 { return lender.playerTerms(r) }})
	}
}

// response reports whether the component describes a row, and whether its event happened.
func (g *regression) response(r *row) (y, ok bool) {
	if policy.Component(r.steal) != max(g.component, policy.StolenBase) || g.withLead && r.lead < 0 {
		return false, false
	}
	f := &formulas[g.component]
	y = slices.Contains(f.yes, policy.Outcome(r.outcome))
	return y, y || slices.Contains(f.no, policy.Outcome(r.outcome))
}

func (g *regression) covariates(x []float64, r *row) []float64 {
	x = x[:0]
	for _, t := range g.terms {
		x = append(x, t.value(r, g.skills))
	}
	for era := 1; era < len(g.eras.firsts); era++ {
		x = append(x, indicator(g.eras.of(int(r.season)) == era))
	}
	return x
}

// estimate fits the component to a sample, and leaves fit nil if that has no rows for it.
func (g *regression) estimate(games sample, start *glmm.Fit) error {
	g.columns = make([]bool, len(g.terms)+len(g.eras.firsts)-1)
	g.design, g.levels, g.fit = glmm.NewDesign(len(g.columns), len(g.roles)), nil, nil
	for range g.roles {
		g.levels = append(g.levels, map[int32]int{})
	}
	var x []float64
	levels := make([]int, len(g.roles))
	for r := range games.rows {
		y, ok := g.response(r)
		if !ok {
			continue
		}
		for k, role := range g.roles {
			level, known := g.levels[k][r.players[role]]
			if !known {
				level = len(g.levels[k])
				g.levels[k][r.players[role]] = level
			}
			levels[k] = level
		}
		x = g.covariates(x, r)
		for j, value := range x {
			g.columns[j] = g.columns[j] || value != 0
		}
		g.design.Add(y, x, levels)
	}
	if g.design.Rows() == 0 {
		return nil
	}
	var err error
	if g.fit, err = glmm.Estimate(g.design, start); err != nil {
		return fmt.Errorf("fit %s: %w", g.component, err)
	}
	return nil
}

// playerTerms is what a row's runner, pitcher and catcher add to its log-odds.
func (g *regression) playerTerms(r *row) float64 {
	sum := 0.0
	for j, t := range g.terms {
		if t.kind == skill {
			sum += t.value(r, g.skills) * g.fit.Fixed[j]
		}
	}
	for k, role := range g.roles {
		if level, known := g.levels[k][r.players[role]]; known {
			sum += g.fit.Effects[k][level]
		}
	}
	return sum
}

// chance returns a row's, for its own players or for average ones.
func (g *regression) chance(r *row, ownPlayers bool) float64 {
	logOdds := indicator(ownPlayers) * g.playerTerms(r)
	for j, value := range g.covariates(make([]float64, 0, 32), r) {
		if j >= len(g.terms) || g.terms[j].kind != skill {
			logOdds += value * g.fit.Fixed[j]
		}
	}
	return glmm.Logistic(logOdds)
}

// contrast returns the estimate and error of an era's intercept, less another's.
// Era -1 stands for none.
func (g *regression) contrast(era, less int) (value, err float64) {
	weights := make([]float64, len(g.fit.Fixed))
	for sign, e := range map[float64]int{1: era, -1: less} {
		if e >= 0 {
			weights[0] += sign
		}
		if e > 0 {
			weights[len(g.terms)+e-1] += sign
		}
	}
	variance := 0.0
	for i, w := range weights {
		value += w * g.fit.Fixed[i]
		for j, v := range weights {
			variance += w * v * g.fit.Covariance.At(i, j)
		}
	}
	return value, math.Sqrt(max(variance, 0))
}
