package fit

import (
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"leadoff/policy"
	"leadoff/state"
)

// Nobody has these ids.
const (
	newRunner  = 9_000_001
	newPitcher = 9_000_002
)

var newcomers = state.Situation{
	Inning:  3,
	Half:    state.Top,
	First:   state.Player{ID: newRunner, Name: "New Runner"},
	Pitcher: state.Player{ID: newPitcher, Name: "New Pitcher"},
	Catcher: state.Player{ID: 672275, Name: "Catcher"},
	Batter:  state.Player{ID: 592450, Name: "Batter"},
}

// madeUpGame has the newcomers play twenty plays, of which the first few are throws over.
func madeUpGame(date string, throws int) *state.Game {
	game := &state.Game{
		Info:          state.Info{Date: date, Rules: state.CurrentRules()},
		Season:        yearOf(date),
		RegularSeason: true,
		Status:        state.Final,
		Hands:         map[int]state.Hands{newPitcher: {Throws: state.Left}},
	}
	for i := range 20 {
		play := state.Play{Kind: state.Pitch, Call: state.Foul, Before: newcomers, After: newcomers}
		if i < throws {
			play.Kind = state.Pickoff
		}
		game.Plays = append(game.Plays, play)
	}
	return game
}

func mustUpdate(t *testing.T, model *policy.Model, d *Data) *policy.Model {
	t.Helper()
	result, err := Update(model, d)
	if err != nil {
		t.Fatal(err)
	}
	return result.Model
}

func chanceOfAThrow(model *policy.Model) float64 {
	chance, _ := model.Forecast(state.CurrentRules(), newcomers, policy.PickoffAttempt)
	return chance
}

func TestUpdateLearnsNewcomers(t *testing.T) {
	t.Parallel()
	old := shipped(t, "default")
	manyThrows := mustUpdate(t, old, collect(nil, madeUpGame("2026-04-01", 8)))
	noThrows := mustUpdate(t, old, collect(nil, madeUpGame("2026-04-01", 0)))
	if before := chanceOfAThrow(old); chanceOfAThrow(manyThrows) < 2*before || chanceOfAThrow(noThrows) > before {
		t.Errorf("a throw's chance was %.3f; it is %.3f after many and %.3f after none", before, chanceOfAThrow(manyThrows), chanceOfAThrow(noThrows))
	}

	pitcher, err := manyThrows.Find("new pitcher", policy.Pitcher)
	basis := manyThrows.Book(state.CurrentRules(), state.Runs).Advise(newcomers).Advice.Basis
	if err != nil || pitcher.ID != newPitcher || basis.Runner != state.OwnRecord || basis.Pitcher != state.OwnRecord {
		t.Errorf("found %v, %v; the advice rests on %+v", pitcher, err, basis)
	}
	if hand := rosterOf(&manyThrows.Parameters).find(newPitcher).Hands.Throws; hand != state.Left {
		t.Errorf("the pitcher's hand is %q", hand)
	}
	if manyThrows.Through() != "2026-04-01" || manyThrows.Plays != old.Plays+20 || len(manyThrows.Seasons) != len(old.Seasons)+1 {
		t.Errorf("the model is through %s, with %d plays of %v", manyThrows.Through(), manyThrows.Plays, manyThrows.Seasons)
	}
}

func TestUpdateLeavesTheOldModelAlone(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "model.json")
	if err := shipped(t, "default").Save(path); err != nil {
		t.Fatal(err)
	}
	old := shipped(t, path)
	d := collect(nil, madeUpGame("2026-04-01", 8), madeUpGame("2026-09-28", 1))
	d.AddLeaderboard(state.Leaderboard{Skill: state.PopTime, Season: 2026, Values: map[int]float64{672275: 2, 1: 1.9}})
	mustUpdate(t, old, d)
	if !reflect.DeepEqual(old.Parameters, shipped(t, path).Parameters) {
		t.Error("the old model has changed")
	}
}

