package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
	"leadoff/push/internal/attempts"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// stepsPerFoot is the resolution of a policy.Curve.
	stepsPerFoot = 10
	// costDecimals is the precision of a policy.Curve's costs.
	costDecimals = 7
	// maxLeadsShown keeps a page readable. The CSV has them all.
	maxLeadsShown = 200
)

// measuredLead is a lead that a runner took, beside the one that was advised.
type measuredLead struct {
	Game    string       `json:"game"`
	Date    string       `json:"date"`
	Seq     int64        `json:"seq"`
	PlayID  string       `json:"play_id"`
	Inning  int          `json:"inning"`
	Half    state.Half   `json:"half"`
	Team    string       `json:"team"`
	Runner  state.Player `json:"runner"`
	Base    state.Base   `json:"base"`
	Pitcher state.Player `json:"pitcher"`
	// Result is the kind of the runner's first event on the play, if he had one.
	Result state.EventKind `json:"result"`
	// Measured is the lead as it was given, and Lead is that minus the Reader's offset.
	Measured float64 `json:"measured_ft"`
	Lead     float64 `json:"lead_ft"`
	// Against is nil where no lead was advised, as off second.
	Against *comparison `json:"against"`
}

// comparison compares a lead with the advice.
type comparison struct {
	Advised float64 `json:"advised_ft"`
	// Gap is above zero for a lead that was too long.
	Gap float64 `json:"gap_ft"`
	// Cost is the model's estimate of what the gap cost on that one play, in the objective's unit.
	Cost      float64         `json:"cost"`
	Objective state.Objective `json:"objective"`
}

func (r *Report) listLeads() {
	if r.reader.Leads == nil || r.reader.Model == nil {
		return
	}
	books := map[state.Objective]*policy.Book{
		state.Runs: r.reader.Model.Book(r.last.Info.Rules, state.Runs),
		state.Wins: r.reader.Model.Book(r.last.Info.Rules, state.Wins),
	}
	for before, after := range r.eachPlay {
		measured, found := r.reader.Leads[strings.ToLower(after.Play.ID)]
		if !found || after.Play.ID == "" || !hasValidSituation(before) || !r.coversRunnersOf(after.Play.Half) {
			continue
		}
		row := newMeasuredLead(before, after)
		row.Measured = measured
		row.Lead = scalar.Round(max(measured-r.reader.LeadOffset, 0), 2)
		if before.Advice != nil {
			row.Against = compareLead(books[before.Advice.Objective], before, row.Lead)
		}
		r.leads = append(r.leads, row)
	}
}

// measuredBase returns the base that a play's measured lead was taken from. It is first
// wherever a lead was advised, even if a runner stole home. Otherwise it is the base of the
// lead runner among those who went, or else of the one who could have.
func measuredBase(before *store.Update, play *store.PlayRecord) state.Base {
	if before.Advice != nil {
		return state.First
	}
	went := attempts.Of(play)
	if len(went) == 0 {
		return before.Situation.Bases().Stealer()
	}
	leadRunner := slices.MaxFunc(went, func(a, b state.Event) int { return cmp.Compare(a.From, b.From) })
	return leadRunner.From
}

func newMeasuredLead(before, after *store.Update) measuredLead {
	play := after.Play
	base := measuredBase(before, play)
	runner := before.Situation.Runner(base)
	event, _ := firstEventOf(runner, play)
	batting, _ := after.Info.Sides(play.Half)
	return measuredLead{
		Game:    after.Game,
		Date:    after.Info.Date,
		Seq:     after.Seq,
		PlayID:  play.ID,
		Inning:  play.Inning,
		Half:    play.Half,
		Team:    batting.Abbreviation,
		Runner:  runner,
		Base:    base,
		Pitcher: play.Pitcher,
		Result:  event.Kind,
	}
}

// compareLead compares a lead with the logged advice. It returns nil if the book's model has
// no lead for the situation, though the log's model had one.
func compareLead(book *policy.Book, before *store.Update, lead float64) *comparison {
	curves := book.Curves(*before.Situation)
	if curves == nil {
		return nil
	}
	curve := curves[min(before.Situation.Disengagements, len(curves)-1)]
	costAt := func(feet float64) float64 {
		return curve.Cost[min(int(math.Round(feet*stepsPerFoot)), len(curve.Cost)-1)]
	}
	advised := before.Advice.Lead
	return &comparison{
		Advised: advised,
		Gap:     scalar.Round(lead-advised, 2),
		// The advised lead has a cost too if it came from another model than the book's.
		Cost:      scalar.Round(costAt(lead)-costAt(advised), costDecimals),
		Objective: curve.Advice.Objective,
	}
}

// leadsSection is what a page shows of the measured leads.
type leadsSection struct {
	Offset   float64
	Found    int
	Compared int
	// MeanGap, RunsCost and WinsCost are of those that were compared.
	MeanGap  float64
	RunsCost float64
	WinsCost float64
	// Rows has the widest gaps first.
	Rows []measuredLead
}

// leadsSection summarises the measured leads. It returns nil if the Reader has none.
func (reader Reader) leadsSection(leads []measuredLead) *leadsSection {
	if reader.Leads == nil {
		return nil
	}
	section := &leadsSection{Offset: reader.LeadOffset, Found: len(leads)}
	var gaps float64
	for _, row := range leads {
		if row.Against == nil {
			continue
		}
		section.Compared++
		gaps += row.Against.Gap
		if row.Against.Objective == state.Wins {
			section.WinsCost += row.Against.Cost
		} else {
			section.RunsCost += row.Against.Cost
		}
	}
	section.MeanGap = gaps / float64(max(section.Compared, 1))

	ranked := slices.SortedStableFunc(slices.Values(leads), func(a, b measuredLead) int { return cmp.Compare(b.gapSize(), a.gapSize()) })
	section.Rows = ranked[:min(len(ranked), maxLeadsShown)]
	return section
}

// gapSize returns the absolute gap, or -1 if no lead was advised, so that those rows sort last.
func (l measuredLead) gapSize() float64 {
	if l.Against == nil {
		return -1
	}
	return math.Abs(l.Against.Gap)
}
