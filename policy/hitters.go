package policy

import (
	"cmp"
	"slices"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// hitters are the people who decide how a half-inning's plate appearances end.
// Each is nil if he is the league's, so the zero value is the league itself.
type hitters struct {
	batter  *batting.Weights
	onDeck  [state.LineupLength]*batting.Weights
	pitcher *batting.Weights
}

func (m *Model) hittersOf(s state.Situation) hitters {
	h := hitters{batter: m.batters[s.Batter.ID], pitcher: m.pitchers[s.Pitcher.ID]}
	for i, hitter := range s.OnDeck.Hitters() {
		h.onDeck[i] = m.batters[hitter.ID]
	}
	return h
}

// stillIn is the chance that the batter's pitcher faces each later hitter who comes up in the half-inning, in 2022 to 2024.
var stillIn = [1 + state.LineupLength]float64{1, 0.97, 0.92, 0.85, 0.76, 0.65, 0.53, 0.41, 0.29}

// weights are those of the hitter who comes up so many places after the batter, against the
// pitcher. The later that is, the likelier that the league's reliever has taken over.
func (h *hitters) weights(later int) batting.Weights {
	hitter := h.batter
	if later > 0 {
		hitter = h.onDeck[later-1]
	}
	return cmp.Or(hitter, &batting.Even).Against(cmp.Or(h.pitcher, &batting.Even), stillIn[later])
}

// batterEvidence is what the model's view of a hitter rests on.
func (m *Model) batterEvidence(hitter state.Player) state.Evidence {
	madeUp := hitter.ID < 0 && hitter.ID >= averageID
	switch {
	case !m.hasHitters():
		return state.LeagueOnly
	case madeUp:
		return state.Reference
	case m.batters[hitter.ID] != nil:
		return state.OwnRecord
	default:
		return state.LeagueOnly
	}
}

func (m *Model) indexHitters() {
	if !m.hasHitters() {
		return
	}
	m.batters = map[int]*batting.Weights{}
	m.pitchers = map[int]*batting.Weights{}
	for i := range m.Players {
		player := &m.Players[i]
		if player.Batting.Total() > 0 {
			m.batters[player.ID] = new(m.League.OfBatter(&player.Batting))
		}
		if player.Pitching.Total() > 0 {
			m.pitchers[player.ID] = new(m.League.OfPitcher(&player.Pitching))
		}
	}
	m.indexPercentileBatters()
}

// percentileBand is how far each way from a percentile its hitters are gathered, so that it has no one man's quirks.
const percentileBand = 0.05

// indexPercentileBatters gives each percentile the mean weights of the hitters near it, by plate appearances.
func (m *Model) indexPercentileBatters() {
	type hitter struct {
		weights     *batting.Weights
		appearances float64
		rank        float64
	}
	var ranked []hitter
	total := 0.0
	for i := range m.Players {
		player := &m.Players[i]
		if weights := m.batters[player.ID]; weights != nil {
			ranked = append(ranked, hitter{weights, player.Batting.Total(), m.League.Production(weights)})
			total += player.Batting.Total()
		}
	}
	slices.SortStableFunc(ranked, func(a, b hitter) int { return cmp.Compare(a.rank, b.rank) })

	for percentile := 1; percentile < 100 && total > 0; percentile++ {
		centre := float64(percentile) / 100
		reach := min(percentileBand, centre, 1-centre)
		var mean batting.Weights
		below := 0.0
		for _, h := range ranked {
			above := below + h.appearances/total
			overlap := min(above, centre+reach) - max(below, centre-reach)
			for ending, weight := range h.weights {
				mean[ending] += weight * max(overlap, 0) / (2 * reach)
			}
			below = above
		}
		m.batters[-percentile] = &mean
	}
}
