package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"strings"
	"sync"

	"leadoff/push/internal/web"
	"leadoff/state"
)

//go:embed templates
var templateFiles embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"theme":   web.InlineTheme,
		"feet":    func(lead float64) string { return fmt.Sprintf("%.1f", lead) },
		"percent": func(places int, share float64) string { return minus(fmt.Sprintf("%.*f%%", places, 100*share)) },
		"points":  func(share float64) string { return minus(fmt.Sprintf("%+.1f", 100*share)) },
		"inning": func(half state.Half, inning int) string {
			return fmt.Sprintf("%s %d", map[state.Half]string{state.Top: "Top", state.Bottom: "Bot"}[half], inning)
		},
		"words": func(code string) string { return strings.ReplaceAll(code, "_", " ") },
	}).ParseFS(templateFiles, "templates/*"))
})

func minus(number string) string { return strings.Replace(number, "-", "−", 1) }

// moment is the alerts of one update, which share a line on the page.
type moment struct {
	alert
	Texts []string
}

// WriteHTML writes the report as one file that needs no other. A served one
// also links to the game list and the other formats.
func (r *Report) WriteHTML(w io.Writer, served bool) error {
	var moments []moment
	for _, a := range r.alerts {
		if n := len(moments); n == 0 || moments[n-1].Seq != a.Seq || !moments[n-1].Runner.Is(a.Runner) {
			moments = append(moments, moment{alert: a})
		}
		moments[len(moments)-1].Texts = append(moments[len(moments)-1].Texts, a.Text)
	}
	return templates().ExecuteTemplate(w, "report.html", map[string]any{
		"Served": served, "Last": r.last, "Moments": moments, "Attempts": r.attempts, "Timeline": r.timeline(),
		"Runners": r.runners, "Pitchers": r.pitchers, "Total": r.total, "Corrections": r.corrections,
	})
}
