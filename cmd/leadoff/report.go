package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"leadoff/feed/recording"
	"leadoff/internal/archive"
	"leadoff/internal/gamefilter"
	"leadoff/internal/journal"
	"leadoff/internal/modelfile"
	"leadoff/internal/strategy"
	"leadoff/push/report"
	"leadoff/state"
	"leadoff/state/store"
)

// savantOffset is how many feet longer Baseball Savant measures a lead than the paper does. The model uses the paper's measure.
const savantOffset = 0.6

type reportCommand struct {
	Sources []string `arg:"" optional:"" name:"game|file" help:"Ids of games in the store, recorded games, saved logs, the app's backups, or folders of them. By default, the store's games."`
	Team    string   `placeholder:"NYY" help:"Only this team's games. A report on several games also has only its players."`
	Date    string   `placeholder:"YYYY-MM-DD" help:"Only this date's games. With --team, a game that the store lacks is taken from the feed."`
	From    string   `placeholder:"YYYY-MM-DD" help:"The first date."`
	To      string   `placeholder:"YYYY-MM-DD" help:"The last date."`

	Leads       string   `placeholder:"CSV" help:"Measured leads to compare with the advice, with the columns play_id and lead_ft."`
	LeadsOffset *float64 `placeholder:"FEET" help:"Subtract this from each measured lead. By default 0.6 for Savant's table of attempts, and otherwise 0."`

	Format string `default:"auto" enum:"auto,html,csv,totals,attempts,cues,jsonl" help:"html, jsonl, or as CSV: csv (alerts, or the leads), totals (by player), attempts or cues. By default, the extension of --out, or html."`
	strategyFlag
	outFlag
	storeFlags
	feedFlag
	modelFlags
}

func (c *reportCommand) Run(ctx context.Context, to console) error {
	format, err := c.format(c.Format, report.HTML, report.CSV, report.JSONLines)
	if err != nil {
		return err
	}
	filter, err := c.filter()
	if err != nil {
		return err
	}
	withSigns, err := c.signer(filter)
	if err != nil {
		return err
	}
	models, err := c.load(to)
	if err != nil {
		return err
	}
	measured, err := readLeads(c.Leads)
	if err != nil {
		return err
	}
	reader := report.Reader{Model: models.Current(), Leads: measured.byPlay}
	if reader.LeadOffset, err = c.leadOffset(measured); err != nil {
		return err
	}

	finder := &gameFinder{reportCommand: c, console: to, models: models}
	defer finder.close()
	games, isOne, err := finder.find(ctx, filter)
	if err != nil {
		return err
	}
	if !isOne {
		reader.Team = filter.Team
	}

	var matched atomic.Int64
	read := func(log []store.Entry) *report.Report {
		matched.Add(measured.countMatches(log))
		return reader.Read(withSigns(log))
	}
	if isOne {
		err = c.writeOne(to, games[0], read, format)
	} else {
		season := report.Season{Reader: reader, Games: archive.Each(ctx, games, read), From: filter.From, To: filter.To}
		err = c.writeSeason(to, season, len(games), format)
	}
	if err == nil {
		measured.describeMatches(to, matched.Load())
	}
	return err
}

// signer returns a function that gives a log the signs of --strategy: for --team, or else for both sides.
func (c *reportCommand) signer(filter gamefilter.Filter) (func([]store.Entry) []store.Entry, error) {
	if c.Strategy == "" {
		return func(log []store.Entry) []store.Entry { return log }, nil
	}
	teamRules, err := strategy.Load(c.Strategy)
	hasIt := func(team state.Team) bool { return filter.MatchesTeam(team.Abbreviation) }
	return func(log []store.Entry) []store.Entry { return journal.UnderStrategy(log, teamRules, hasIt) }, err
}

func (c *reportCommand) writeOne(to console, game archive.Game, read func([]store.Entry) *report.Report, format report.Format) error {
	log, err := game.Log()
	if err != nil {
		return err
	}
	return c.write(to, func(w io.Writer) error { return read(log).Write(w, format) })
}

func (c *reportCommand) writeSeason(to console, season report.Season, games int, format report.Format) error {
	// Rows that are printed as they come would garble a bar.
	if !c.isStandardOutput() || !isTerminal(to.out) {
		season.Games = withProgress(to, "Reading games", games, season.Games)
	}
	return c.write(to, func(w io.Writer) error { return season.Write(w, format) })
}

func (c *reportCommand) filter() (gamefilter.Filter, error) {
	filter := gamefilter.Filter{Team: c.Team, From: c.From, To: c.To}
	if c.Date != "" {
		if c.From != "" || c.To != "" {
			return filter, errors.New("--date cannot be used with --from or --to")
		}
		filter.From = c.Date
		filter.To = c.Date
	}
	return filter, filter.Check()
}

