package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"leadoff/internal/base/clubs"
	"leadoff/internal/base/safecsv"
	"leadoff/internal/base/words"
	"leadoff/policy"
	"leadoff/state"
)

// cardOuts is the middle case, since the card has room for only one.
const cardOuts = 1

// Card sets each of one side's runners against each opposing pitcher. What is asked of it wrongly is a state.Refusal.
type Card struct {
	Model *policy.Model
	Game  *state.Game
	// Team is "away", "home" or an abbreviation. Empty means the home side.
	Team string
	// Catcher is a name, an MLB id or a percentile. Empty means the starter, or else the first on the roster.
	Catcher string
}

// WriteCard writes a page to print for the side that bats in the given half.
func WriteCard(w io.Writer, model *policy.Model, game *state.Game, half state.Half) error {
	card := Card{Model: model, Game: game}
	if half == state.Top {
		card.Team = "away"
	}
	return card.Write(w, HTML)
}

// Write writes the card as one page of HTML to print, or as CSV with a row for each runner and pitcher.
func (c Card) Write(w io.Writer, format Format) error {
	m, err := c.matchups()
	switch {
	case err != nil:
		return err
	case format == HTML:
		return m.writePage(w, false)
	case format == CSV:
		return m.writeCSV(w)
	default:
		return state.Refusal("a card's format must be html or csv")
	}
}

// WriteServedHTML writes the page with links, which are not printed, to choose the side and the catcher.
func (c Card) WriteServedHTML(w io.Writer) error {
	m, err := c.matchups()
	if err != nil {
		return err
	}
	return m.writePage(w, true)
}

// matchups are those of a card.
type matchups struct {
	model    *policy.Model
	book     *policy.Book
	game     *state.Game
	half     state.Half
	batting  state.Roster
	fielding state.Roster
	catcher  state.Player
}

func (c Card) matchups() (*matchups, error) {
	half, err := c.half()
	if err != nil {
		return nil, err
	}
	m := &matchups{model: c.Model, book: c.Model.Book(c.Game.Rules, state.Runs), game: c.Game, half: half}
	m.batting, m.fielding = c.Game.Rosters(half)
	if len(m.batting.Runners) == 0 || len(m.fielding.Pitchers) == 0 {
		return nil, state.Refusal("the game has no rosters yet")
	}
	m.catcher, err = c.catcherOf(m.fielding)
	return m, err
}

func (c Card) half() (state.Half, error) {
	away := c.Game.Away.Abbreviation
	home := c.Game.Home.Abbreviation
	switch {
	case c.Team == "" || strings.EqualFold(c.Team, "home") || clubs.Same(c.Team, home):
		return state.Bottom, nil
	case strings.EqualFold(c.Team, "away") || clubs.Same(c.Team, away):
		return state.Top, nil
	default:
		return "", state.Refusal(fmt.Sprintf("the team %.20q is not in game %s, which is %s at %s", c.Team, c.Game.ID, away, home))
	}
}

// catcherOf looks on the roster first, where a part of a name is enough and a newcomer is known.
func (c Card) catcherOf(fielding state.Roster) (state.Player, error) {
	wanted := strings.ToLower(strings.TrimSpace(c.Catcher))
	found := slices.DeleteFunc(slices.Clone(fielding.Catchers), func(p state.Player) bool {
		return strconv.Itoa(p.ID) != wanted && !strings.Contains(strings.ToLower(p.Name), wanted)
	})
	switch {
	case wanted == "" && len(found) == 0:
		return state.Player{}, nil
	case wanted == "" || len(found) == 1:
		return found[0], nil
	}
	catcher, err := c.Model.Find(c.Catcher, policy.Catcher)
	if err != nil {
		return catcher, state.Refusal(err.Error())
	}
	return catcher, nil
}

func (m *matchups) advise(runner, pitcher state.Player) state.Counsel {
	s := state.Situation{Outs: cardOuts, First: runner, Pitcher: pitcher, Catcher: m.catcher}
	return m.book.Advise(m.game.WithHands(s))
}

// rungs is how many leads a matchup has, one for each number of disengagements.
func (m *matchups) rungs() int {
	return m.game.Rules.Limit.Counted() + 1
}

// hand is empty where the game does not say.
func (m *matchups) hand(pitcher state.Player) state.Hand {
	return m.game.Hands[pitcher.ID].Throws
}

// So many fit on one landscape page: a September roster with room to spare.
const (
	cardRunners  = 15
	cardPitchers = 16
)

// cardPage is what card.html shows.
type cardPage struct {
	Served   bool
	Game     *state.Game
	Us       state.Team
	Them     state.Team
	Catcher  state.Player
	Catchers []state.Player
	Model    string
	ModelAge string
	Notes    []string

	Runners []state.Player
	// Guessed marks the runners who have no record in the model.
	Guessed map[state.Player]bool
	Rows    []cardRow
	// Rungs is how many leads each cell has, one for each number of disengagements.
	Rungs int
	// LeftOff is how many players did not fit.
	LeftOff int
	Late    []lateRow

	// Go and Hold are for the key.
	Go   state.Verdict
	Hold state.Verdict
}

