package report

import (
	"embed"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"

	"leadoff/internal/base/words"
	"leadoff/push/internal/plan"
	"leadoff/push/internal/web"
	"leadoff/state/store"
)

//go:embed templates
var templateFiles embed.FS

var templates = sync.OnceValue(func() *template.Template {
	functions := template.FuncMap{
		"theme":        web.InlineTheme,
		"script":       web.InlineScript,
		"style":        web.InlineStyle,
		"add":          func(a, b int) int { return a + b },
		"label":        plan.LabelWithin,
		"fitted":       plan.Fitted,
		"wholePercent": func(share float64) string { return strings.TrimSuffix(words.Chance(share), "%") },
		"feet":         words.Feet,
		"percent":      words.Percent,
		"points":       words.Points,
		"signed":       words.Signed,
		"inPoints":     func(share float64) float64 { return 100 * share },
		"chance":       words.Chance,
		"odds":         words.Odds,
		"worth":        words.Worth,
		"capitalised":  words.Capitalised,
		"inning":       words.Inning,
		"words":        func(code string) string { return strings.ReplaceAll(code, "_", " ") },
	}
	return template.Must(template.New("").Funcs(functions).ParseFS(templateFiles, "templates/*"))
})

// reportPage is what report.html shows.
type reportPage struct {
	Served      bool
	Last        *store.Update
	Summary     string
	Cues        []cueRow
	Total       totals
	Timeline    timeline
	Attempts    []attempt
	Runners     []playerRow
	Pitchers    []playerRow
	Leads       *leadsSection
	Alerts      []pageAlert
	Corrections int
}

// pageAlert is one update's alerts about one runner, which share a row on the page.
type pageAlert struct {
	alert
	Texts []string
}

// WriteHTML writes the report as one self-contained file. If served is true, it also links to
// the game list and the other formats.
func (r *Report) WriteHTML(w io.Writer, served bool) error {
	return templates().ExecuteTemplate(w, "report.html", reportPage{
		Served:      served,
		Last:        r.last,
		Summary:     r.runningGame(),
		Cues:        r.cues,
		Total:       r.total,
		Timeline:    r.timeline(),
		Attempts:    r.rankedAttempts(),
		Runners:     runnerRows(withCounts(r.runners), r.runnerPlays),
		Pitchers:    pitcherRows(withCounts(r.pitchers)),
		Leads:       r.reader.leadsSection(r.leads),
		Alerts:      mergeAlerts(r.alerts),
		Corrections: r.corrections,
	})
}

// withCounts returns the rows without the players who have only green lights, which the page
// does not show.
func withCounts(rows []totals) []totals {
	return slices.DeleteFunc(slices.Clone(rows), func(row totals) bool { return row.counts == counts{} })
}

func mergeAlerts(alerts []alert) []pageAlert {
	var rows []pageAlert
	for i, a := range alerts {
		sharesLine := i > 0 && alerts[i-1].Seq == a.Seq && alerts[i-1].Runner.Is(a.Runner)
		if !sharesLine {
			rows = append(rows, pageAlert{alert: a})
		}
		line := &rows[len(rows)-1]
		line.Texts = append(line.Texts, a.Text)
	}
	return rows
}
