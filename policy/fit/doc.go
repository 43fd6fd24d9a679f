// Package fit estimates a model from plays, updates a model with more games, and
// tests a model on plays that it has not seen.
//
// A fit has three steps. Regressions estimate the effects of the situation and of
// Savant's measurements. A learner then goes through the games day by day to
// estimate each player's own effects, just as an update does. Up to that point
// every probability is averaged over whatever leads were taken; the last step,
// calibration, converts it to the probability at a given lead.
//
// # Files
//
// Input:
//
//	data.go         Data, which collects games and leaderboards
//	row.go          plays and plate appearances in compact form
//	boards.go       the season that a leaderboard belongs to
//	roster.go       players, and their traits from the leaderboards
//	usualleads.go   runners' usual leads, and their test on a later season
//	dates.go        season boundaries and elapsed time
//
// Fitting:
//
//	build.go        Build, which runs the three steps
//	update.go       Update
//	transitions.go  transition frequencies and their smoothing
//	halfinnings.go  run distributions, for win probability
//	doublesteals.go how often a trailing runner is thrown out
//	seasonlines.go  players' real records, which are only counted
//	formula.go      each component's rows, terms and priors
//	paper.go        the published coefficients
//	regression.go   step 1: the mixed models
//	learner.go      step 2: day-by-day learning
//	posterior.go    the learner's arithmetic for one effect
//	calibrate.go    step 3: from usual leads to a given lead
//	ownleads.go     step 3, when a club has measured leads
//	bootstrap.go    standard errors of the leads
//	summary.go      the printed table of coefficients
//	warnings.go     warnings about the inputs
//
// Validation:
//
//	validate.go     cross-validation, the held-out season and the steal's slope
//	score.go        deviance, calibration, slices and lineups
//	backtest.go     the steal call on real pitches
//	signs.go        the sign on real pitches
package fit
