package push

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"leadoff/state"
	"leadoff/state/store"
)

// vmixRow is flat, and has every key every time, as vMix requires. The values
// are text ready for the screen, and "" where there is nothing to show.
type vmixRow struct {
	Game           string `json:"game"`
	Source         string `json:"source"`
	Status         string `json:"status"`
	Stale          string `json:"stale"`
	Visible        string `json:"visible"`
	Away           string `json:"away"`
	Home           string `json:"home"`
	AwayScore      string `json:"away_score"`
	HomeScore      string `json:"home_score"`
	Inning         string `json:"inning"`
	Count          string `json:"count"`
	Outs           string `json:"outs"`
	Disengagements string `json:"disengagements"`
	Runner         string `json:"runner"`
	Pitcher        string `json:"pitcher"`
	Catcher        string `json:"catcher"`
	Lead           string `json:"lead_ft"`
	LeadLow        string `json:"lead_low_ft"`
	LeadHigh       string `json:"lead_high_ft"`
	Lead0          string `json:"lead_0_ft"`
	Lead1          string `json:"lead_1_ft"`
	Lead2          string `json:"lead_2_ft"`
	Objective      string `json:"objective"`
	StealCall      string `json:"steal_call"`
	StealSuccess   string `json:"steal_success"`
	StealBreakEven string `json:"steal_break_even"`
	Caption        string `json:"caption"`
}

// vmix never fails for a game that is missing or unreadable, because vMix would
// keep the last numbers on air. It gives an empty row instead.
func (s *Server) vmix(w http.ResponseWriter, r *http.Request) {
	row := vmixRow{Game: r.PathValue("id"), Stale: "true", Visible: "false"}
	v, due, err := s.delayed(r)
	if _, bad := errors.AsType[badRequest](err); bad {
		s.fail(w, err)
		return
	}
	if err == nil {
		row.Stale = strconv.FormatBool(v.health.Stale)
	}
	if due > 0 {
		row.describe(&v.log[due-1].Update)
		if !v.health.Stale {
			row.advise(&v.log[due-1].Update)
		}
	}
	writeJSON(w, http.StatusOK, []vmixRow{row})
}

func (row *vmixRow) describe(u *store.Update) {
	row.Source, row.Status, row.Away, row.Home = string(u.Info.Source), string(u.Status), u.Info.Away.Abbreviation, u.Info.Home.Abbreviation
	row.AwayScore, row.HomeScore = strconv.Itoa(u.Score.Away), strconv.Itoa(u.Score.Home)
	if s := u.Situation; s != nil {
		row.Inning = fmt.Sprintf("%s %d", map[state.Half]string{state.Top: "Top", state.Bottom: "Bot"}[s.Half], s.Inning)
		row.Count, row.Outs, row.Disengagements = fmt.Sprintf("%d-%d", s.Balls, s.Strikes), strconv.Itoa(s.Outs), strconv.Itoa(s.Disengagements)
		row.Runner, row.Pitcher, row.Catcher = s.Runner(s.Bases().Stealer()).Name, s.Pitcher.Name, s.Catcher.Name
	}
}

func (row *vmixRow) advise(u *store.Update) {
	feet := func(lead float64) string { return fmt.Sprintf("%.1f", lead) }
	row.Caption = u.Caption
	if a := u.Advice; a != nil {
		row.Visible, row.Objective = "true", string(a.Objective)
		row.Lead, row.LeadLow, row.LeadHigh = feet(a.Lead), feet(a.Range[0]), feet(a.Range[1])
		for i, rung := range []*string{&row.Lead0, &row.Lead1, &row.Lead2}[:min(len(a.Ladder), 3)] {
			*rung = feet(a.Ladder[i])
		}
	}
	if call := u.StealCall; call != nil {
		row.StealCall = strings.ToUpper(call.Call.Words())
		row.StealSuccess, row.StealBreakEven = fmt.Sprintf("%.0f%%", 100*call.Success), fmt.Sprintf("%.0f%%", 100*call.BreakEven)
	}
}
