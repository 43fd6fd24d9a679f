package plan

import (
	"leadoff/policy"
	"leadoff/state"
)

// Panel is all that the plan says of one of their pitchers or catchers.
type Panel struct {
	Rating
	// Average is the same estimate for the level's average player.
	Average Rating
	// With is the other half of the battery that our runners' advice is for.
	With Player
	// ThrowsOver is nil for a catcher.
	ThrowsOver *ThrowsOver
	Rows       []PanelRow
}

// PanelRow is one of our runners against the panel's battery.
type PanelRow struct {
	Steal
	BestCounts []state.CountAdvice
	// Third is for when he is alone on second. It is nil if the model calls no steals of third.
	Third *state.StealCall
}

// PitcherPanels returns a panel for each of their pitchers.
func (p *Plan) PitcherPanels() []Panel {
	var panels []Panel
	for _, column := range p.Grid {
		panel := p.panel(column, column.Pitcher, column.Catcher)
		panel.ThrowsOver = p.throwsOver(panel.Rating)
		panels = append(panels, panel)
	}
	return panels
}

// CatcherPanels returns a panel for each of their catchers, with the starter pitching.
func (p *Plan) CatcherPanels() []Panel {
	var panels []Panel
	for _, catcher := range p.Staff.Catchers {
		if catcher.IsStandIn {
			continue
		}
		pitcher := p.pitcherFor(catcher)
		panels = append(panels, p.panel(p.column(Battery{Pitcher: pitcher, Catcher: catcher}), catcher, pitcher))
	}
	return panels
}

// pitcherFor returns the first pitcher who is not the catcher himself.
func (p *Plan) pitcherFor(catcher Player) Player {
	others := filter(p.Staff.Pitchers, func(pitcher Player) bool { return !pitcher.Is(catcher.Player) })
	return append(others, unseenPitchers()...)[0]
}

func (p *Plan) panel(column Column, subject, with Player) Panel {
	panel := Panel{Rating: p.rate(subject), Average: p.rateAverage(), With: with}
	for _, steal := range column.Steals {
		onSecond := steal.situation
		onSecond.First, onSecond.Second = state.Player{}, onSecond.First
		panel.Rows = append(panel.Rows, PanelRow{
			Steal:      steal,
			BestCounts: p.book.NextPitch(steal.situation).BestCounts,
			Third:      p.book.StealCall(onSecond),
		})
	}
	return panel
}

// IsPitcher tells a pitcher's panel from a catcher's.
func (p Panel) IsPitcher() bool { return p.Role == policy.Pitcher }
