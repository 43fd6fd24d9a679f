package policy

import (
	"cmp"

	"leadoff/policy/internal/term"
	"leadoff/state"
)

// matchup is what a solution takes to hold for the rest of a half-inning: the
// runner, pitcher and catcher, the hands, and the inning and score.
type matchup struct {
	players [Roles]*estimate
	// throws is the pitcher's hand, from the situation or else from the model.
	throws state.Hand
	// score and hands are the values of their terms.
	score term.Set
	hands term.Set
	// effects is what all of those add to each component's log-odds.
	effects [Components]float64
}

// matchup is of a runner against a situation's battery.
func (m *Model) matchup(rules state.Rules, s state.Situation, runner state.Player) matchup {
	made := matchup{players: [Roles]*estimate{
		Runner:  m.withTime(runner, Runner),
		Pitcher: m.withTime(s.Pitcher, Pitcher),
		Catcher: m.withTime(s.Catcher, Catcher),
	}}
	made.throws = cmp.Or(s.Throws, made.players[Pitcher].hands.Throws)
	bats := cmp.Or(s.Bats, m.estimateOf(s.Batter, Runner).hands.Bats)

	made.score = term.OfScore(rules, s.Inning, s.ScoreDiff())
	made.hands = term.OfHands(made.throws, bats)
	terms := made.score
	terms.Add(&made.hands)
	for c := range m.Components {
		for _, player := range made.players {
			made.effects[c] += player.effect[c]
		}
		made.effects[c] += m.Components[c].Terms.Effect(&terms)
		made.effects[c] += m.effectOfMargin(Component(c), made.margin())
	}
	return made
}

// variance is the doubt about the three players' effect on a component.
func (m *matchup) variance(c Component) float64 {
	sum := 0.0
	for _, player := range m.players {
		sum += player.spread[c] * player.spread[c]
	}
	if c >= StolenBase {
		bySlope := marginSlopeError * levelledOff(m.margin())
		sum += bySlope * bySlope
	}
	return sum
}

// usualEffect is effects[c] at the leads that this runner usually takes against this pitcher.
func (m *matchup) usualEffect(c Component) float64 {
	sum := m.effects[c]
	for _, player := range m.players {
		sum += player.usualEffect[c] - player.effect[c]
	}
	return sum
}
