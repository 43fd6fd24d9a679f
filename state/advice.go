package state

import (
	"encoding/json"
	"fmt"
	"strings"
)

// Objective is what advice maximises.
type Objective string

// The objectives. Values are in runs for Runs, and in probability for Wins.
const (
	Runs Objective = "runs"
	Wins Objective = "wins"
)

// Advice is the answer for a runner on first with second base open. Leads are
// in feet, and chances are for the next play with the runner at Lead.
type Advice struct {
	Lead float64 `json:"lead_ft"`
	// Range is the leads that are nearly as good.
	Range [2]float64 `json:"range_ft"`
	// Ladder is the lead at each number of disengagements, in this count.
	Ladder          []float64 `json:"leads_by_disengagements_ft"`
	EquilibriumLead float64   `json:"equilibrium_lead_ft"`
	// LeadError is a standard error; zero where the model has none.
	LeadError float64 `json:"lead_se_ft,omitempty"`
	// ThinData marks a lead that few runners have been measured at.
	ThinData  bool      `json:"thin_data"`
	Objective Objective `json:"objective"`

	ThrowChance   float64 `json:"throw_chance"`
	PickoffChance float64 `json:"pickoff_chance"` // of a throw and an out together
	// ThrowBeyond is the lead past which the pitcher does better to throw
	// over than to pitch; nil if he never does.
	ThrowBeyond *float64 `json:"throw_beyond_ft"`
	GoChance    float64  `json:"go_chance"` // that the runner breaks on a pitch
	// PitchoutNeeds is the share of the runners who go that a pitchout must throw out
	// to pay for its ball. It is 1 where none can, and nil in older logs.
	PitchoutNeeds *float64 `json:"pitchout_needs,omitempty"`
	// UsualLead is the runner's before any throw; zero where it has not been measured.
	UsualLead float64 `json:"usual_lead_ft,omitempty"`

	Steal StealOdds `json:"steal"`
	Basis Basis     `json:"basis"`
	// Notes say in words what the advice assumes beyond the usual.
	Notes []string `json:"notes,omitempty"`
	// BorrowedSlopes marks a lead with a runner on third too. What a foot does
	// to the chances has been measured only for a runner alone on first.
	BorrowedSlopes bool `json:"borrowed_slopes,omitempty"`
}

// StealOdds sets a steal's chance against the chance that would pay for it.
type StealOdds struct {
	// Success is the chance of being safe, if he is thrown on, for a runner who is given the green light.
	Success   float64 `json:"success"`
	BreakEven float64 `json:"break_even"`
}

// Evidence is what the estimate for a player rests on.
type Evidence string

// The kinds of evidence, from most to least.
const (
	OwnRecord  Evidence = "record"
	Timed      Evidence = "times" // by stopwatch
	SpeedOnly  Evidence = "speed"
	ArmOnly    Evidence = "arm"
	LeagueOnly Evidence = "league"
	Reference  Evidence = "reference" // an average or percentile player, asked for as such
)

// Basis is the evidence for each of the players.
type Basis struct {
	Runner  Evidence `json:"runner"`
	Pitcher Evidence `json:"pitcher"`
	Catcher Evidence `json:"catcher"`
	Batter  Evidence `json:"batter,omitempty"`
}

// Verdict is whether to steal.
type Verdict string

// The verdicts.
const (
	Go     Verdict = "go"
	Hold   Verdict = "hold"
	TossUp Verdict = "toss_up"
)

// Words gives the verdict as it is spoken.
func (v Verdict) Words() string { return strings.ReplaceAll(string(v), "_", "-") }

