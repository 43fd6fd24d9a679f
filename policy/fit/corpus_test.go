package fit

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"leadoff/feed/dataset"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/slow"
	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/policy/internal/average"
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
	paths := []string{corpus.Path(tb, "retrosheet"), corpus.Path(tb, "savant"), corpus.Path(tb, "running"), corpus.Path(tb, "ids"), corpus.Path(tb, "leads")}
	seasons.Do(func() { seasons.data, seasons.err = read(paths...) })
	if seasons.err != nil {
		tb.Fatal(seasons.err)
	}
	return seasons.data
}

func read(paths ...string) (*Data, error) {
	files, err := dataset.Open(paths)
	if err != nil {
		return nil, err
	}
	d := NewData(nil)
	d.AddAttempts(files.Attempts)
	for _, board := range files.Leaderboards {
		d.AddLeaderboard(board)
	}
	return d, files.Games(func(game *state.Game) error { d.AddGame(game); return nil }, func() {})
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
		mean += gap / float64(len(others))
		worst = max(worst, gap)
	}
	return mean, worst
}

func TestCorpusGivesTheShippedModels(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	d := fourSeasons(t)
	if paper := mustBuild(t, only(d, 2022, 2023), Options{Name: "paper", Paper: true}); !reflect.DeepEqual(paper.Parameters, shipped(t, "paper").Parameters) {
		t.Error("the paper's model is out of date; run make models")
	}
	fresh, old := mustBuild(t, d, Options{}), shipped(t, "default")
	s := state.Situation{First: state.Player{ID: 682829}, Pitcher: state.Player{ID: 694973}, Catcher: state.Player{ID: 672275}}
	sameCounts := reflect.DeepEqual(fresh.Cells, old.Cells) && slices.Equal(fresh.SeasonLines, old.SeasonLines)
	if _, worst := gaps(fresh, old, s, policy.Exploit); worst > 0.11 || len(fresh.Players) != len(old.Players) || !sameCounts {
		t.Error("the default model is out of date; run make models")
	}
}