func TestAGameCountsOnce(t *testing.T) {
	t.Parallel()
	first := madeUpGame("2026-04-01", 8)
	second := madeUpGame("2026-04-09", 3)
	once := mustUpdate(t, shipped(t, "default"), collect(nil, first, second))

	again, err := Update(once, collect(nil, second, first, first))
	if err != nil || again.Games != 0 || !strings.Contains(strings.Join(again.Warnings, " "), "2 games that the model already includes") {
		t.Fatalf("got %+v, %v", again, err)
	}
	if !reflect.DeepEqual(again.Model.Parameters, once.Parameters) {
		t.Error("games that it held changed the model")
	}

	nightly := mustUpdate(t, mustUpdate(t, shipped(t, "default"), collect(nil, first)), collect(nil, first, second))
	if gap := math.Abs(chanceOfAThrow(nightly) - chanceOfAThrow(once)); gap > 1e-4 || nightly.Plays != once.Plays {
		t.Errorf("night by night differs from all at once by %g", gap)
	}
}

func TestOldGamesCountForLess(t *testing.T) {
	t.Parallel()
	after := func(games ...*state.Game) *policy.Model {
		model := shipped(t, "default")
		for _, game := range games {
			model = mustUpdate(t, model, collect(nil, game))
		}
		return model
	}
	today := madeUpGame("2029-04-02", 0)
	none := chanceOfAThrow(after(today))
	recent := chanceOfAThrow(after(madeUpGame("2029-04-01", 2), today))
	faded := chanceOfAThrow(after(madeUpGame("2026-04-01", 2), today))
	late := after(today, madeUpGame("2026-04-01", 2))
	t.Logf("without the game %.4f; recent %.4f, faded %.4f, given late %.4f", none, recent, faded, chanceOfAThrow(late))
	for _, old := range []float64{faded, chanceOfAThrow(late)} {
		if old <= none || old >= recent {
			t.Error("want an old game to count, and for less than a recent one")
		}
	}
	if late.LastDate != "2029-04-02" {
		t.Errorf("a late game moved the last date to %s", late.LastDate)
	}
}

func TestTheLearnerForecastsAsTheModelDoes(t *testing.T) {
	t.Parallel()
	model := mustUpdate(t, shipped(t, "default"), collect(nil, madeUpGame("2026-04-01", 3)))
	d := collect(nil, simulated(t, 1)[0], madeUpGame("2026-04-01", 5))
	// On the model's own last date nothing fades, so the two must agree exactly.
	for _, game := range d.games {
		game.date = model.LastDate
		game.season = 2026
	}
	compared := 0
	l := newLearner(model.Parameters, rosterOf(&model.Parameters))
	l.observe = func(game *gameRecord, r *row, f *forecast) {
		s := d.situationOf(r)
		s.Batter = state.Player{ID: int(r.batter)}
		for c := range policy.Components {
			if want, described := model.Forecast(game.rules, s, c); described {
				compared++
				if math.Abs(f.chance(c)-want) > 1e-9 {
					t.Fatalf("%s in %s: the learner has %g, and the model %g", c, r.spot(), f.chance(c), want)
				}
			}
		}
	}
	l.learn(d.all())
	if compared < 200 {
		t.Errorf("only %d forecasts were compared", compared)
	}
}

func TestAMeasuredSpeedIsNotCountedOnTopOfWhatThePlaysShowed(t *testing.T) {
	t.Parallel()
	withSpeed := func(d *Data) *Data {
		d.AddLeaderboard(state.Leaderboard{Skill: state.SprintSpeed, Season: 2026, Values: map[int]float64{newRunner: 30.5}})
		return d
	}
	games := func() *Data {
		d := NewData(nil)
		for day := range 9 {
			d.AddGame(madeUpGame("2026-04-0"+string(rune('1'+day)), 3))
		}
		return d
	}
	unmeasured := mustUpdate(t, shipped(t, "default"), games())
	measuredLater := mustUpdate(t, unmeasured, withSpeed(NewData(nil)))
	measuredFirst := mustUpdate(t, shipped(t, "default"), withSpeed(games()))
	if later, first := chanceOfAThrow(measuredLater), chanceOfAThrow(measuredFirst); math.Abs(later/first-1) > 0.1 {
		t.Errorf("a throw's chance is %.3f if his speed comes after his games, and %.3f if before", later, first)
	}
}