// leadOffset returns how many feet to take off each measured lead.
func (c *reportCommand) leadOffset(measured leadsTable) (float64, error) {
	const maxOffset = 5
	switch offset := c.LeadsOffset; {
	case measured.path == "":
		return 0, nil
	case offset != nil && *offset >= -maxOffset && *offset <= maxOffset:
		return *offset, nil
	case offset != nil:
		return 0, fmt.Errorf("--leads-offset must be from %d to %d feet; got %g", -maxOffset, maxOffset, *offset)
	case measured.isSavant:
		return savantOffset, nil
	default:
		return 0, nil
	}
}

// gameFinder finds the games that a report is about. They can be read until it is closed.
type gameFinder struct {
	*reportCommand
	console console
	models  *modelfile.Models
	// stored is nil until the store is needed.
	stored *storedGames
}

func (f *gameFinder) close() {
	if f.stored != nil {
		f.stored.close()
	}
}

func (f *gameFinder) openStored(ctx context.Context) error {
	if f.stored != nil {
		return nil
	}
	stored, err := f.openForReading(ctx)
	if err == nil {
		f.stored = &stored
	}
	return err
}

// find returns the games to report on, and whether the user asked for a single game, which has its own kind of report.
// A range of dates never counts as that, so a script gets the same kind of report however many games are in it.
func (f *gameFinder) find(ctx context.Context, filter gamefilter.Filter) (games []archive.Game, isOne bool, err error) {
	var found []archive.Game
	if len(f.Sources) > 0 {
		found, err = f.named(ctx)
	} else {
		found, err = f.unnamed(ctx, filter)
	}
	if err != nil {
		return nil, false, err
	}

	games = archive.Choose(found, filter)
	namedOne := len(f.Sources) == 1 && len(found) == 1 && f.From == "" && f.To == ""
	isOne = len(games) == 1 && (namedOne || f.Date != "")
	if !isOne {
		games = archive.Played(games)
	}
	if len(games) == 0 {
		return nil, false, fmt.Errorf("found no game%s that has been played", filter)
	}
	return games, isOne, nil
}

// named returns the games that the arguments name, by path or by id.
func (f *gameFinder) named(ctx context.Context) ([]archive.Game, error) {
	paths := slices.DeleteFunc(slices.Clone(f.Sources), isGameID)
	games, err := archive.Files{Limit: f.limit(), Replay: f.replay}.Find(paths)
	if err != nil {
		return nil, err
	}
	for _, id := range f.Sources {
		if !isGameID(id) {
			continue
		}
		game, err := f.byID(ctx, id)
		if err != nil {
			return nil, err
		}
		games = append(games, game)
	}

	seen := map[string]bool{}
	for _, game := range games {
		if seen[game.ID] {
			return nil, fmt.Errorf("game %s is given twice, and would be counted twice", game.ID)
		}
		seen[game.ID] = true
	}
	return games, nil
}

// isGameID reports whether an argument is neither an existing file nor looks like a path.
func isGameID(source string) bool {
	_, err := os.Stat(source)
	return err != nil && !strings.ContainsAny(source, `./\`)
}

func (f *gameFinder) byID(ctx context.Context, id string) (archive.Game, error) {
	if err := f.openStored(ctx); err != nil {
		return archive.Game{}, err
	}
	game, err := f.stored.game(ctx, id)
	if errors.Is(err, store.ErrNotFound) {
		err = fmt.Errorf("%s: no such file, and no such game in %s", id, f.storeName())
	}
	return game, err
}

// unnamed returns the store's games that match the filter. If the store lacks a game that was
// chosen by --team and --date, it asks the feed, unless the flags name a store and no feed.
func (f *gameFinder) unnamed(ctx context.Context, filter gamefilter.Filter) ([]archive.Game, error) {
	if err := f.openStored(ctx); err != nil {
		return nil, err
	}
	games, err := f.stored.find(ctx, f.console, filter)
	storeLacksIt := len(games) == 0 && (err == nil || errors.Is(err, fs.ErrNotExist))
	mayAskFeed := f.Team != "" && f.Date != "" && (f.FeedURL != "" || !f.isNamed())
	switch {
	case storeLacksIt && mayAskFeed:
		return f.fromFeed(ctx, filter)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: there is no store here; name files or folders, or give --data-dir or --redis", f.storeName())
	default:
		return games, err
	}
}

func (f *gameFinder) fromFeed(ctx context.Context, filter gamefilter.Filter) ([]archive.Game, error) {
	games, err := f.scheduled(ctx, filter)
	games = archive.Played(games)
	for i, game := range games {
		games[i].Log = func() ([]store.Entry, error) { return f.fetchLog(ctx, game.ID) }
	}
	return games, err
}

func (f *gameFinder) fetchLog(ctx context.Context, id string) ([]store.Entry, error) {
	game, err := f.fetchGame(ctx, id, f.limit())
	if err != nil {
		return nil, err
	}
	game.Source = state.FromReplay
	return f.replay(recording.PlayByPlay(game))
}

func (f *gameFinder) replay(frames iter.Seq2[*state.Game, error]) ([]store.Entry, error) {
	return journal.New(f.models, f.Objective).Replay(frames)
}
