package cue_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"leadoff/internal/cue"
	"leadoff/internal/journal"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/internal/testkit/must"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

func logOf(t *testing.T, scripts ...*feedtest.Script) []store.Entry {
	t.Helper()
	var documents [][]byte
	for _, script := range scripts {
		documents = append(documents, script.Document().JSON())
	}
	log, err := journal.New(logtest.Models(t), policy.Auto).Replay(logtest.Frames(documents...))
	must.Succeed(t, err)
	return log
}

func leadoffMan(to string) feedtest.Move { return feedtest.Move{Runner: 101, To: to} }

// results leaves out the forecasts, which depend on the model's view of unknown players.
func results(log []store.Entry) (lines []string) {
	for _, raised := range cue.ListOf(log) {
		if raised.Kind.IsForecast() {
			continue
		}
		line := string(raised.Kind)
		if raised.RetractedBy != nil {
			line += " retracted"
		}
		lines = append(lines, line)
	}
	return lines
}

func TestWhichPlaysAreCues(t *testing.T) {
	t.Parallel()
	single := func() *feedtest.Script { return feedtest.NewScript(1).Single() }
	stole := func() *feedtest.Script { return single().Pitches("B").Action("stolen_base_2b", leadoffMan("2B")) }
	// After nine home runs the leadoff man is up again.
	inARout := func() *feedtest.Script {
		s := feedtest.NewScript(1)
		for range 9 {
			s.Pitches("X").Result("score")
		}
		return s.Single()
	}

	for name, c := range map[string]struct {
		scripts []*feedtest.Script
		want    []string
	}{
		"a steal in a tied game": {[]*feedtest.Script{stole()}, []string{"steal"}},
		"not one in a rout":      {[]*feedtest.Script{inARout().Pitches("B").Action("stolen_base_2b", leadoffMan("2B"))}, nil},
		"a forced balk even then": {
			[]*feedtest.Script{inARout().Throw(1).Throw(2).Throw(3).Action("forced_balk", leadoffMan("2B"))},
			[]string{"forced_balk"},
		},
		"not an ordinary balk": {[]*feedtest.Script{single().Action("balk", leadoffMan("2B"))}, nil},
		"a play that is told in parts, once": {
			[]*feedtest.Script{
				single().Throw(1).Action("pickoff_1b", leadoffMan("out")),
				single().Throw(1).Action("pickoff_caught_stealing_2b", leadoffMan("out")),
			},
			[]string{"picked_off"},
		},
		"an overturned call, twice": {
			[]*feedtest.Script{stole(), single().Pitches("B").Action("caught_stealing_2b", leadoffMan("out"))},
			[]string{"steal retracted", "caught_stealing"},
		},
	} {
		if got := results(logOf(t, c.scripts...)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestACueStandsAloneOnOneLine(t *testing.T) {
	t.Parallel()
	script := feedtest.NewScript(1).Single().Pitches("B").Action("caught_stealing_2b", leadoffMan("out"))
	script.Names = map[int]string{101: "Al\nAmes", 210: "Bo Birch"}
	cues := cue.ListOf(logOf(t, script))
	c := cues[len(cues)-1]
	const want = "Visitors 0, Hosts 0, top of the 1st. With Bo Birch pitching, Al Ames is caught stealing second. By the model, that cut the NYY win chance by "
	if !strings.HasPrefix(c.Text, want) || c.Stakes != *c.Update.Play.WinAdded || c.Stakes >= 0 || c.Importance < 1 {
		t.Errorf("got %+v", c.Cue)
	}
}

// tiedInTheNinth returns an update with a runner on first.
func tiedInTheNinth(t *testing.T, runner string, set func(*state.Situation)) *store.Update {
	t.Helper()
	s := policy.AverageMatchup()
	var err error
	s.First, err = logtest.Model(t).Find(runner, policy.Runner)
	must.Succeed(t, err)
	s.Inning, s.Half, s.Outs = 9, state.Top, 1
	set(&s)
	return &store.Update{Situation: &s, Score: s.Score, Info: state.Info{Rules: state.CurrentRules()}}
}

func TestWhichRunnersAreForecast(t *testing.T) {
	t.Parallel()
	asItIs := func(*state.Situation) {}
	outOfThrows := func(s *state.Situation) { s.Disengagements = 2 }
	// find returns the kinds of the cues that some updates raise in turn.
	find := func(updates ...*store.Update) (kinds []store.CueKind) {
		for i, u := range updates {
			u.Cues = cue.Find(logtest.Model(t), u, updates[:i])
			for _, c := range u.Cues {
				kinds = append(kinds, c.Kind)
			}
		}
		return kinds
	}
	unkept := tiedInTheNinth(t, "p99", asItIs)
	unkept.Scorekeeping = &state.Scorekeeping{}

	for name, c := range map[string]struct{ got, want []store.CueKind }{
		"a base stealer":                  {find(tiedInTheNinth(t, "p99", asItIs)), []store.CueKind{store.CueLikelyToGo}},
		"a fair runner, as much is on it": {find(tiedInTheNinth(t, "p70", asItIs)), []store.CueKind{store.CueHighStakes}},
		"not a slow one":                  {find(tiedInTheNinth(t, "p1", asItIs), tiedInTheNinth(t, "p1", outOfThrows)), nil},
		"nobody in a rout":                {find(tiedInTheNinth(t, "p99", func(s *state.Situation) { s.Score.Away = 6 })), nil},
		"nobody if no score is kept":      {find(unkept), nil},
		"once, and again when the throws run out": {
			find(tiedInTheNinth(t, "p99", asItIs), tiedInTheNinth(t, "p99", asItIs), tiedInTheNinth(t, "p99", outOfThrows), tiedInTheNinth(t, "p99", outOfThrows)),
			[]store.CueKind{store.CueLikelyToGo, store.CueOutOfThrows},
		},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s: got %q, want %q", name, c.got, c.want)
		}
	}
}

func TestAGameOfManyStealsKeepsRoomForABigOne(t *testing.T) {
	t.Parallel()
	var history []*store.Update
	steal := func(winAdded float64) bool {
		u := &store.Update{Play: &store.PlayRecord{
			Key:      state.Key{AtBat: len(history)},
			Events:   []state.Event{{Kind: state.Steal, From: state.First}},
			WinAdded: &winAdded,
		}}
		u.Cues = cue.Find(logtest.Model(t), u, history)
		history = append(history, u)
		return len(u.Cues) > 0
	}
	count := func(winAdded float64) (cues int) {
		for range 30 {
			if steal(winAdded) {
				cues++
			}
		}
		return cues
	}
	if small, big := count(0.02), count(0.5); small != 8 || small+big != 15 {
		t.Errorf("30 small steals made %d cues, and 30 big ones %d more", small, big)
	}
}

func TestIDsAndRetractions(t *testing.T) {
	t.Parallel()
	listOf := func(epoch string) cue.List {
		var list cue.List
		for i, c := range []struct {
			second   int64
			text     string
			retracts []int64
		}{
			{1, "kept", nil},
			{2, "undone", nil},
			// A correction logs the first again at once. The second is entered again later.
			{3, "", []int64{1, 2}},
			{3, "kept", nil},
			{4, "undone", nil},
		} {
			u := &store.Update{Game: "g", Position: store.Position{Epoch: epoch, Seq: int64(i + 1)}, Time: time.Unix(c.second, 0), Retracts: c.retracts}
			if c.text != "" {
				u.Cues = []store.Cue{{Text: c.text}}
			}
			list.Add(u)
		}
		return list
	}

	list := listOf("a")
	if len(list) != 3 || list[0].RetractedBy != nil || list[0].Update.Seq != 4 || list[1].RetractedBy.Seq != 3 || list[2].RetractedBy != nil {
		t.Fatalf("got %+v", list)
	}
	if list[1].ID == list[2].ID {
		t.Error("a receiver would take the cue that came back for a repeat of the one that was corrected")
	}
	if !slices.EqualFunc(list, listOf("b"), func(a, b cue.Raised) bool { return a.ID == b.ID }) {
		t.Error("the ids change with the epoch")
	}
}
