package fit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
	"leadoff/state"
)

// Options steer Build. The zero value fits a player model without a bootstrap.
type Options struct {
	Name string // "" means "custom"
	// Paper joins the published coefficients to raw transition frequencies, and fits nothing.
	Paper bool
	// Bootstrap is the number of replicates for the leads' standard errors.
	Bootstrap int
	// Progress, if set, is called as steps finish, possibly from several goroutines.
	Progress func(steps int)
}

// Steps is how many times Build calls Progress.
func (o Options) Steps() int {
	if o.Paper {
		return o.Bootstrap
	}
	return int(policy.Components) + o.Bootstrap
}

// Result is a model with an account of its fit.
type Result struct {
	Model *policy.Model
	// Warnings are what the user should know about the inputs.
	Warnings []string

	regressions []*regression
}

const notice = `The information used here was obtained free of charge from and is copyrighted by Retrosheet. ` +
	`Interested parties may contact Retrosheet at "www.retrosheet.org". ` +
	`That notice applies where Retrosheet's files were the source. Sprint speed and arm strength: Baseball Savant, ` +
	`(c) MLB Advanced Media. Ids and names: Chadwick Baseball Bureau, ODC-By 1.0. ` +
	`Published coefficients: Powers, Ramani, Hahn and Schaefer, arXiv 2601.15608.`

// Build fits a model to everything in the data.
func Build(d *Data, options Options) (*Result, error) {
	games := d.all()
	if len(games) == 0 {
		return nil, errors.New("no finished regular-season game among the inputs; give Retrosheet event files or Stats API games")
	}
	if options.Progress == nil {
		options.Progress = func(int) {}
	}
	known, notes := d.skills(games[len(games)-1].season + 1)
	result, err := d.build(games, known, options)
	if err != nil {
		return nil, err
	}
	result.Warnings = slices.Concat(notes, d.warnings(games, known, options))
	if options.Bootstrap > 0 {
		parameters := result.Model.Parameters
		if parameters.LeadErrors, err = d.bootstrap(games, result, options); err != nil {
			return nil, fmt.Errorf("bootstrap: %w", err)
		}
		result.Model, err = policy.New(parameters)
	}
	return result, err
}

func (d *Data) build(games sample, known skills, options Options) (*Result, error) {
	result := &Result{}
	parameters := policy.Parameters{
		Name: cmp.Or(options.Name, "custom"), Notice: notice, Seasons: games.seasons(), Plays: games.plays(),
		Paper: options.Paper, MeasuredLeads: d.leads != nil,
		Cells: d.transitions(games, options.Paper), HalfInnings: games.halfInnings(),
	}
	if !options.Paper {
		var err error
		if result.regressions, err = d.regress(games, known, options.Progress); err != nil {
			return nil, err
		}
		parameters.Players = d.players(games, known, result.regressions)
	}
	parameters.Components = components(result.regressions, &paperTable)
	var err error
	result.Model, err = policy.New(parameters)
	return result, err
}

// regress fits the paper's five side by side, and then the two that borrow from its last.
func (d *Data) regress(games sample, known skills, progress func(int)) ([]*regression, error) {
	var all []*regression
	var fits errgroup.Group
	for c := range policy.Components {
		g := newRegression(c, games.eras(), known, d.leads != nil)
		if c >= policy.PaperComponents {
			if err := fits.Wait(); err != nil {
				return nil, err
			}
			g.borrow(all[policy.StolenBase])
		}
		all = append(all, g)
		fits.Go(func() error {
			defer progress(1)
			err := g.estimate(games, nil)
			if err == nil && g.fit == nil && g.withLead {
				err = fmt.Errorf("fit %s: none of its plays has a lead; the play ids must be those that leadoff plays prints", c)
			}
			return err
		})
	}
	return all, fits.Wait()
}

