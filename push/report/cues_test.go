package report

import (
	"bytes"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/must"
	"leadoff/state"
	"leadoff/state/store"
)

func afterASingle() *feedtest.Script { return feedtest.NewScript(1).Single() }

func TestWhatCameOfAForecast(t *testing.T) {
	t.Parallel()
	going := feedtest.Object{"call": feedtest.Object{"code": "X"}, "isInPlay": true, "runnerGoing": true}
	for _, c := range []struct {
		script        *feedtest.Script
		next, outcome string
	}{
		{afterASingle().Pitches("BC").Action("stolen_base_2b", move(101, "2B")), "steal", "He stole second."},
		{afterASingle().Throw(1).Action("pickoff_1b", move(101, "out")), "pickoff", "He was picked off first."},
		{afterASingle().Outs(1).Pitches("B").Action("stolen_base_2b", move(101, "2B")), "nothing", "Nothing in that at-bat. With a later batter up, he stole second."},
		{afterASingle().Single(move(101, "2B")).Pitches("B").Action("stolen_base_3b", move(101, "3B")), "nothing", "He did not run."},
		{afterASingle().Event("pitch", going, nil).Result("out", move(101, "2B")), "went", "He ran with a pitch, but it left no steal to decide."},
		{afterASingle().Pitches("B"), "", "He is still on first."},
	} {
		log := logOf(t, c.script.Document().JSON())
		log[1].Cues = []store.Cue{{Kind: store.CueLikelyToGo, Runner: log[1].Situation.First, Half: state.Top}}
		if got := New(log).cues[0]; got.Next != c.next || got.Outcome != c.outcome {
			t.Errorf("got %q and %q, want %q and %q", got.Next, got.Outcome, c.next, c.outcome)
		}
	}
}

func TestTheSummary(t *testing.T) {
	t.Parallel()
	stole := func() *feedtest.Script { return afterASingle().Pitches("B").Action("stolen_base_2b", move(101, "2B")) }
	for name, c := range map[string]struct {
		script *feedtest.Script
		want   []string
	}{
		"no running": {afterASingle().Outs(3), []string{"Final: Visitors 0, Hosts 0. Neither side tried to steal."}},
		"two steals and a run": {
			stole().Pitches("B").Action("stolen_base_3b", move(101, "3B")).Single(move(101, "score")).Outs(3),
			[]string{"top of the 1st, when Player 101 stole", "raised the NYY win chance", "brought 1 run.", "Visitors went 2 for 2 stealing (all by Player 101), worth +", "Hosts did not try to steal."},
		},
		"a pickoff that outweighs a steal": {
			stole().Outs(3).Single().Throw(1).Action("pickoff_1b", move(201, "out")).Outs(2),
			[]string{"bottom of the 1st, when Player 201 was picked off first", "cut the BOS win chance", "brought no run.", "Hosts did not try to steal, and had 1 runner picked off."},
		},
		"the third out": {
			afterASingle().Outs(2).Pitches("B").Action("caught_stealing_2b", move(101, "out")).Result(""),
			[]string{"It ended the inning. Visitors went 0 for 1 stealing, worth −"},
		},
	} {
		got := reportOf(t, c.script.Document().With("F").JSON()).Summary()
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%s: %q lacks %q", name, got, want)
			}
		}
	}
}

func TestThePageHasTheSummaryThenTheCuesThenTheAlerts(t *testing.T) {
	t.Parallel()
	named := func(s *feedtest.Script) []byte {
		s.Names = map[int]string{101: "<i>Ames"}
		return s.Document().JSON()
	}
	r := reportOf(t,
		named(afterASingle().Pitches("B").Action("stolen_base_2b", move(101, "2B"))),
		named(afterASingle().Pitches("B").Action("caught_stealing_2b", move(101, "out"))),
	)
	var page, table bytes.Buffer
	must.Succeed(t, r.WriteHTML(&page, false))
	rest := page.String()
	for _, part := range []string{`id="summary"`, "&lt;i&gt;Ames was caught", `id="cues"`, `class="retracted"`, "steals second", "is caught stealing", `id="alerts"`} {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("the page lacks %s, or has it out of order", part)
		}
	}
	must.Succeed(t, r.Write(&table, CuesCSV))
	if rows := must.ParseCSV(t, table.String()); len(rows) != 1+len(r.cues) {
		t.Errorf("the CSV is\n%s", &table)
	}
}

func TestAPlacedRunnersAlertIsInHisOwnHalf(t *testing.T) {
	t.Parallel()
	log := logOf(t, feedtest.NewScript(1).Outs(3).Document().JSON())
	thirdOut := &log[len(log)-1]
	thirdOut.Alerts = []store.Alert{{Kind: store.StealChance}, {Kind: store.Disengagement}}
	if alerts := New(log).alerts; alerts[0].Half != state.Bottom || alerts[1].Half != state.Top {
		t.Errorf("got %+v", alerts)
	}
}
