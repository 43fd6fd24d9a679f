// Package plan works out what a coach is told before a game: the game plan, the card, and the
// ranking of a model's players. Package report lays them out.
//
// Every lead and sign is read from a policy.Book, for one situation: 0-0 with one out, a tied game
// and average hitters. So each is what leadoff advise gives there.
//
//	matchups.go   one side's runners against the other's batteries, for the plan and the card
//	plan.go       the plan, and the grid on its first page
//	points.go     the three things that matter most
//	staff.go      the pitchers and catchers that a side faces
//	panel.go      a pitcher's or a catcher's panel
//	throws.go     when a pitcher throws over
//	defence.go    their runners against our pitchers
//	stopwatch.go  the time over which a runner goes, against a battery that nobody has seen
//	count.go      balls and strikes
//	player.go     a player, with his real record
//	names.go      what a coach calls him, and how much of it fits
//	rating.go     the model's estimate of one player
//	ranking.go    all of a model's players, in order
package plan
