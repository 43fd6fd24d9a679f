package broadcast

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"leadoff/internal/base/words"
	"leadoff/push/internal/live"
	"leadoff/state"
	"leadoff/state/store"
)

// VMixRow is flat, and has every key every time, as vMix requires. The values
// are text ready for the screen, and "" where there is nothing to show.
type VMixRow struct {
	gameKeys
	signKeys
}

// signKeys are apart from gameKeys because a title may find a key by its place, so each kind of row
// adds new keys at its own end.
type signKeys struct {
	StealSign string `json:"steal_sign"`
	SignRule  string `json:"sign_rule"`
}

type gameKeys struct {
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

// GameVMixRow returns the row of a game as far as a delay has reached. For a game that is
// missing or unreadable the row is empty: after an error, vMix would keep the last numbers on air.
func (g *Graphics) GameVMixRow(id string, delay time.Duration) VMixRow {
	row := VMixRow{gameKeys: emptyKeys(id)}
	log, err := g.games.Get(id)
	if err != nil {
		return row
	}
	if shown, err := log.Delayed(delay, time.Now()); err == nil {
		row.fill(shown)
	}
	return row
}

func emptyKeys(game string) gameKeys {
	return gameKeys{Game: game, Stale: "true", Visible: "false"}
}

// fill leaves the advice out when it is stale, but still says where the game stood.
func (row *VMixRow) fill(shown live.Delayed) {
	row.fillGameState(shown)
	if shown.Latest == nil || shown.Health.IsStale() {
		return
	}
	row.Caption = shown.Latest.Caption
	row.setAdvice(shown.Latest.Advice)
	row.setStealCall(shown.Latest.StealCall)
	row.setSign(shown.Latest.StealCall)
}

func (row *gameKeys) fillGameState(shown live.Delayed) {
	row.Stale = strconv.FormatBool(shown.Health.IsStale())
	if shown.Latest != nil {
		row.setGame(&shown.Latest.Update)
		row.setSituation(shown.Latest.Situation)
	}
}

func (row *gameKeys) setGame(u *store.Update) {
	row.Source = string(u.Info.Source)
	row.Status = string(u.Status)
	row.Away = u.Info.Away.Abbreviation
	row.Home = u.Info.Home.Abbreviation
	row.AwayScore = strconv.Itoa(u.Score.Away)
	row.HomeScore = strconv.Itoa(u.Score.Home)
}

func (row *gameKeys) setSituation(s *state.Situation) {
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

func (row *gameKeys) setAdvice(advice *state.Advice) {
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

func (row *gameKeys) setStealCall(call *state.StealCall) {
	if call == nil {
		return
	}
	// This key goes on air, so it follows the sign too, in the three words that titles expect of it.
	row.StealCall = strings.ToUpper(call.SignGiven().Verdict().Words())
	row.StealSuccess = words.Chance(call.Success)
	row.StealBreakEven = words.Chance(call.BreakEven)
	row.StealReason = call.Why()
	row.StealWorth = words.Worth(call)
}

func (row *signKeys) setSign(call *state.StealCall) {
	if call != nil {
		row.StealSign = strings.ToUpper(call.SignGiven().Words())
		row.SignRule = string(call.SignRule)
	}
}

// VMixOutputRow is a game's row, and then the words of whichever graphic is on air.
type VMixOutputRow struct {
	gameKeys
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
	signKeys
}

// OutputVMixRow returns the row of an output. It too is empty after any failure.
func (g *Graphics) OutputVMixRow(name string) VMixOutputRow {
	row := VMixOutputRow{gameKeys: emptyKeys(""), Output: name}
	graphic, err := g.Get(Address{named: true, output: name})
	if err == nil && graphic.output != nil {
		row.fillGraphic(graphic)
	}
	return row
}

func (row *VMixOutputRow) fillGraphic(g *Graphic) {
	output := g.output
	row.Game = g.game
	row.Air = string(output.Air)
	row.Background = "#" + output.Background
	row.Foreground = "#" + output.Foreground
	row.Accent = "#" + output.Accent
	latest := g.shown.Latest
	if latest == nil {
		return
	}
	row.fillGameState(g.shown)
	// A title may ignore the key "visible", so what is off air is left out too.
	if g.picture == nil {
		return
	}
	row.Caption = g.caption()
	row.setPicture(g.picture)

	call := latest.StealCall
	if attempt := g.picture.attempt; attempt != nil {
		var event state.Event
		event, call = attempt.subject()
		row.Runner = event.Runner.Name
		row.Pitcher = attempt.Play.Pitcher.Name
		row.Batter = attempt.Play.Batter.Name
	} else {
		row.setAdvice(latest.Advice)
	}
	if output.Steals != Never {
		row.setStealCall(call)
		row.setSign(call)
	}
}

func (row *VMixOutputRow) setPicture(p *Picture) {
	const between = " · "
	row.Visible = "true"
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
		row.Strip = strings.TrimSpace(strip.Label+" "+strings.ToUpper(strip.SignWords)) + ": " + cmp.Or(strip.Text, strip.Aside)
	}
}
