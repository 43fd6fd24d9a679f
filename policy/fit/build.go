package fit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"leadoff/policy"
	"leadoff/policy/internal/memory"
	"leadoff/state"
)

// Options configure Build. The zero value fits a player model without a bootstrap.
type Options struct {
	Name string // "" means "custom"
	// Paper joins the published coefficients to raw transition frequencies, and fits nothing.
	Paper bool
	// Bootstrap is the number of replicates for the leads' standard errors.
	Bootstrap int
	// Progress, if set, is called as steps finish, possibly from several goroutines.
	Progress func(steps int)
}

// Steps returns how many times Build calls Progress.
func (o Options) Steps() int {
	if o.Paper {
		return o.Bootstrap
	}
	return int(policy.Components) + o.Bootstrap
}

// Result is a model, with details of how it was fitted.
type Result struct {
	Model *policy.Model
	// Games is how many games were added to the model.
	Games int
	// Warnings are what the user should know about the inputs.
	Warnings []string

	regressions []*regression
	// atUsualLeads holds the components before calibration, and typical the plays that they were
	// calibrated on.
	atUsualLeads []policy.Coefficients
	typical      [3][]leadPlay
	slopes       []slopeFit
}

const notice = `The information used here was obtained free of charge from and is copyrighted by Retrosheet. ` +
	`Interested parties may contact Retrosheet at "www.retrosheet.org". ` +
	`That notice applies where Retrosheet's files were the source. Sprint speed and arm strength: Baseball Savant, ` +
	`(c) MLB Advanced Media. Ids and names: Chadwick Baseball Bureau, ODC-By 1.0. ` +
	`Published coefficients: Powers, Ramani, Hahn and Schaefer, arXiv 2601.15608.`

// boardsNotice is appended to the notice of a model with players.
const boardsNotice = ` Pop times, leads and the running game: Baseball Savant.`

// Build fits a model to everything in the data.
func Build(d *Data, options Options) (*Result, error) {
	games := d.all()
	if len(games) == 0 {
		return nil, errors.New("no finished regular-season game among the inputs; give Retrosheet event files or Stats API games")
	}
	if options.Progress == nil {
		options.Progress = func(int) {}
	}
	boards, notes := d.datedBoards(games.last().season + 1)
	result, err := d.build(games, boards, options)
	if err != nil {
		return nil, err
	}
	result.Warnings = slices.Concat(notes, d.fitWarnings(games, result))
	if options.Bootstrap == 0 {
		return result, nil
	}

	parameters := result.Model.Parameters
	parameters.LeadErrors, err = d.bootstrap(games, result, options)
	if err != nil {
		return nil, fmt.Errorf("bootstrap: %w", err)
	}
	result.Model, err = newModel(parameters)
	return result, err
}

func (d *Data) build(games sample, boards []state.Leaderboard, options Options) (*Result, error) {
	result := &Result{Games: len(games)}
	parameters := policy.Parameters{
		Name:        cmp.Or(options.Name, "custom"),
		Notice:      notice,
		Paper:       options.Paper,
		Cells:       d.transitions(games, options.Paper),
		HalfInnings: games.halfInnings(),
	}
	var err error
	if options.Paper {
		parameters.Seasons = games.seasons()
		parameters.Plays = games.plays()
		parameters.Components = paperComponents(paperTable)
	} else {
		parameters.Notice += boardsNotice
		parameters.DoubleSteals = games.doubleSteals()
		parameters.SeasonLines = withSeasonLines(nil, games, games.last().season)
		parameters, err = d.fitPlayers(result, parameters, games, boards, options.Progress)
	}
	if err != nil {
		return nil, err
	}
	result.Model, err = newModel(parameters)
	return result, err
}

// newModel is policy.New, with an error that blames the fit and not an input file.
func newModel(parameters policy.Parameters) (*policy.Model, error) {
	model, err := policy.New(parameters)
	if err != nil {
		return nil, fmt.Errorf("check the fitted model: %w", err)
	}
	return model, nil
}

// fitPlayers runs the three steps of a fit, and stores in result what the summary and the bootstrap
// need.
func (d *Data) fitPlayers(
	result *Result,
	parameters policy.Parameters,
	games sample,
	boards []state.Leaderboard,
	progress func(int),
) (policy.Parameters, error) {
	ros, err := d.initialRoster(games, boards)
	if err != nil {
		return parameters, err
	}
	result.regressions, err = regress(games, ros.bySeason(games.seasons()), progress)
	if err != nil {
		return parameters, err
	}

	parameters.NewcomerSpeed = ros.newcomerSpeed
	parameters.SpeedDeviation = speedDeviation(boards)
	l := newLearner(initialParameters(parameters, result.regressions), ros)
	var plays []leadPlay
	l.observe = func(_ *gameRecord, r *row, f *forecast) {
		if r.aloneOnFirst() {
			plays = append(plays, newLeadPlay(r, f, l.model.Components))
		}
	}
	parameters = l.learn(games)

	result.atUsualLeads = slices.Clone(parameters.Components)
	result.typical = typical(plays)
	calibrate(parameters.Components, result.typical, defaultBetterThrows)
	result.slopes, err = fitSlopes(parameters.Components, plays)
	if err != nil {
		return parameters, err
	}
	for _, s := range result.slopes {
		setSlopes(&parameters.Components[s.component], s.fit.Fixed)
	}
	_, parameters.MeasuredLeads = slopeFitOf(result.slopes, policy.PickoffAttempt)
	parameters.Components = atFixedLead(parameters.Components)
	return parameters, nil
}

// initialRoster returns the data's players before any game, with the club's own usual leads if it
// has measured some.
func (d *Data) initialRoster(games sample, boards []state.Leaderboard) (*roster, error) {
	ros := newRoster().addPlayers(d, boards)
	ros.newcomerSpeed = newcomerSpeed(games, boards)
	if d.leads == nil {
		return ros, nil
	}
	rows := games.measuredRows()
	if len(rows) == 0 {
		return nil, errors.New("none of the plays has a lead; the play ids must be those that leadoff plays prints")
	}
	ros.applied = ownLeadBoards(rows, games.last().season)
	return ros, nil
}

// initialParameters returns a model with the regressions' coefficients and no games learnt yet.
func initialParameters(parameters policy.Parameters, regressions []*regression) policy.Parameters {
	parameters.Memory = &memory.Memory{LeadBoardShare: leadBoardShare}
	parameters.League = newLeague()
	for _, g := range regressions {
		parameters.Components = append(parameters.Components, g.coefficients())
		parameters.Errors = append(parameters.Errors, g.errors())
	}
	return parameters
}