// components returns the paper's own when there are no regressions.
func components(regressions []*regression, table *[policy.PaperComponents]published) []policy.Coefficients {
	var all []policy.Coefficients
	for _, g := range regressions {
		all = append(all, g.coefficients(priorFor(g.component, table)))
	}
	for _, column := range table[min(len(all), len(table)):] {
		all = append(all, column.in2023())
	}
	return all
}

func (d *Data) players(games sample, known skills, regressions []*regression) []policy.Player {
	names := map[int]string{}
	for _, board := range slices.SortedStableFunc(slices.Values(d.boards), func(a, b state.Leaderboard) int { return a.Season - b.Season }) {
		maps.Copy(names, board.Names)
	}
	for id, name := range d.names {
		names[id] = cmp.Or(names[id], name) // Savant has the suffixes that the register drops
	}
	records := map[int32]*[policy.Roles]*policy.Record{}
	record := func(id int32, role policy.Role) *policy.Record {
		if records[id] == nil {
			records[id] = new([policy.Roles]*policy.Record)
		}
		if records[id][role] == nil {
			records[id][role] = &policy.Record{}
		}
		return records[id][role]
	}
	for r := range games.rows {
		attempt := policy.Outcome(r.outcome) == policy.Stole || policy.Outcome(r.outcome) == policy.Caught
		switch runner := record(r.players[policy.Runner], policy.Runner); policy.Component(r.steal) {
		case policy.StolenBase:
			runner.Attempts += int(indicator(attempt))
			for role := range policy.Roles {
				record(r.players[role], role).Plays++
			}
		case policy.StealOfThird:
			runner.AttemptsOfThird++
		default:
		}
	}
	for _, g := range regressions {
		source, share := g, 1.0
		if g.lender != nil {
			source, share = g.lender, g.borrowedShare()
		}
		for k, role := range source.roles {
			for id, level := range source.levels[k] {
				own := record(id, role)
				own.Effects[g.component] = scalar.Round(share*source.fit.Effects[k][level], 3)
				own.Errors[g.component] = scalar.Round(share*source.fit.EffectErrors[k][level], 3)
			}
		}
	}
	var players []policy.Player
	for _, id := range slices.Sorted(maps.Keys(names)) {
		latest := func(role policy.Role) float64 { return scalar.Round(known.of(role, int32(id), math.MaxInt16), 1) }
		player := policy.Player{ID: id, Name: names[id], Speed: latest(policy.Runner), Arm: latest(policy.Catcher)}
		if own := records[int32(id)]; own != nil {
			player.Records = *own
		}
		players = append(players, player)
	}
	return players
}

// fewPlays is about a quarter of a season.
const fewPlays = 180_000

func (d *Data) warnings(games sample, known skills, options Options) []string {
	var warnings []string
	warn := func(when bool, format string, args ...any) {
		if when {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	warn(d.skipped > 0, "Left out %d games that were unfinished or not of the regular season.", d.skipped)
	warn(d.repeated > 0, "Left out %d games that were given twice.", d.repeated)
	warn(games.plays() < fewPlays, "Only %d plays: expect noisy leads. A season has about 720,000.", games.plays())
	if options.Paper {
		return warnings
	}
	unmatched, decisions, withLead := 0, 0, 0
	for id := range d.names {
		unmatched += int(indicator(id < 0))
	}
	for r := range games.rows {
		decisions += int(indicator(policy.Component(r.steal) == policy.StolenBase))
		withLead += int(indicator(r.lead >= 0))
	}
	warn(unmatched > 0, "%d Retrosheet players have no MLB id, so live games will not find them. Give the id crosswalk.", unmatched)
	warn(len(known[policy.Runner]) == 0, "No sprint speeds: every runner is taken to have the league's. Give Savant's export.")
	warn(len(known[policy.Catcher]) == 0, "No arm strengths: every catcher is taken to have the league's. Give Savant's catcher throwing export.")
	warn(d.leads != nil && withLead < decisions, "%d of %d plays with a runner alone on first have a lead; the lead models use only those.", withLead, decisions)
	return warnings
}
