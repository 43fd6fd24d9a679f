//go:build !race

package fit

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"leadoff/feed/dataset"
	"leadoff/internal/testkit/corpus"
	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/state"
)

var seasons struct {
	sync.Once
	data *Data
	err  error
}

// fourSeasons is read once and shared, so tests must not change it.
func fourSeasons(tb testing.TB) *Data {
	tb.Helper()
	paths := []string{corpus.Path(tb, "retrosheet"), corpus.Path(tb, "savant"), corpus.Path(tb, "ids")}
	seasons.Do(func() {
		var files *dataset.Dataset
		if files, seasons.err = dataset.Open(paths); seasons.err != nil {
			return
		}
		seasons.data = NewData(nil)
		for _, board := range files.Leaderboards {
			seasons.data.AddLeaderboard(board)
		}
		seasons.err = files.Games(func(game *state.Game) error { seasons.data.AddGame(game); return nil }, func() {})
	})
	if seasons.err != nil {
		tb.Fatal(seasons.err)
	}
	return seasons.data
}

func only(d *Data, wanted ...int) *Data {
	part := *d
	part.games, _ = d.all().split(func(_ int, game *gameRecord) bool { return slices.Contains(wanted, game.season) })
	return &part
}

// gaps compares two models' leads in every state.
func gaps(a, b *policy.Model, s state.Situation, mode policy.Mode) (mean, worst float64) {
	rows := func(m *policy.Model) []policy.Row {
		return m.Book(state.CurrentRules(), state.Runs).Table(s, mode, policy.Tuned).Rows
	}
	others := rows(b)
	for i, row := range rows(a) {
		gap := math.Abs(row.Lead - others[i].Lead)
		mean, worst = mean+gap/float64(len(others)), max(worst, gap)
	}
	return mean, worst
}

func TestCorpusGivesTheShippedModels(t *testing.T) {
	d := fourSeasons(t)
	if paper := mustBuild(t, only(d, 2022, 2023), Options{Name: "paper", Paper: true}); !reflect.DeepEqual(paper.Parameters, shipped(t, "paper").Parameters) {
		t.Error("the paper's model is out of date; run make models")
	}
	fresh, old := mustBuild(t, d, Options{}), shipped(t, "default")
	s := state.Situation{First: state.Player{ID: 682829}, Pitcher: state.Player{ID: 694973}, Catcher: state.Player{ID: 672275}}
	if _, worst := gaps(fresh, old, s, policy.Exploit); worst > 0.11 || len(fresh.Players) != len(old.Players) || !reflect.DeepEqual(fresh.Cells, old.Cells) {
		t.Error("the default model is out of date; run make models")
	}
}

