// Package policy solves the game between the runner on first and the pitcher,
// and turns the solutions into advice.
//
// The game is that of Powers, Ramani, Hahn and Schaefer, "Strategies under a
// pickoff limit in baseball". A [Model] holds what was estimated, and a [Book]
// caches one ballgame's solutions. Both are safe for concurrent use.
//
// # Terms
//
//   - A spot is a state of the model: bases, outs, count and disengagements.
//   - A decision is a spot where the runner chooses a lead, and its slot is its
//     index among the decisions. Every other spot is passive.
//   - A step is a lead in tenths of a foot.
//   - A process is the model under one set of rules.
//   - A problem is a process with an objective: runs, or the win from one inning and score.
//   - A matchup is the runner, pitcher and catcher, with their hands and the score.
//   - A solution is a problem's best leads for one matchup, with league-average hitters.
//   - A lineup is the distribution of runs that the real hitters score against the pitcher.
//   - A plateAppearance joins a solution and a lineup. It solves the current
//     batter's pitches again, and is what advice is read from.
//
// # Files
//
// The model:
//
//	model.go            Model and its Parameters
//	file.go             loading, saving and validating model files
//	transition.go       spots, and the transitions between them
//	players.go          players' effects, and matchups
//	percentiles.go      players who stand at a percentile of skill
//	names.go            finding a player by name
//	seasonlines.go      players' real records
//	level.go            the model at another level of play
//
// What a coach knows of a player:
//
//	profile.go          putting it together, with a pitcher's move and a runner's usual lead
//	totals.go           season totals
//	times.go            stopwatch times, and the race
//
// Solving:
//
//	process.go          the Markov decision process and its probabilities
//	problem.go          objectives, and eliminating the passive spots
//	solve.go            the tuned solver
//	lineup.go           hitters, and the Markov chain over plate appearances
//	plateappearance.go  the current plate appearance, pitch by pitch
//	wins.go             win probability
//	reference.go        slow, simple solvers that the others are tested against
//	book.go             Book and its caches
//	prepare.go          solving ahead of a live game
//
// Results:
//
//	advice.go           the lead, with its range and error
//	notes.go            the assumptions behind it
//	restson.go          what is known of each player, in a few words
//	leadlimits.go       keeping it to the leads that runners really take
//	steal.go            the steal call, and a runner's chance of being safe
//	stakes.go           what a steal gains and loses over a whole pitch
//	doublesteal.go      first and second, with both runners moving
//	reason.go           the reason given for a steal call
//	sign.go             from the call to the sign, by a team's strategy
//	nextpitch.go        the sign and the lead in the counts to come
//	scouting.go         the next hitters and the pitcher
//	table.go            leads for every spot, and curves over every lead
//	forecast.go         probabilities at the leads that runners usually take
//	simulate.go         random plays drawn from the model
package policy
