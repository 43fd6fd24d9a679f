package statsapi

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"leadoff/internal/base/clubs"
	"leadoff/state"
)

// Parse converts a /feed/live document to a game. A zero limit means the disengagement limit of
// the game's league and season.
func Parse(data []byte, limit state.Limit) (*state.Game, error) {
	doc, err := decodeDocument(data)
	if err != nil {
		return nil, err
	}
	return doc.game(limit), nil
}

func (d *document) game(limit state.Limit) *state.Game {
	data := &d.GameData
	game := &state.Game{
		ID: strconv.Itoa(*d.GamePk),
		Info: state.Info{
			Source:   state.FromFeed,
			Date:     cmp.Or(data.Datetime.OfficialDate, data.Datetime.OriginalDate),
			Start:    parseTime(data.Datetime.DateTime),
			StartTBD: data.Status.StartTimeTBD,
			Number:   doubleheaderNumber(data.Game.DoubleHeader, data.Game.GameNumber),
			Away:     data.Teams.Away.state(),
			Home:     data.Teams.Home.state(),
			Rules:    d.rules(limit),
		},
		Season:        d.season(),
		RegularSeason: data.Game.Type == "R",
		Status:        data.Status.state(),
		Unofficial:    data.Status.unofficial(),
		AsOf:          d.stamp(),
		Hands:         d.hands(),
	}
	names := d.names()
	box := &d.LiveData.Boxscore.Teams
	game.AwayRoster = box.Away.roster(data.ProbablePitchers.Away, names)
	game.HomeRoster = box.Home.roster(data.ProbablePitchers.Home, names)
	game.Plays, game.Pending = fold(d, game, names)
	// Pre-game announcements create an at-bat, which gives only the PlayBall play. Longer lists are
	// kept, because a suspended game is reported as scheduled while it warms up to resume.
	if game.Status == state.Scheduled && len(game.Plays) == 1 {
		game.Plays = nil
	}
	return game
}

// doubleheaderNumber returns a game's number in a doubleheader, or 0 if it is not in one.
func doubleheaderNumber(doubleHeader string, number int) int {
	if doubleHeader == "Y" || doubleHeader == "S" {
		return number
	}
	return 0
}

func (t team) state() state.Team {
	return state.Team{Name: cmp.Or(t.TeamName, t.Name), Abbreviation: cmp.Or(t.Abbreviation, clubs.Abbreviation(t.ID), t.Name)}
}

// playerNames maps ids to names, because events refer to players by id alone.
type playerNames map[int]string

func (d *document) names() playerNames {
	names := make(playerNames, len(d.GameData.Players))
	for _, p := range d.GameData.Players {
		names[p.ID] = p.FullName
	}
	return names
}

func (d *document) hands() map[int]state.Hands {
	hands := make(map[int]state.Hands, len(d.GameData.Players))
	for _, p := range d.GameData.Players {
		hands[p.ID] = state.Hands{Throws: p.PitchHand.state(), Bats: p.BatSide.state()}
	}
	return hands
}

func (names playerNames) player(p person) state.Player {
	if p.ID == 0 {
		return state.Player{}
	}
	return state.Player{ID: p.ID, Name: cmp.Or(names[p.ID], p.FullName)}
}

// battingSlot parses a batting order such as "301", the first substitute for the third hitter. The
// slot counts from 0, and is -1 for a player with none.
func battingSlot(order string) (slot int, starter bool) {
	n, err := strconv.Atoi(order)
	if err != nil || n < 100 || n > 999 {
		return -1, false
	}
	return n/100 - 1, n%100 == 0
}

// startsAt reports whether p began the game at a position.
func (p boxPlayer) startsAt(code string) bool {
	_, starter := battingSlot(p.BattingOrder)
	// Position is the last one that he played, so prefer the first of AllPositions.
	if len(p.AllPositions) > 0 {
		return starter && p.AllPositions[0].Code == code
	}
	return starter && p.Position.Code == code
}

func (p boxPlayer) plays(code string) bool {
	return p.Position.Code == code || slices.Contains(p.AllPositions, position{code})
}

// starter returns the starting pitcher, or the probable one if the box score lists none yet.
func (t *boxTeam) starter(probable person) person {
	if len(t.Pitchers) > 0 {
		return cmp.Or(t.Players["ID"+strconv.Itoa(t.Pitchers[0])].Person, person{ID: t.Pitchers[0]})
	}
	return probable
}

func (t *boxTeam) roster(probable person, names playerNames) state.Roster {
	lineupOrder := func(p boxPlayer) int {
		if slot, starter := battingSlot(p.BattingOrder); starter {
			return slot
		}
		return 9
	}
	players := slices.SortedFunc(maps.Values(t.Players), func(a, b boxPlayer) int {
		return cmp.Or(cmp.Compare(lineupOrder(a), lineupOrder(b)), cmp.Compare(a.Person.FullName, b.Person.FullName), cmp.Compare(a.Person.ID, b.Person.ID))
	})
	starter := t.starter(probable)
	roster := state.Roster{
		NoStarter: starter.ID == 0,
		NoLineup:  !slices.ContainsFunc(players, func(p boxPlayer) bool { return p.BattingOrder != "" }),
	}
	if starter.ID != 0 {
		roster.Pitchers = append(roster.Pitchers, names.player(starter))
	}
	for _, p := range players {
		player := names.player(p.Person)
		if p.Position.Code != pitcherCode || p.BattingOrder != "" {
			roster.Runners = append(roster.Runners, player)
		}
		if (p.plays(pitcherCode) || p.plays(twoWayCode)) && player.ID != starter.ID {
			roster.Pitchers = append(roster.Pitchers, player)
		}
		if p.startsAt(catcherCode) {
			roster.Catchers = slices.Insert(roster.Catchers, 0, player)
		} else if p.plays(catcherCode) {
			roster.Catchers = append(roster.Catchers, player)
		}
	}
	return roster
}