func TestCorpusHalvesGiveLikeLeads(t *testing.T) {
	d := fourSeasons(t)
	with := func(seasons ...int) *policy.Model {
		parameters := shipped(t, "default").Parameters
		parameters.Cells = d.transitions(only(d, seasons...).all(), false)
		m, err := policy.New(parameters)
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	early, late := with(2022, 2023), with(2024, 2025)
	exploitMean, exploitWorst := gaps(early, late, policy.AverageMatchup(), policy.Exploit)
	mean, worst := gaps(early, late, policy.AverageMatchup(), policy.Equilibrium)
	t.Logf("exploit: mean %.2f ft, largest %.1f; equilibrium: mean %.2f, largest %.1f", exploitMean, exploitWorst, mean, worst)
	if exploitWorst > 0.4+1e-9 || mean > 0.4 {
		t.Error("want at most 0.4 ft in any state (exploit) and on average (equilibrium)")
	}
}

func TestCorpus2025IsPredictedFromTheSeasonsBefore(t *testing.T) {
	d := fourSeasons(t)
	next, err := d.nextSeason(d.all(), func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range next.Components {
		t.Logf("%s: %.2f%% of deviance, %.2f%% with average players, %.2f%% refitted without", c.Component, 100*c.Explained, 100*c.AveragePlayers, 100*c.Refitted)
		if c.Component < policy.PaperComponents && c.Explained <= c.AveragePlayers {
			t.Errorf("%s: the players add nothing", c.Component)
		}
	}
	for _, bin := range next.Wins {
		t.Logf("home side predicted %.1f%%, won %.1f%% ±%.1f", 100*bin.Predicted, 100*bin.Observed, 100*bin.Error)
		if math.Abs(bin.Gap()) > 0.02 {
			t.Log("that misses the aim of 2 points, as docs/validation.md reports")
		}
		if math.Abs(bin.Gap()) > 2.5*bin.Error {
			t.Error("that is further off than one season's luck explains")
		}
	}
	t.Logf("steals: %+v", next.Steals)
	t.Logf("from first alone: %+v", next.StealsAlone)
	if len(next.Wins) != 10 || next.Steals[state.Hold].Count < 30 || next.Steals[state.Go].Observed <= next.Steals[state.Hold].Observed {
		t.Error("want ten deciles, and go attempts to succeed more often than hold attempts")
	}
}

// The leads here are simulated, and so are the outcomes: from the paper's
// coefficients, for the real plays' players and counts.
func TestCorpusWithSimulatedLeadsGivesBackTheCoefficients(t *testing.T) {
	d, random := only(fourSeasons(t), 2023, 2024), rand.New(rand.NewPCG(9, 10))
	d.leads = map[string]float64{}
	known, _ := d.skills(2025)
	effects := map[[3]int32]float64{}
	happens := func(c policy.Component, r *row) bool {
		truth, logOdds := paperTable[c].in2023(), 0.0
		for _, term := range fixedTerms {
			logOdds += *term.in(&truth) * term.value(r, known)
		}
		for role, id := range r.players {
			key := [3]int32{int32(c), int32(role), id}
			if _, ok := effects[key]; !ok {
				effects[key] = truth.Deviation[role] * random.NormFloat64()
			}
			logOdds += effects[key]
		}
		return random.Float64() < glmm.Logistic(logOdds)
	}
	for i, game := range d.games {
		own := *game
		own.rows, d.games[i] = slices.Clone(game.rows), &own
	}
	for r := range d.all().rows {
		r.lead = float32(max(policy.LeagueLeads(policy.Spot{Disengagements: int(r.disengagements)})+1.5*random.NormFloat64(), 0))
		outcome := policy.Caught
		switch throws := happens(policy.PickoffAttempt, r); {
		case throws && happens(policy.PickoffSuccess, r):
			outcome = policy.PickedOff
		case throws:
			outcome = policy.BackSafely
		case !happens(policy.RunnerGoing, r):
			outcome = policy.Stayed
		case happens(policy.BatterInterruption, r):
			outcome = policy.Interrupted
		case happens(policy.StolenBase, r):
			outcome = policy.Stole
		}
		r.outcome = int8(outcome)
	}
	result, err := Build(d, Options{})
	if err != nil {
		t.Fatal(err)
	}
	worst := 0.0
	for c, g := range result.regressions[:policy.PaperComponents] {
		truth, got := paperTable[c].in2023(), result.Model.Components[c]
		for j, term := range g.terms {
			errors := math.Abs(*term.in(&got)-*term.in(&truth)) / g.fit.FixedError(j)
			if worst = max(worst, errors); errors > 3.5 || *term.in(&got) == *term.in(&truth) {
				t.Errorf("%s, %s: %.3f ±%.3f, simulated with %.3f", g.component, term.label, *term.in(&got), g.fit.FixedError(j), *term.in(&truth))
			}
		}
		for k, role := range g.roles {
			errors := math.Abs(got.Deviation[role]-truth.Deviation[role]) / g.fit.DeviationError(k)
			if worst = max(worst, errors); errors > 3.5 {
				t.Errorf("%s, deviation of %ss: %.2f ±%.2f, simulated with %.2f", g.component, role, got.Deviation[role], g.fit.DeviationError(k), truth.Deviation[role])
			}
		}
		t.Logf("%s: lead slope %.3f, simulated with %.2f", g.component, got.Lead, truth.Lead)
	}
	t.Logf("the largest miss is %.1f standard errors", worst)
}

func BenchmarkFourSeasonsAgainstTwo(b *testing.B) {
	d := fourSeasons(b)
	var two, four time.Duration
	for b.Loop() {
		start := time.Now()
		mustBuild(b, only(d, 2022, 2023), Options{})
		two, start = two+time.Since(start), time.Now()
		mustBuild(b, d, Options{})
		four += time.Since(start)
	}
	b.ReportMetric(two.Seconds()/float64(b.N), "s-two-seasons")
	b.ReportMetric(float64(four)/float64(two), "four/two")
}