func TestRunningGameBoardsCountFromTheNextSeason(t *testing.T) {
	t.Parallel()
	usualLead := func(model *policy.Model) float64 {
		return rosterOf(&model.Parameters).find(newPitcher).UsualLeads[policy.Pitcher]
	}
	through := func(date string) *Data {
		d := collect(nil, madeUpGame(date, 1))
		d.AddLeaderboard(state.Leaderboard{
			Skill:  state.LeadAllowed,
			Season: 2026,
			Values: map[int]float64{newPitcher: 9, 1: 11},
			Counts: map[int]float64{newPitcher: 90, 1: 90},
		})
		return d
	}
	if during := mustUpdate(t, shipped(t, "default"), through("2026-08-01")); usualLead(during) != 0 {
		t.Errorf("the season's own board gave a usual lead of %g", usualLead(during))
	}

	// He is a foot under the mean on 90 chances, and starts with 30 at the mean.
	after := mustUpdate(t, shipped(t, "default"), through("2026-09-27"))
	if twice := mustUpdate(t, after, through("2026-09-27")); usualLead(after) != -0.75 || usualLead(twice) != -0.75 {
		t.Errorf("the usual lead is %g, and %g if the board is given again", usualLead(after), usualLead(twice))
	}

	// His record is the same, against shorter leads, so he is the better at any given one.
	without := mustUpdate(t, shipped(t, "default"), collect(nil, madeUpGame("2026-09-27", 1)))
	lead := func(m *policy.Model) float64 {
		return m.Book(state.CurrentRules(), state.Runs).Advise(newcomers).Advice.Lead
	}
	if shorter := lead(without) - lead(after); math.Abs(shorter-0.75) > 0.15 || math.Abs(chanceOfAThrow(after)-chanceOfAThrow(without)) > 1e-9 {
		t.Errorf("the advice is %.1f ft shorter, and a throw's chance went from %g to %g", shorter, chanceOfAThrow(without), chanceOfAThrow(after))
	}
}

func TestUpdateRejectsIncompatibleModelsAndGames(t *testing.T) {
	t.Parallel()
	parameters := shipped(t, "default").Parameters
	parameters.Memory = nil
	parameters.LastDate = ""
	version1, err := policy.New(parameters)
	if err != nil {
		t.Fatal(err)
	}
	noCrosswalk := madeUpGame("2026-04-01", 1)
	for i := range noCrosswalk.Plays {
		noCrosswalk.Plays[i].Before = state.Situation{First: state.Player{ID: -2000}, Pitcher: state.Player{ID: -2001}}
	}
	game := madeUpGame("2026-04-01", 1)
	for want, c := range map[string]struct {
		model *policy.Model
		game  *state.Game
	}{
		"has no players and cannot be":    {shipped(t, "paper"), game},
		"make it again with leadoff fit":  {version1, game},
		"give the id crosswalk":           {shipped(t, "default"), noCrosswalk},
		"fitted without the id crosswalk": {mustBuild(t, collect(nil, noCrosswalk), Options{}), game},
	} {
		if _, err := Update(c.model, collect(nil, c.game)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// homeRunDerby is a made-up game in which a newcomer hits twenty home runs off another.
func homeRunDerby(date string) *state.Game {
	game := madeUpGame(date, 0)
	for i := range game.Plays {
		before := state.Situation{Inning: 3, Half: state.Top, Batter: newcomers.First, Pitcher: newcomers.Pitcher}
		after := before
		after.Score.Away++
		game.Plays[i] = state.Play{Kind: state.Pitch, Call: state.InPlay, EndsPlateAppearance: true, Before: before, After: after}
	}
	return game
}

func TestUpdateKeepsTheHittersCurrent(t *testing.T) {
	t.Parallel()
	old := shipped(t, "default")
	leagueBefore := *old.League
	hot := mustUpdate(t, old, collect(nil, homeRunDerby("2026-04-01")))
	faded := mustUpdate(t, hot, collect(nil, madeUpGame("2029-04-01", 0)))

	hitting := policy.AverageMatchup()
	hitting.Batter = newcomers.First
	pitching := policy.AverageMatchup()
	pitching.Pitcher = newcomers.Pitcher
	for name, s := range map[string]state.Situation{"hitter": hitting, "pitcher": pitching} {
		s.Inning = 1
		runs := func(m *policy.Model) float64 {
			runs, _ := m.Book(state.CurrentRules(), state.Runs).Prospects(s)
			return runs
		}
		if runs(hot) < runs(old)+0.05 || runs(faded) > runs(hot)-0.03 || runs(faded) <= runs(old) {
			t.Errorf("with the %s, %.3f runs were to come; then %.3f, and years later %.3f", name, runs(old), runs(hot), runs(faded))
		}
	}
	if *old.League != leagueBefore {
		t.Error("the update changed the old model's league")
	}
}
