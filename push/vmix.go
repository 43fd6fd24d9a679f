package push

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"leadoff/internal/base/words"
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
	BorrowedSlopes string `json:"borrowed_slopes"`
	StealReason    string `json:"steal_reason"`
	StealWorth     string `json:"steal_worth"`
	Batter         string `json:"batter"`
}

// serveVMix never fails for a game that is missing or unreadable, because vMix
// would keep the last numbers on air. It gives an empty row instead.
func (s *Server) serveVMix(w http.ResponseWriter, r *http.Request) {
	shown, err := s.requestedOnAir(r)
	if _, bad := errors.AsType[badRequest](err); bad {
		s.fail(w, err)
		return
	}
	row := emptyRow(r.PathValue("id"))
	if err == nil {
		row.fill(shown)
	}
	writeJSON(w, http.StatusOK, []vmixRow{row})
}

func emptyRow(game string) vmixRow {
	return vmixRow{Game: game, Stale: "true", Visible: "false"}
}

// fill leaves the advice out when it is stale, but still says where the game stood.
func (row *vmixRow) fill(shown onAir) {
	row.fillStanding(shown)
	if shown.latest == nil || shown.health.isStale() {
		return
	}
	row.Caption = shown.latest.Caption
	row.setAdvice(shown.latest.Advice)
	row.setStealCall(shown.latest.StealCall)
}

func (row *vmixRow) fillStanding(shown onAir) {
	row.Stale = strconv.FormatBool(shown.health.isStale())
	if shown.latest != nil {
		row.setGame(&shown.latest.Update)
		row.setSituation(shown.latest.Situation)
	}
}

func (row *vmixRow) setGame(u *store.Update) {
	row.Source = string(u.Info.Source)
	row.Status = string(u.Status)
	row.Away = u.Info.Away.Abbreviation
	row.Home = u.Info.Home.Abbreviation
	row.AwayScore = strconv.Itoa(u.Score.Away)
	row.HomeScore = strconv.Itoa(u.Score.Home)
}

func (row *vmixRow) setSituation(s *state.Situation) {
	if s == nil {
		return
	}
	row.Inning = words.Inning(s.Half, s.Inning)
	row.Count = fmt.Sprintf("%d-%d", s.Balls, s.Strikes)
	row.Outs = strconv.Itoa(s.Outs)
	row.Disengagements = strconv.Itoa(s.Disengagements)
	row.Runner = s.Runner(s.Bases().Stealer()).Name
	row.Batter = s.Batter.Name
	row.Pitcher = s.Pitcher.Name
	row.Catcher = s.Catcher.Name
}

func (row *vmixRow) setAdvice(advice *state.Advice) {
	if advice == nil {
		return
	}
	row.Visible = "true"
	row.Objective = string(advice.Objective)
	row.BorrowedSlopes = strconv.FormatBool(advice.BorrowedSlopes)
	row.Lead = words.Feet(advice.Lead)
	row.LeadLow = words.Feet(advice.Range[0])
	row.LeadHigh = words.Feet(advice.Range[1])
	row.Lead0 = leadAfter(0, advice)
	row.Lead1 = leadAfter(1, advice)
	row.Lead2 = leadAfter(2, advice)
}

// leadAfter is empty for more disengagements than the rules allow.
func leadAfter(disengagements int, advice *state.Advice) string {
	if disengagements >= len(advice.Ladder) {
		return ""
	}
	return words.Feet(advice.Ladder[disengagements])
}

func (row *vmixRow) setStealCall(call *state.StealCall) {
	if call == nil {
		return
	}
	row.StealCall = strings.ToUpper(call.Call.Words())
	row.StealSuccess = words.Chance(call.Success)
	row.StealBreakEven = words.Chance(call.BreakEven)
	row.StealReason = call.Reason
	row.StealWorth = words.Worth(call)
}
