package policy

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

// largestEffect is far beyond any real one, and keeps every exponential finite.
const largestEffect = 30

// check returns the first thing that the solvers could not work with. The cells
// are checked as they are indexed.
func (p *Parameters) check() error {
	if n := Component(len(p.Components)); n != PaperComponents && n != Components {
		return fmt.Errorf("%d components, want %d or %d", n, PaperComponents, Components)
	}
	for c := range p.Components {
		if err := p.Components[c].check(Component(c)); err != nil {
			return err
		}
	}
	for i := range p.Players {
		player := &p.Players[i]
		if !inRange(player.effects()) {
			return fmt.Errorf("an effect of player %d is out of range", player.ID)
		}
		if !player.Batting.InRange() || !player.Pitching.InRange() {
			return fmt.Errorf("the plate appearances of player %d are out of range", player.ID)
		}
	}
	if p.hasHitters() {
		if err := p.League.Check(); err != nil {
			return err
		}
	}
	if err := p.HalfInnings.check(); err != nil {
		return err
	}
	return p.checkMemory()
}

func (k *Coefficients) check(c Component) error {
	all := slices.Concat(
		[]float64{k.Intercept, k.NoLimit, k.Lead, k.Speed, k.Arm},
		k.Outs[:], k.Balls[:], k.Strikes[:], k.Disengagements[:],
		k.Terms.Numbers(), k.Steeper[:], k.Usual[:],
	)
	if !inRange(all) {
		return fmt.Errorf("a coefficient of %s is out of range", c)
	}
	// The tuned solver takes these two chances once for each spot.
	sameAtAnyLead := c == RunnerGoing || c == BatterInterruption
	if sameAtAnyLead && (k.Lead != 0 || k.Steeper != [3]float64{}) {
		return fmt.Errorf("%s may not depend on the lead", c)
	}
	return nil
}

// effects lists all of a player's numbers that enter the log-odds.
func (p *Player) effects() []float64 {
	all := slices.Clone(p.UsualLeads[:])
	for role, record := range p.Records {
		all = append(all, p.Traits[role].Numbers()...)
		if record != nil {
			all = append(all, record.Effects[:]...)
			all = append(all, record.Errors[:]...)
		}
	}
	return all
}

func inRange(numbers []float64) bool {
	for _, number := range numbers {
		if math.IsNaN(number) || math.Abs(number) >= largestEffect {
			return false
		}
	}
	return true
}

func (h *HalfInnings) check() error {
	for _, counts := range [][]int{h.Top, h.Bottom, h.Placed} {
		if len(counts) < 2 || counts[0] < 1 || counts[1] < 1 || slices.Min(counts) < 0 {
			return errors.New("the half-innings' run counts are missing")
		}
	}
	for _, scales := range h.Scoring {
		if slices.Min(scales[:]) <= 0 {
			return errors.New("the half-innings' scoring scales are missing")
		}
	}
	return nil
}

func (p *Parameters) checkMemory() error {
	if p.isVersion1() && p.Memory == nil {
		return nil
	}
	if _, err := time.Parse(time.DateOnly, p.LastDate); err != nil {
		return fmt.Errorf("the last date %.20q is not YYYY-MM-DD", p.LastDate)
	}
	if p.Memory == nil {
		return nil
	}
	if len(p.Components) != int(Components) || len(p.Errors) != int(Components) {
		return fmt.Errorf("%d components and the errors of %d, want %d of each", len(p.Components), len(p.Errors), Components)
	}
	for c := range p.Errors {
		if err := p.Errors[c].check(Component(c)); err != nil {
			return err
		}
	}
	return p.Memory.Check()
}