// StealCall is whether one runner should try for the next base.
type StealCall struct {
	Call   Verdict `json:"call"`
	Runner Player  `json:"runner"`
	From   Base    `json:"from"`
	To     Base    `json:"to"`
	StealOdds
	// SuccessRange is Success, less and plus one standard error.
	SuccessRange [2]float64 `json:"success_range"`
	// Gain and Loss are what being safe adds and what being out costs, on a pitch that is contested.
	Gain      float64   `json:"gain"`
	Loss      float64   `json:"loss"`
	Objective Objective `json:"objective"`
	// Unproven is only in older logs, where the odds said go and the runner had gone too seldom to be told to.
	Unproven bool `json:"unproven,omitempty"`

	// Reason is the call's main one, in a few words. Older logs have neither it nor the fields after it.
	Reason string `json:"reason,omitempty"`
	// Worth is what going adds to staying over the whole pitch, so it is below zero for a hold.
	Worth float64 `json:"worth,omitempty"`
	// Discount is what has been taken off Success because he would seldom go by himself.
	Discount float64 `json:"discount,omitempty"`
	// Contested is the chance that the pitch leaves a steal to be decided, and
	// HeadStart is the part of Worth that comes of being on the move when it is hit.
	Contested float64 `json:"contested,omitempty"`
	HeadStart float64 `json:"head_start,omitempty"`
	// Batter is LeagueOnly where the league's average stands in for him.
	Batter Evidence `json:"batter_basis,omitempty"`
	// FromTimes marks a call, and any lead that goes with it, as an estimate from stopwatch times.
	FromTimes bool `json:"from_times,omitempty"`
}

// Stakes says in a sentence what the steal stands to gain and lose.
func (c *StealCall) Stakes() string {
	if c.Objective == Wins {
		return fmt.Sprintf("Safe adds %.1f points of win chance; out costs %.1f.", 100*c.Gain, 100*c.Loss)
	}
	return fmt.Sprintf("Safe adds %.2f runs; out costs %.2f.", c.Gain, c.Loss)
}

// Outlook is the leads for the batter, should he end up alone on first.
type Outlook struct {
	Runner Player    `json:"runner"`
	Ladder []float64 `json:"leads_by_disengagements_ft"`
}

// Reason says why there is no advice. The zero Reason means that there is some.
type Reason string

// The reasons for no advice.
const (
	NoRunnerOnFirst  Reason = "no_runner_on_first"
	OtherRunners     Reason = "other_runners"
	FullCountTwoOuts Reason = "full_count_two_outs"
	PlayInProgress   Reason = "play_in_progress"
	UnderReview      Reason = "under_review"
	PlayStopped      Reason = "play_stopped"
	NotStarted       Reason = "not_started"
	GameOver         Reason = "game_over"
	NotPlayed        Reason = "not_played"
	UnknownSituation Reason = "unknown_situation"
)

// Sentence gives the reason in a broadcaster's words.
func (r Reason) Sentence() string { return reasonSentences[r] }

var reasonSentences = map[Reason]string{
	NoRunnerOnFirst:  "No runner on first.",
	OtherRunners:     "Other runners are on base, so there is no lead to give.",
	FullCountTwoOuts: "Full count, two outs: the runner goes with the pitch.",
	PlayInProgress:   "The play is under way.",
	UnderReview:      "The play is under review.",
	PlayStopped:      "Play is stopped.",
	NotStarted:       "The game has not started.",
	GameOver:         "The game is over.",
	NotPlayed:        "The game has been called off.",
	UnknownSituation: "The feed does not say where the game stands.",
}

// MarshalJSON writes the zero Reason as null.
func (r Reason) MarshalJSON() ([]byte, error) {
	if r == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(r))
}

// Counsel is all that Leadoff has to say about a situation.
type Counsel struct {
	Advice          *Advice    `json:"advice"`
	NoAdvice        Reason     `json:"no_advice"`
	StealCall       *StealCall `json:"steal_call"`
	IfBatterReaches *Outlook   `json:"if_batter_reaches"`
	// HomeWinChance knows the hitters and the pitcher of this half-inning, and after it nothing of the clubs.
	HomeWinChance *float64 `json:"home_win_chance"`
}
