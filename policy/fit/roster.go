package fit

import (
	"cmp"
	"maps"
	"slices"

	"leadoff/policy"
	"leadoff/policy/internal/memory"
	"leadoff/state"
)

// roster is everyone whom a model knows, with what had been measured of them by some season.
type roster struct {
	players map[int]*policy.Player
	// taken is the boards that have been taken in, and waiting the others, by season.
	taken   map[state.Skill]*memory.Board
	waiting []state.Leaderboard
	// newcomerSpeed is as in policy.Parameters.
	newcomerSpeed float64
	// stranger stands for a player whom a source did not name.
	stranger policy.Player
}

func newRoster() *roster {
	return &roster{players: map[int]*policy.Player{}, taken: map[state.Skill]*memory.Board{}}
}

// rosterOf copies the players of a model that has a Memory, so that they can be changed.
func rosterOf(model *policy.Parameters) *roster {
	ros := newRoster()
	ros.newcomerSpeed = model.NewcomerSpeed
	// A board is replaced and never changed, so the boards can be shared.
	maps.Copy(ros.taken, model.Memory.Boards)
	for _, player := range model.Players {
		for role, record := range player.Records {
			if record != nil {
				player.Records[role] = new(*record)
			}
		}
		ros.players[player.ID] = &player
	}
	return ros
}

// clone shares the players' records, so it is for a roster that has not begun to learn.
func (ros *roster) clone() *roster {
	copied := *ros
	copied.taken = maps.Clone(ros.taken)
	copied.players = map[int]*policy.Player{}
	for id, player := range ros.players {
		copied.players[id] = new(*player)
	}
	return &copied
}

func (ros *roster) byID() []*policy.Player {
	return slices.SortedFunc(maps.Values(ros.players), func(a, b *policy.Player) int { return cmp.Compare(a.ID, b.ID) })
}

// list returns copies of the players, by id.
func (ros *roster) list() []policy.Player {
	players := make([]policy.Player, 0, len(ros.players))
	for _, player := range ros.byID() {
		players = append(players, *player)
	}
	return players
}

func (ros *roster) find(id int32) *policy.Player {
	return cmp.Or(ros.players[int(id)], &ros.stranger)
}

// enrol returns a player, who is added if he is new. A name once given stays.
func (ros *roster) enrol(id int, name string) *policy.Player {
	player := ros.players[id]
	if player == nil {
		player = &policy.Player{ID: id}
		ros.players[id] = player
	}
	player.Name = cmp.Or(player.Name, name)
	return player
}

// meet adds the people of some data, and has its boards wait for their seasons. It returns the roster.
func (ros *roster) meet(d *Data, boards []state.Leaderboard) *roster {
	ros.waiting = boards
	// Savant's names go first, since they have the suffixes that the register drops.
	for _, board := range slices.Backward(boards) {
		if _, ok := latestSkills[board.Skill]; ok {
			for id := range board.Values {
				ros.enrol(id, board.Names[id])
			}
		}
	}
	for id, name := range d.names {
		player := ros.enrol(id, name)
		player.Hands.Throws = cmp.Or(d.hands[id].Throws, player.Hands.Throws)
		player.Hands.Bats = cmp.Or(d.hands[id].Bats, player.Hands.Bats)
	}
	return ros
}

// bySeason returns the roster as it would be in each of some seasons.
func (ros *roster) bySeason(seasons []int) map[int]*roster {
	rosters := map[int]*roster{}
	for _, season := range seasons {
		ros = ros.clone()
		ros.advance(season)
		rosters[season] = ros
	}
	return rosters
}
