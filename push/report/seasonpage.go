package report

import (
	"io"
	"slices"
	"strings"

	"leadoff/state"
)

// seasonPage is what season.html shows.
type seasonPage struct {
	Served bool
	// Notice says what a server has left out, and why.
	Notice string

	Team  string
	From  string
	To    string
	Model string
	// Sources are those of any of the games.
	Sources []state.Source

	// Total is that of the runners.
	Total    totals
	Plots    []trendPlot
	Runners  []totals
	Pitchers []totals
	Leads    *leadsSection
	Games    []gameSummary
}

// gameSummary holds nothing of its game's log, which is thus free to go.
type gameSummary struct {
	gameLine
	// Runners is the sum of those that the report covers.
	Runners  totals
	Attempts []attempt
}

// WriteServedHTML writes the page with a form to choose other games, and with links to each
// game's own report and to the other formats. The notice may be empty.
func (s Season) WriteServedHTML(w io.Writer, notice string) error {
	return s.writePage(w, seasonPage{Served: true, Notice: notice})
}

func (s Season) writePage(w io.Writer, page seasonPage) error {
	all, err := s.sum(func(game *Report) error {
		page.addGame(game)
		return nil
	})
	if err != nil {
		return err
	}

	page.Team = strings.ToUpper(s.Reader.Team)
	page.From = s.From
	page.To = s.To
	if s.Reader.Model != nil {
		page.Model = s.Reader.Model.ID()
	}
	page.Plots = trendPlots(page.Games)
	page.Runners = slices.DeleteFunc(all.runners.ranked(), hadNoChoice)
	page.Pitchers = slices.DeleteFunc(all.pitchers.ranked(), hadNoChoice)
	page.Leads = s.Reader.leadsSection(all.leads)
	return templates().ExecuteTemplate(w, "season.html", page)
}

// hadNoChoice is true of a player who has only throws and balks, which the page does not show.
func hadNoChoice(row totals) bool {
	return row.choices == choices{} && row.PickedOff == 0
}

func (page *seasonPage) addGame(game *Report) {
	summary := gameSummary{gameLine: game.gameLine(), Attempts: game.attempts}
	for _, runner := range game.runners {
		summary.Runners.add(runner)
	}
	page.Games = append(page.Games, summary)
	page.Total.add(summary.Runners)
	if source := summary.Info.Source; !slices.Contains(page.Sources, source) {
		page.Sources = append(page.Sources, source)
	}
}
