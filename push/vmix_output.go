package push

import (
	"context"
	"net/http"
	"strconv"
	"strings"

	"leadoff/push/internal/graphic"
	"leadoff/push/internal/output"
)

// vmixOutputRow is a game's row, and then the words of whichever graphic is on air.
type vmixOutputRow struct {
	vmixRow
	Output     string `json:"output"`
	Air        string `json:"air"`
	Graphic    string `json:"graphic"`
	Tags       string `json:"tags"`
	Heading    string `json:"heading"`
	Figure     string `json:"figure"`
	Unit       string `json:"unit"`
	Name       string `json:"name"`
	Detail     string `json:"detail"`
	Figures    string `json:"figures"`
	Strip      string `json:"strip"`
	Background string `json:"bg"`
	Foreground string `json:"fg"`
	Accent     string `json:"accent"`
}

// serveOutputVMix never fails, because vMix would keep the last numbers on air. It gives an empty row instead.
func (s *Server) serveOutputVMix(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), readTimeout)
	defer cancel()
	name := r.PathValue("name")
	row := vmixOutputRow{vmixRow: emptyRow(""), Output: name}
	if o, err := s.outputs().Get(ctx, name); err == nil {
		row.fillOutput(o, s.air(ctx, o))
	}
	writeJSON(w, http.StatusOK, []vmixOutputRow{row})
}

func (row *vmixOutputRow) fillOutput(o output.Output, a airing) {
	row.Game = a.game
	row.Air = string(o.Air)
	row.Background = "#" + o.Background
	row.Foreground = "#" + o.Foreground
	row.Accent = "#" + o.Accent
	if a.latest == nil {
		return
	}
	row.fillStanding(a.onAir)
	// A title need not heed the key "visible", so what is off air is left out too.
	if a.fault != "" || o.Air == output.Out {
		return
	}
	row.Caption = a.latest.Caption
	row.setAdvice(a.latest.Advice)
	if o.Steals != output.Never {
		row.setStealCall(a.latest.StealCall)
	}
	row.setPicture(a.picture(o.Look, o.Air))
}

func (row *vmixOutputRow) setPicture(p *graphic.Picture) {
	const between = " · "
	row.Visible = strconv.FormatBool(p != nil)
	if p == nil {
		return
	}
	row.Graphic = string(p.Kind)
	row.Tags = strings.Join(p.Tags, between)
	row.Heading = p.Heading
	row.Figure = p.Figure
	row.Unit = p.Unit
	row.Name = p.Name
	row.Detail = p.Detail

	var figures []string
	for _, cell := range p.Cells {
		figures = append(figures, cell.Label+" "+cell.Value)
	}
	row.Figures = strings.Join(figures, between)
	if strip := p.Strip; strip != nil {
		row.Strip = strings.TrimSpace(strip.Label+" "+strings.ToUpper(strip.Call.Words())) + ": " + strip.Text
	}
}