func TestCorpusHalvesGiveSimilarLeads(t *testing.T) {
	slow.Test(t)
	t.Parallel()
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
	slow.Test(t)
	t.Parallel()
	d := fourSeasons(t)
	const season = 2025
	games := d.all()
	fitted, err := d.fitBefore(games, season, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	next, err := d.scoreSeason(games, season, fitted)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range next.Components {
		t.Logf("%s: %.2f%% of deviance, %.2f%% learning, %.2f%% with average players, %.2f%% refitted without", c.Component, 100*c.Explained, 100*c.Learning, 100*c.AveragePlayers, 100*c.Refitted)
		if c.Component < policy.PaperComponents && c.Explained <= c.AveragePlayers {
			t.Errorf("%s: the players add nothing", c.Component)
		}
	}
	checkForecasts(t, next.Forecasts)
	checkSlowRunnersInHindsight(t, d, fitted.Model, season)
	for _, bin := range next.Wins {
		t.Logf("home side predicted %.1f%%, won %.1f%% ±%.1f", 100*bin.Predicted, 100*bin.Observed, 100*bin.Error)
		if math.Abs(bin.Gap()) > 2.5*bin.Error {
			t.Error("that is over 2.5 standard errors off")
		}
	}
	t.Logf("steals: %+v", next.Steals)
	t.Logf("from first alone: %+v", next.StealsAlone)
	if len(next.Wins) != 10 || next.Steals[state.Hold].Count < 30 || next.Steals[state.Go].Observed <= next.Steals[state.Hold].Observed {
		t.Error("want ten deciles, and go attempts to succeed more often than hold attempts")
	}
	checkLineups(t, next.Lineups)
	checkBacktest(t, next.Backtest)
	checkSigns(t, next.Signs)
	t.Logf("usual leads: %+v", next.UsualLeads)
	if slope := next.UsualLeads.Slope.Value; slope < 0.5 || slope > 1.5 {
		t.Error("want measured leads to follow the usual ones with a slope from 0.5 to 1.5")
	}
}

func checkSigns(t *testing.T, b SignBacktest) {
	t.Helper()
	t.Logf("signs: %+v", b)
	for want, holds := range map[string]bool{
		"go on 10% to 25% of pitches":              b.Go >= 0.10 && b.Go <= 0.25,
		"go on at most 5% for slow runners":        b.GoSlow <= 0.05,
		"go on at least 35% for fast runners":      b.GoFast >= 0.35,
		"no go in a blowout":                       b.GoInBlowouts == 0,
		"go on at least 45% of attempts":           b.Covered >= 0.45,
		"those to be safer by two standard errors": b.SafeGap.Value >= 2*b.SafeGap.Error,
	} {
		if !holds {
			t.Errorf("want %s", want)
		}
	}
}

func checkLineups(t *testing.T, score LineupScore) {
	t.Helper()
	t.Logf("lineups: %+v", score)
	if score.ErrorSaved.Value < 2*score.ErrorSaved.Error {
		t.Error("want less error than the league's values have, by two standard errors")
	}
	// A model on the right scale has slopes of 1.
	const minSlope, maxSlope = 0.85, 1.15
	if score.WholeSlope.Value < minSlope || score.WholeSlope.Value > maxSlope {
		t.Errorf("want the whole values' slope from %v to %v", minSlope, maxSlope)
	}
	if score.Slope.Value < minSlope {
		t.Error("the model overstates what the lineups add")
	}
	// One season measures this slope only roughly, so it gets the same allowance for chance as a slice.
	// It needs that allowance, and docs/validation.md says so.
	if score.Slope.Value > maxSlope+closeErrors*score.Slope.Error {
		t.Error("the model understates what the lineups add")
	}
	if score.LogLossSaved.Value < 0 {
		t.Error("the hitters make the win chance worse")
	}
}

func checkBacktest(t *testing.T, b Backtest) {
	t.Helper()
	t.Logf("backtest: %+v", b)
	if tossUps := b.Calls[1]; tossUps.Call != state.TossUp || tossUps.Share > 0.25 {
		t.Error("want toss-ups on at most a quarter of pitches")
	}
	if b.GoOverHold.Value < 2*b.GoOverHold.Error {
		t.Error("want go attempts to gain more than hold attempts, by two standard errors")
	}
}

func checkForecasts(t *testing.T, forecasts []ForecastScore) {
	t.Helper()
	floors := map[string]struct{ fixed, learning float64 }{
		"throws":        {0.08, 0.12},
		"pickoffs":      {0.06, 0.06},
		"going":         {0.15, 0.17},
		"steal success": {0.025, 0.025},
	}
	if len(forecasts) != len(floors) {
		t.Fatalf("got %d forecasts", len(forecasts))
	}
	for _, f := range forecasts {
		t.Logf("%s: %.2f%% of deviance, %.2f%% learning", f.Name, 100*f.Explained, 100*f.Learning)
		if floor := floors[f.Name]; f.Explained < floor.fixed || f.Learning < floor.learning {
			t.Errorf("want at least %+v", floor)
		}
		for _, s := range f.Slices {
			t.Logf("  %s: real %d, expected %.1f ±%.1f", s.Name, s.Real, s.Expected, s.Error)
			// checkSlowRunnersInHindsight bounds these two.
			needsHindsight := s.Name == slowInHindsight && slices.Contains(speedDependent, f.Name)
			switch {
			case s.Plays == 0:
				t.Error("  the slice is empty")
			case !s.Close && !needsHindsight:
				t.Error("  that is off")
			}
		}
	}
}

const slowInHindsight = "Slow, in hindsight"

// speedDependent names the forecasts that are too high for slowInHindsight.
var speedDependent = []string{"throws", "going"}

// checkSlowRunnersInHindsight covers the runners who were measured as slow in the held-out season.
// Selecting on a speed that the model had not seen picks out those whom it overrated, so the usual
// bound does not hold for them. Two others do.
func checkSlowRunnersInHindsight(t *testing.T, d *Data, model *policy.Model, season int) {
	t.Helper()
	speeds := NewData(nil)
	boards, _ := d.datedBoards(season)
	for _, board := range boards {
		if board.Skill == state.SprintSpeed && board.Season == season {
			speeds.AddLeaderboard(board)
		}
	}
	withSpeeds := mustUpdate(t, model, speeds)

	heldOut, _ := d.all().splitSeason(season)
	kinds := d.sliceKinds(season)
	slowRunners := kinds[slices.IndexFunc(kinds, func(k sliceKind) bool { return k.name == slowInHindsight })]
	for _, name := range speedDependent {
		kind := forecastKinds[slices.IndexFunc(forecastKinds, func(k forecastKind) bool { return k.name == name })]
		score := func(m *policy.Model, situationOf func(*row) state.Situation) Slice {
			predictions := slowRunners.choose(kind.predict(heldOut, forecasterOf(m, situationOf)))
			return sliceOf(name, predictions, kind.allowedShare)
		}
		own := score(model, d.situationOf)
		baseline := score(model, (*row).situation)
		informed := score(withSpeeds, d.situationOf)
		t.Logf("%s of slow runners: real %d; expected %.1f ±%.1f, %.1f with average players, %.1f ±%.1f given their speeds",
			name, own.Real, own.Expected, own.Error, baseline.Expected, informed.Expected, informed.Error)

		// What the model does know of these players must help, by more than the count's sampling error.
		gap := func(s Slice) float64 { return math.Abs(s.Expected - float64(s.Real)) }
		if gap(own) > gap(baseline)-closeErrors*baseline.Error {
			t.Errorf("%s: want a forecast three standard errors closer than that for average players", name)
		}
		// If out-of-date speeds are the cause, then with the season's speeds, and none of its
		// plays, the model must meet the same bound as on every other slice.
		if !informed.Close {
			t.Errorf("%s: the forecast is off even with the season's speeds", name)
		}
	}
}

// This uses the curves that users see, so it is independent of calibrate's own sums.
func TestCorpusAdviceOverRealLeadsGivesTheRealCounts(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	d := fourSeasons(t)
	model := shipped(t, "default")
	players := rosterOf(&model.Parameters)

	usualLead := func(r *row) float64 {
		runner := players.find(r.players[policy.Runner])
		pitcher := players.find(r.players[policy.Pitcher])
		return runner.UsualLeads[policy.Runner] + pitcher.UsualLeads[policy.Pitcher]
	}
	// The model describes the end of 2025, so it is compared with that season. One season has too
	// few third throws, so those come from all three seasons under the limit.
	judged := func(yield func(*gameRecord, *row) bool) {
		for game, r := range only(d, 2023, 2024, 2025).all().rows {
			if r.aloneOnFirst() && (game.season == 2025 || r.disengagements == 2) && !yield(game, r) {
				return
			}
		}
	}
	var usualLeads [3][]float64
	for _, r := range judged {
		usualLeads[r.disengagements] = append(usualLeads[r.disengagements], usualLead(r))
	}
	var leads [3][]average.Point
	for used := range leads {
		mean, variance := stat.PopMeanVariance(usualLeads[used], nil)
		leads[used] = average.Leads(average.MeanLeads[used]-mean, math.Sqrt(average.LeadDeviation*average.LeadDeviation-variance))
	}

	every := [3]int{10, 2, 1}
	var actual, expected [3]struct{ throws, outs, steals float64 }
	var seen [3]int
	for game, r := range judged {
		used := int(r.disengagements)
		actual[used].throws += indicator(r.is(policy.PickedOff) || r.is(policy.BackSafely))
		actual[used].outs += indicator(r.is(policy.PickedOff))
		actual[used].steals += indicator(r.is(policy.Stole))
		seen[used]++
		sampled := seen[used]%every[used] == 0
		if !sampled && !r.isAttempt() {
			continue
		}

		curve := model.Book(game.rules, state.Runs).Curves(d.situationOf(r))[used]
		call := curve.StealCall
		discount := average.Logit(call.Success+call.Discount) - average.Logit(call.Success)
		for _, point := range leads[used] {
			step := min(max(int(math.Round(10*(point.Lead+usualLead(r)))), 0), 200)
			weight := point.Share * indicator(sampled) * float64(every[used])
			expected[used].throws += weight * curve.Throw[step]
			expected[used].outs += weight * curve.Pickoff[step]
			// Real attempts are those that runners chose, so the green light's discount is taken off again.
			chosen := glmm.Logistic(average.Logit(curve.Success[step]) + discount)
			expected[used].steals += point.Share * indicator(r.isAttempt()) * chosen
		}
	}
	for used := range actual {
		t.Logf("after %d throws: real %.0f, expected %.0f", used, actual[used], expected[used])
		for _, c := range []struct{ actual, expected, share float64 }{
			{actual[used].throws, expected[used].throws, 0.15},
			{actual[used].outs, expected[used].outs, 0.15},
			{actual[used].steals, expected[used].steals, 0.03},
		} {
			if math.Abs(c.actual-c.expected) > max(c.share*c.actual, 2*math.Sqrt(c.actual)) {
				t.Errorf("%.0f is not %.0f", c.expected, c.actual)
			}
		}
	}
}

func TestCorpusStealSlopeIsThePapers(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	slope, err := fourSeasons(t).stealSlope(shipped(t, "default"))
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%+v", slope)
	if slope.Attempts < 7000 || slope.Error > 0.04 || math.Abs(slope.Measured-slope.Model) > 2*slope.Error {
		t.Error("want a slope within two standard errors of the model's")
	}
}

func TestCorpusFeedGamesAreRecognisedAsRetrosheetGames(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	d, err := read(corpus.Path(t, "statsapi/finals"))
	if err != nil {
		t.Fatal(err)
	}
	d = only(d, 2022, 2023, 2024, 2025)
	result, err := Update(shipped(t, "default"), d)
	if err != nil || len(d.games) < 40 || result.Games != 0 {
		t.Errorf("of %d games that the model holds, it took %+v, %v", len(d.games), result, err)
	}
}

// simulateLeads replaces the real plays' outcomes with some drawn from a model, at simulated leads.
// Runners and pitchers have usual leads of their own, which the fit is not told.
func simulateLeads(d *Data, truth []policy.Coefficients) {
	random := rand.New(rand.NewPCG(9, 10))
	traits := map[[3]int32]float64{}
	trait := func(of policy.Component, role policy.Role, r *row) float64 {
		key := [3]int32{int32(of), int32(role), r.players[role]}
		if _, ok := traits[key]; !ok {
			traits[key] = random.NormFloat64()
		}
		return traits[key]
	}
	happens := func(c policy.Component, r *row) bool {
		k := &truth[c]
		f := covariates{spot: r.spot()}
		logOdds := f.logOdds(k) + (k.Lead+k.Steeper[r.disengagements])*(float64(r.lead)-policy.CentreLead)
		for role := range policy.Roles {
			logOdds += k.Deviation[role] * trait(c, role, r)
		}
		return random.Float64() < glmm.Logistic(logOdds)
	}

	d.leads = map[string]float64{}
	d.boards = nil
	for i, game := range d.games {
		own := *game
		own.rows = slices.DeleteFunc(slices.Clone(game.rows), func(r row) bool { return !r.aloneOnFirst() })
		d.games[i] = &own
	}
	const ofLeads = policy.Components
	for _, r := range d.all().rows {
		usual := 0.7*trait(ofLeads, policy.Runner, r) + 0.5*trait(ofLeads, policy.Pitcher, r)
		r.lead = float32(max(average.MeanLeads[r.disengagements]+usual+1.35*random.NormFloat64(), 0))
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
}

// The leads here are simulated, and so are the outcomes: for the real plays'
// players and counts, from the paper's coefficients with a steeper third throw.
func TestCorpusWithSimulatedLeadsGivesBackASteeperThirdThrow(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	truth := paperComponents(paperTable)
	truth[policy.PickoffAttempt].Steeper[2] = 0.6
	truth[policy.PickoffSuccess].Steeper[2] = 0.4
	d := only(fourSeasons(t), 2023, 2024)
	simulateLeads(d, truth)
	result, err := Build(d, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.slopes) != len(leadComponents) || !result.Model.MeasuredLeads {
		t.Fatalf("%d slopes were measured", len(result.slopes))
	}

	for _, s := range result.slopes {
		got := result.Model.Components[s.component]
		want := truth[s.component]
		for throws := range want.Steeper {
			_, slopeError := s.slope(throws)
			slope := got.Lead + got.Steeper[throws]
			simulated := want.Lead + want.Steeper[throws]
			t.Logf("%s after %d throws: %.3f ±%.3f, simulated with %.2f", s.component, throws, slope, slopeError, simulated)
			if math.Abs(slope-simulated) > 3*slopeError {
				t.Error("that is more than three standard errors off")
			}
		}
	}
	attempt, _ := slopeFitOf(result.slopes, policy.PickoffAttempt)
	first, _ := attempt.slope(0)
	if third, err := attempt.slope(2); third-first < 4*err {
		t.Error("the third throw is not distinguished from the first")
	}

	simulated := result.Model.Parameters
	simulated.Components = append(truth, simulated.Components[policy.PaperComponents:]...)
	simulatedModel, err := policy.New(simulated)
	if err != nil {
		t.Fatal(err)
	}
	mean, worst := gaps(result.Model, simulatedModel, policy.AverageMatchup(), policy.Exploit)
	t.Logf("the leads are %.2f ft from those of the simulated model on average, and %.1f at most", mean, worst)
	if mean > 0.3 {
		t.Error("want 0.3 ft or less on average")
	}
}

func BenchmarkFourSeasonsAgainstTwo(b *testing.B) {
	d := fourSeasons(b)
	var two, four time.Duration
	for b.Loop() {
		start := time.Now()
		mustBuild(b, only(d, 2022, 2023), Options{})
		two += time.Since(start)
		start = time.Now()
		mustBuild(b, d, Options{})
		four += time.Since(start)
	}
	b.ReportMetric(two.Seconds()/float64(b.N), "s-two-seasons")
	b.ReportMetric(float64(four)/float64(two), "four/two")
}
