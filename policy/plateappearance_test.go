package policy

import (
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"leadoff/state"
)

func TestPlateAppearanceAgreesWithTheReferenceOnRandomLineups(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	rules := state.CurrentRules()
	problems := []*problem{
		forRuns(m, state.TwoFree),
		forRuns(m, state.OneFree),
		forRuns(m, state.NoLimit),
		m.processFor(state.TwoFree, firstAndThird).forRuns(),
		m.forWins(winKey{rules, state.OnFirst, 9, state.Bottom, 0}),
		m.forWins(winKey{rules, state.OnFirst, 8, state.Top, -3}),
		m.forWins(winKey{rules, firstAndThird, 7, state.Bottom, 1}),
	}
	if testing.Short() {
		// The reference is slow, so check only one lineup.
		problems = problems[:1]
	}
	matchups := randomMatchups(m, len(problems))
	for i, h := range randomHitters(m, len(matchups)) {
		problem := problems[i]
		mode := Mode(i % 2)
		e := solveEntry(problem.keyOf(&matchups[i]))
		got := solvePlateAppearance(e, m.newLineup(h)).solved[mode]
		want := problem.referencePlateAppearance(e.effects, mode, h, e.matchupSolved[mode])
		if !slices.Equal(got.steps, want.steps) || !floats.EqualApprox(got.value, want.value, 1e-8) {
			t.Errorf("lineup %d gives\n%v\nand the reference\n%v", i, got, want)
		}
		if slices.Equal(got.value, e.matchupSolved[mode].value) {
			t.Errorf("lineup %d changes nothing", i)
		}
	}
}

// solveBatter solves a lineup and its first plate appearance in one mode, given the matchup's
// solution.
func solveBatter(p *problem, players effects, matchupSolved solution, h hitters) solution {
	e := &entry{entryKey: entryKey{problem: p, effects: players}, matchupSolved: [modes]solution{Exploit: matchupSolved}}
	pa := &plateAppearance{entry: e, advantage: p.advantageOf(p.model.newLineup(h))}
	return pa.solve(Exploit, pa.arrivals())
}

// BenchmarkMatchupWithItsBatter also fails if a single lead differs from the reference's.
func BenchmarkMatchupWithItsBatter(b *testing.B) {
	m := load(b, "default")
	problem := forRuns(m, state.TwoFree)
	lineups := randomHitters(m, 100)
	var matchups []effects
	for _, players := range randomMatchups(m, len(lineups)) {
		matchups = append(matchups, problem.effectsOf(&players))
	}
	// Warm up the model's lazily built tables, so that they are not timed.
	solveBatter(problem, matchups[0], problem.average[Exploit], lineups[0])

	var tuned, ofBatter, reference time.Duration
	for b.Loop() {
		solved := make([]solution, len(lineups))
		start := time.Now()
		for i, players := range matchups {
			solved[i] = problem.solve(players, Exploit)
		}
		halfway := time.Now()
		for i, h := range lineups {
			solved[i] = solveBatter(problem, matchups[i], solved[i], h)
		}
		tuned += time.Since(start)
		ofBatter += time.Since(halfway)

		start = time.Now()
		for i, h := range lineups {
			want := problem.referencePlateAppearance(matchups[i], Exploit, h, problem.valueIteration(matchups[i], Exploit))
			if !slices.Equal(solved[i].steps, want.steps) {
				b.Errorf("lineup %d:\n%v\nthe reference gives\n%v", i, solved[i].steps, want.steps)
			}
		}
		reference += time.Since(start)
	}
	solves := float64(b.N * len(lineups))
	b.ReportMetric(float64(tuned.Microseconds())/solves, "tuned-µs/matchup")
	b.ReportMetric(float64(ofBatter.Microseconds())/solves, "of-which-batter-µs")
	b.ReportMetric(float64(reference.Microseconds())/solves, "reference-µs/matchup")
	b.ReportMetric(float64(reference)/float64(tuned), "times-faster")
	// The ratio is normally in the thousands; only a regression of over tenfold fails.
	if reference < 100*tuned {
		b.Error("the tuned solver is less than 100 times faster")
	}
}
