package glmm

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"leadoff/internal/base/textfile"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/slow"
)

// reference is one of the five models that glmmTMB was given.
type reference struct {
	name           string
	rows, positive string
	terms, factors []string

	design *Design
	levels map[string]map[string]int
	fit    *Fit
}

func eachRecord(tb testing.TB, name string, visit func([]string)) {
	tb.Helper()
	text, err := textfile.Read(corpus.Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	r := csv.NewReader(bytes.NewReader(text))
	r.ReuseRecord = true
	for line := 0; ; line++ {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			tb.Fatal(err)
		}
		if line > 0 {
			visit(record)
		}
	}
}

func references(tb testing.TB) []*reference {
	tb.Helper()
	year := []string{"(Intercept)", "year2023"}
	count := strings.Fields("outs1 outs2 balls1 balls2 balls3 strikes1 strikes2 d1 d2")
	skills, everyone := []string{"speed", "arm"}, []string{"runner", "pitcher", "catcher"}
	models := []*reference{
		{name: "pickoff_attempt", rows: "PO+ PO- NG GI SB+ SB-", positive: "PO+ PO-", terms: slices.Concat(year, count), factors: []string{"pitcher"}},
		{name: "pickoff_success", rows: "PO+ PO-", positive: "PO+", terms: year, factors: []string{"pitcher"}},
		{name: "runner_going", rows: "NG GI SB+ SB-", positive: "GI SB+ SB-", terms: slices.Concat(year, count, skills), factors: everyone},
		{name: "batter_interruption", rows: "GI SB+ SB-", positive: "GI", terms: slices.Concat(year, count, skills), factors: everyone},
		{name: "stolen_base", rows: "SB+ SB-", positive: "SB+", terms: slices.Concat(year, skills), factors: everyone},
	}
	for _, m := range models {
		m.design = NewDesign(len(m.terms), len(m.factors))
		m.levels = map[string]map[string]int{"runner": {}, "pitcher": {}, "catcher": {}}
	}
	eachRecord(tb, "expected/glmm_design.csv.gz", func(r []string) {
		values := map[string]float64{"(Intercept)": 1, "year" + r[0]: 1, "outs" + r[1]: 1, "balls" + r[2]: 1, "strikes" + r[3]: 1, "d" + r[4]: 1}
		values["speed"], _ = strconv.ParseFloat(r[9], 64)
		values["arm"], _ = strconv.ParseFloat(r[10], 64)
		for _, m := range models {
			if !strings.Contains(m.rows, r[5]) {
				continue
			}
			var x []float64
			for _, term := range m.terms {
				x = append(x, values[term])
			}
			var levels []int
			for _, factor := range m.factors {
				id, known := r[6+slices.Index(everyone, factor)], m.levels[factor]
				if _, ok := known[id]; !ok {
					known[id] = len(known)
				}
				levels = append(levels, known[id])
			}
			m.design.Add(strings.Contains(m.positive, r[5]), x, levels)
		}
	})
	return models
}

func fitAll(tb testing.TB, models []*reference) {
	tb.Helper()
	var fits sync.WaitGroup
	for _, m := range models {
		fits.Go(func() {
			var err error
			if m.fit, err = Estimate(m.design, nil); err != nil {
				tb.Errorf("%s: %v", m.name, err)
			}
		})
	}
	fits.Wait()
	if tb.Failed() {
		tb.FailNow()
	}
}

func TestCorpusFitsMatchGlmmTMB(t *testing.T) {
	slow.Test(t)
	models := references(t)
	fitAll(t, models)
	worst, compared := map[string]float64{}, 0
	eachRecord(t, "expected/glmmtmb_fit.csv", func(r []string) {
		m := models[slices.IndexFunc(models, func(m *reference) bool { return m.name == r[0] })]
		compare := func(what string, got float64, want string, tolerance float64) {
			value, err := strconv.ParseFloat(want, 64)
			if gap := math.Abs(got - value); err != nil || gap > tolerance || math.IsNaN(gap) {
				t.Errorf("%s %s %s: %.4f, want %s", m.name, what, r[2], got, want)
			} else {
				worst[what] = max(worst[what], gap)
			}
			compared++
		}
		switch kind, term := r[1], r[2]; {
		case kind == "fixed":
			compare("fixed", m.fit.Fixed[slices.Index(m.terms, term)], r[3], 0.02)
			compare("error", m.fit.FixedError(slices.Index(m.terms, term)), r[4], 0.02)
		case kind == "sd":
			compare("deviation", m.fit.Deviation[slices.Index(m.factors, term)], r[3], 0.02)
		case term == "rows":
			compare("rows", float64(m.design.Rows()), r[3], 0)
		case term == "loglik":
			compare("loglik", m.fit.LogLikelihood, r[3], 0.5)
		default:
			compare("player", m.fit.Effects[slices.Index(m.factors, kind)][m.levels[kind][term]], r[3], 0.02)
		}
	})
	if compared < 7215 {
		t.Errorf("compared only %d figures", compared)
	}
	t.Logf("largest gaps: %v", worst)
}

// BenchmarkFiveFits is what bench/glmmtmb.sh times beside glmmTMB.
func BenchmarkFiveFits(b *testing.B) {
	models := references(b)
	for b.Loop() {
		fitAll(b, models)
	}
}
