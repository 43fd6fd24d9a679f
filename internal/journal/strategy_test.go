package journal

import (
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/state"
	"leadoff/state/store"
)

func TestAStrategyChangesALogsAlertsForItsOwnTeamOnly(t *testing.T) {
	t.Parallel()
	log := logOf(t, feedtest.NewScript(1).Single().Pitches("BC").Document().JSON())
	for i := range log[1:] {
		call := log[1+i].StealCall
		call.Call, call.StealOdds, call.Discount = state.Go, state.StealOdds{Success: 0.9, BreakEven: 0.7}, 0
	}
	greenLights := func(log []store.Entry, strategy state.Strategy, team string) (changed []store.Entry, alerts int) {
		changed = UnderStrategy(log, strategy, func(batting state.Team) bool { return batting.Abbreviation == team })
		for _, entry := range changed {
			if slices.ContainsFunc(entry.Alerts, isStealChance) {
				alerts++
			}
		}
		return changed, alerts
	}
	never := state.DefaultStrategy()
	never.Never = state.PlayerIDs{{MLB: 101}}

	sent, whenSent := greenLights(log, state.DefaultStrategy(), "NYY")
	_, whenHeld := greenLights(sent, never, "NYY")
	_, underTheirs := greenLights(sent, never, "BOS")
	if whenSent != 1 || whenHeld != 0 || underTheirs != 1 {
		t.Errorf("got %d alerts by default, %d when he never goes, and %d under the other side's strategy", whenSent, whenHeld, underTheirs)
	}
}

func TestACaptionFollowsTheSign(t *testing.T) {
	t.Parallel()
	for want, signal := range map[string]state.Signal{
		"A good spot for Park to run: he makes third 90%": {Sign: state.SignGo},
		"a good spot to start Park with the pitch":        {Sign: state.SignRunAndHit},
		"A steal is a close call for Park":                {Sign: state.SignRunnersChoice},
		"Not a spot for Park to run: up by 7.":            {Sign: state.SignHold, SignRule: state.RuleMargin, SignReason: "up by 7"},
	} {
		odds := state.StealOdds{Success: 0.9, BreakEven: 0.7}
		call := &state.StealCall{Call: state.Go, Signal: signal, Runner: state.Player{Name: "Park"}, To: state.Third, StealOdds: odds}
		if got := caption(&store.Update{Counsel: state.Counsel{StealCall: call}}, nil); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