// cardRow is one pitcher against each runner.
type cardRow struct {
	Pitcher  string
	Throws   state.Hand
	Unproven bool
	Cells    []cardCell
}

type cardCell struct {
	Leads   []float64
	Call    state.Verdict
	Success float64
}

type lateRow struct {
	Situation string
	Change    float64
	BreakEven float64
	Later     bool
}

func (m *matchups) writePage(w io.Writer, served bool) error {
	runners := atMost(cardRunners, m.batting.Runners)
	pitchers := atMost(cardPitchers, m.fielding.Pitchers)
	us, them := m.game.Sides(m.half)

	page := cardPage{
		Served:   served,
		Game:     m.game,
		Us:       us,
		Them:     them,
		Catcher:  m.catcher,
		Catchers: m.fielding.Catchers,
		Model:    m.model.ID(),
		ModelAge: words.ModelAge(m.model.Through(), m.game.Date),
		Notes:    m.book.Advise(policy.AverageMatchup()).Advice.Notes,
		Runners:  runners,
		Guessed:  map[state.Player]bool{},
		Rungs:    m.rungs(),
		LeftOff:  len(m.batting.Runners) - len(runners) + len(m.fielding.Pitchers) - len(pitchers),
		Late:     lateRows(m.model, m.game.Rules, m.half),
		Go:       state.Go,
		Hold:     state.Hold,
	}
	for _, pitcher := range pitchers {
		page.addRow(m, pitcher)
	}
	return templates().ExecuteTemplate(w, "card.html", page)
}

func atMost(n int, players []state.Player) []state.Player {
	return players[:min(len(players), n)]
}

func (page *cardPage) addRow(m *matchups, pitcher state.Player) {
	row := cardRow{Pitcher: pitcher.Name, Throws: m.hand(pitcher)}
	for _, runner := range page.Runners {
		counsel := m.advise(runner, pitcher)
		row.Cells = append(row.Cells, cardCell{
			Leads:   counsel.Advice.Ladder[:page.Rungs],
			Call:    counsel.StealCall.Call,
			Success: counsel.StealCall.Success,
		})
		row.Unproven = counsel.Advice.Basis.Pitcher != state.OwnRecord
		page.Guessed[runner] = counsel.Advice.Basis.Runner != state.OwnRecord
	}
	page.Rows = append(page.Rows, row)
}

// lateRows says how playing to win in the last inning moves an average matchup.
func lateRows(model *policy.Model, rules state.Rules, half state.Half) []lateRow {
	if model.Paper {
		// The paper's model plays for runs only.
		return nil
	}
	book := model.Book(rules, policy.Auto)
	s := policy.AverageMatchup()
	s.Outs = cardOuts
	s.Half = half
	early := book.Advise(s).Advice
	rows := []lateRow{{Situation: "Early", BreakEven: early.Steal.BreakEven}}

	s.Inning = rules.Innings
	for behind, name := range []string{"tied", "down 1", "down 2", "down 3"} {
		s.Score = state.Score{Home: behind}
		if half == state.Bottom {
			s.Score = state.Score{Away: behind}
		}
		late := book.Advise(s).Advice
		rows = append(rows, lateRow{
			Situation: name,
			Change:    late.Lead - early.Lead,
			BreakEven: late.Steal.BreakEven,
			Later:     true,
		})
	}
	return rows
}

var ladderColumns = []any{"lead_0_ft", "lead_1_ft", "lead_2_ft"}

// writeCSV has every player, since it has no page to fit.
func (m *matchups) writeCSV(w io.Writer) error {
	out := safecsv.NewWriter(w, slices.Concat(
		[]any{"game", "date", "source", "team"},
		[]any{"runner", "runner_id", "pitcher", "pitcher_id", "throws", "catcher"},
		ladderColumns,
		stealColumns,
		[]any{"runner_basis", "pitcher_basis", "model"},
	)...)
	us, _ := m.game.Sides(m.half)
	for _, pitcher := range m.fielding.Pitchers {
		for _, runner := range m.batting.Runners {
			counsel := m.advise(runner, pitcher)
			ladder := emptyCells(ladderColumns)
			for i, lead := range counsel.Advice.Ladder {
				ladder[i] = lead
			}
			err := out.Write(slices.Concat(
				[]any{m.game.ID, m.game.Date, m.game.Source, us.Abbreviation},
				[]any{runner.Name, idCell(runner), pitcher.Name, idCell(pitcher), m.hand(pitcher), m.catcher.Name},
				ladder,
				stealCells(counsel.StealCall),
				[]any{counsel.Advice.Basis.Runner, counsel.Advice.Basis.Pitcher, m.model.ID()},
			)...)
			if err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
