package statsapi

import "errors"

// load decodes the value at a path, or reuses what it decoded from that node
// before. A missing value leaves into alone, as it does in a whole document.
func load[T any](n *node, into *T, path ...string) error {
	n, err := n.at(path...)
	if errors.Is(err, errNoValue) {
		return nil
	} else if err != nil {
		return err
	}
	if known, ok := n.decoded.(T); ok {
		*into = known
		return nil
	}
	text := n.raw
	if text == nil {
		text = n.appendJSON(make([]byte, 0, n.size))
	}
	if err := unmarshal(text, into); err != nil {
		return err
	}
	n.decoded = *into
	return nil
}

func (n *node) document() (*document, error) {
	var doc document
	live := &doc.LiveData
	err := errors.Join(
		load(n, &doc.GamePk, "gamePk"), load(n, &doc.MetaData, "metaData"), load(n, &doc.GameData, "gameData"),
		load(n, &live.Linescore, "liveData", "linescore"),
		loadBoxTeam(n, &live.Boxscore.Teams.Away, "away"),
		loadBoxTeam(n, &live.Boxscore.Teams.Home, "home"),
	)
	if all, missing := n.at("liveData", "plays", "allPlays"); missing == nil && all.open() == nil {
		live.Plays.AllPlays = make([]*atBat, len(all.items))
		for i, item := range all.items {
			err = errors.Join(err, load(item, &live.Plays.AllPlays[i]))
		}
	}
	if err != nil {
		return nil, err
	}
	return &doc, doc.check()
}

// loadBoxTeam decodes each player apart. Nearly every patch changes somebody's
// statistics, and decoding his whole side again would hold the update up.
func loadBoxTeam(root *node, into *boxTeam, side string) error {
	path := []string{"liveData", "boxscore", "teams", side}
	players, err := root.at(append(path, "players")...)
	if err != nil || players.open() != nil || players.members == nil {
		// Whatever is there instead gets the same verdict as in a whole document.
		return load(root, into, path...)
	}

	into.Players = make(map[string]boxPlayer, len(players.members))
	for key, member := range players.members {
		var player boxPlayer
		if err := load(member, &player); err != nil {
			return err
		}
		into.Players[key] = player
	}
	return load(root, &into.Pitchers, append(path, "pitchers")...)
}
