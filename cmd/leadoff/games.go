package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"leadoff/internal/archive"
	"leadoff/internal/gamefilter"
	"leadoff/state"
)

type gamesCommand struct {
	Date string `placeholder:"YYYY-MM-DD" help:"By default today's, or with a store every date."`
	Team string `placeholder:"NYY" help:"Only this club's."`
	JSON bool   `help:"Print an array of JSON objects."`
	feedFlag
	storeFlags
}

// listedGame is what --json prints.
type listedGame struct {
	Game   string       `json:"game"`
	Status state.Status `json:"status"`
	state.Info
}

func (c *gamesCommand) Run(ctx context.Context, to console) error {
	filter := gamefilter.Filter{Team: c.Team, From: c.Date, To: c.Date}
	if err := filter.Check(); err != nil {
		return fmt.Errorf("--date: %w", err)
	}
	games, err := c.find(ctx, to, filter)
	if err != nil {
		return err
	}

	listed := []listedGame{}
	for _, game := range games {
		listed = append(listed, listedGame{Game: game.ID, Status: game.Status, Info: game.Info})
	}
	if c.JSON {
		return json.NewEncoder(to.out).Encode(listed)
	}
	if len(listed) == 0 {
		fmt.Fprintln(to.err, oneLine(fmt.Sprintf("There is no game%s.", filter)))
		return nil
	}
	return printGames(to.out, listed)
}

// find returns the games in the feed's schedule, or those in the store if the flags name a store and no feed.
func (c *gamesCommand) find(ctx context.Context, to console, filter gamefilter.Filter) ([]archive.Game, error) {
	if c.FeedURL != "" || !c.isNamed() {
		return c.scheduled(ctx, filter)
	}
	stored, err := c.openForReading(ctx)
	if err != nil {
		return nil, err
	}
	defer stored.close()
	return stored.find(ctx, to, filter)
}

func printGames(w io.Writer, games []listedGame) error {
	// The table keeps its rows until it is flushed, so only that can fail.
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Id\tDate\tGame\tStart\tStatus")
	for _, game := range games {
		sides := game.Away.Abbreviation + " at " + game.Home.Abbreviation
		if game.Number > 0 {
			sides += fmt.Sprintf(", game %d", game.Number)
		}
		cells := []string{game.Game, game.Date, sides, startTime(game.Info), string(game.Status)}
		for i, cell := range cells {
			cells[i] = oneLine(cell)
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	return table.Flush()
}

func startTime(info state.Info) string {
	switch {
	case info.StartTBD:
		return "time to be set"
	case info.Start.IsZero():
		return ""
	default:
		return info.Start.Local().Format("15:04 MST")
	}
}
