package pregame

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"leadoff/policy"
	"leadoff/state"
)

const (
	// minGames is about a quarter of a season. Before that, last season's ranks say more.
	minGames = 40
	// minClubs tells the whole league's season from a few clubs' games, whose ranks would not be the majors'.
	minClubs = 25
)

// records are the lines that players are ranked among.
type records struct {
	lines []*policy.SeasonLine
	// of returns a player's own line, if he has one.
	of func(starter) (*policy.SeasonLine, bool)
	// period and scope are phrases, such as "in 2025" and "in the majors".
	period string
	scope  string
}

func recordsFor(model *policy.Model, game *state.Game, players []starter) records {
	if game.Source == state.FromScorer {
		return rosterRecords(players)
	}
	return leagueRecords(model, game.Date)
}

// rosterRecords ranks a hand-scored game's runners among themselves, since nobody has their league's
// totals. It leaves out the batteries, whose ranks would be among two.
func rosterRecords(players []starter) records {
	r := records{period: "this season", scope: "in either line-up"}
	r.of = func(p starter) (*policy.SeasonLine, bool) {
		return &policy.SeasonLine{Role: p.role, Outcomes: p.Profile.Value().Steals.Outcomes}, p.role == policy.Runner
	}
	for _, p := range players {
		if line, found := r.of(p); found {
			r.lines = append(r.lines, line)
		}
	}
	return r
}

// leagueRecords returns the latest season that was on record by a game's date. A game that is older
// than all of the model's seasons gets the earliest.
func leagueRecords(model *policy.Model, date string) records {
	bySeason := map[int][]*policy.SeasonLine{}
	for i := range model.SeasonLines {
		line := &model.SeasonLines[i]
		bySeason[line.Season] = append(bySeason[line.Season], line)
	}
	var seasons []int
	for season, lines := range bySeason {
		if canBeRanked(lines) {
			seasons = append(seasons, season)
		}
	}
	slices.Sort(seasons)

	season := 0
	for _, s := range seasons {
		// Dates, and years with them, sort as text.
		wasOnRecord := model.LastDate < date || strconv.Itoa(s+1) <= date
		if season == 0 || wasOnRecord {
			season = s
		}
	}
	r := records{lines: bySeason[season], period: periodOf(season, model.LastDate, date), scope: "in the majors"}
	r.of = func(p starter) (*policy.SeasonLine, bool) {
		i := slices.IndexFunc(r.lines, func(line *policy.SeasonLine) bool { return line.Player == p.ID && line.Role == p.role })
		if i < 0 {
			return nil, false
		}
		return r.lines[i], true
	}
	return r
}

func canBeRanked(season []*policy.SeasonLine) bool {
	mostGames, starts := 0, 0
	for _, line := range season {
		mostGames = max(mostGames, line.Games)
		starts += line.Starts
	}
	// Each club has one start in each of its games.
	return mostGames >= minGames && starts >= minClubs*mostGames
}

// periodOf gives the date that the record runs to, if the game is of the same season.
func periodOf(season int, lastDate, date string) string {
	year := strconv.Itoa(season)
	through, err := time.Parse(time.DateOnly, lastDate)
	if err != nil || through.Year() != season || !strings.HasPrefix(date, year) {
		return "in " + year
	}
	return fmt.Sprintf("in %s through %s", year, through.Format("Jan 2"))
}
