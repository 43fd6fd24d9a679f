package plan

import (
	"fmt"
	"math"
	"slices"

	"leadoff/internal/base/words"
	"leadoff/policy"
	"leadoff/state"
)

const (
	// pointsMade is as many as a manager will keep in his head.
	pointsMade = 3
	// maxNamed is how many runners a sentence names before it counts them instead.
	maxNamed = 4
	// notableAttempts is a record long enough to doubt the estimate by.
	notableAttempts = 10
)

// Point is one thing that matters tonight.
type Point struct {
	Headline string
	Detail   string
	// weight ranks the points. It is 0 where there is nothing to say, and about 1 for what is as far
	// from ordinary as a game gets. The scales below are judgements.
	weight float64
}

// What it takes for a point to be made, and what would give it a weight of 1.
const (
	// These are differences in the number of runners who go.
	notableRunners = 2
	extremeRunners = 7
	// These are feet from the lead against an average pitcher.
	notableLead = 0.7
	extremeLead = 2.0
	// These are differences from the chance of being safe against an average catcher.
	notableSuccess = 0.03
	extremeSuccess = 0.10
	// These are a runner's chance of going, as a multiple of an average runner's.
	notableGoing = 1.5
	extremeGoing = 8.0
)

// weigh returns the weight of a difference from the ordinary, in either direction.
func weigh(difference, notable, extreme float64) float64 {
	if math.Abs(difference) < notable {
		return 0
	}
	return math.Abs(difference) / extreme
}

// Points returns the three things that matter most. The first is always whom to send against the starter.
func (p *Plan) Points(defence Defence) []Point {
	others := []Point{p.bullpenPoint(), p.movePoint(), p.catcherPoint(), p.lastThrowPoint(), p.threatPoint(defence)}
	others = filter(others, func(point Point) bool { return point.weight > 0 })
	slices.SortStableFunc(others, func(a, b Point) int { return descending(a.weight, b.weight) })
	// The last two can be said of any game.
	return first(pointsMade, slices.Concat([]Point{p.starterPoint()}, others, []Point{p.bestRunnerPoint(), p.breakEvenPoint()}))
}

func (p *Plan) starterPoint() Point {
	starter := p.Starter()
	green := starter.greenLights()
	if p.Staff.IsUnseen {
		usual := p.Level().Usual
		return Point{
			Headline: "Time their pitcher and catcher",
			Detail:   fmt.Sprintf("Add the two: %.2f is usual. Until then, against a right-hander, %s.", usual.Delivery+usual.Pop, p.whoGoes(green)),
		}
	}

	name := starter.Pitcher.Surname
	point := Point{Detail: p.whoRunsOn(starter, len(green) > notableRunners)}
	switch {
	case len(green) == 0:
		point.Headline = "Stay put against " + name
	case len(green) <= notableRunners:
		point.Headline = "Pick your spots against " + name
	default:
		point.Headline = "Run on " + name
	}
	return point
}

// whoRunsOn returns a few sentences on a pitcher.
func (p *Plan) whoRunsOn(column Column, shouldRun bool) string {
	green := column.greenLights()
	text := words.Capitalised(p.whoGoes(green)) + "."
	if choosing := column.withSign(state.SignRunnersChoice, 0); len(green) == 0 && len(choosing) > 0 {
		text += fmt.Sprintf(" %s may go with a good jump.", named(choosing))
	}
	return text + p.evidenceOn(column.Pitcher, shouldRun)
}

// whoGoes returns a clause such as "the green light is on for Carroll and Marte". It never starts with a name.
func (p *Plan) whoGoes(green []Steal) string {
	switch {
	case len(green) == 0:
		return "nobody has the green light"
	case len(green) <= maxNamed:
		return "the green light is on for " + named(green)
	default:
		return fmt.Sprintf("%d of our %d have the green light", len(green), len(p.Runners))
	}
}

// named lists a few runners, or counts them if they are many.
func named(steals []Steal) string {
	if len(steals) > maxNamed {
		return words.Count(len(steals), "runner")
	}
	names := make([]string, len(steals))
	for i, steal := range steals {
		names[i] = steal.Runner.Surname
	}
	return words.List(names)
}

// evidenceOn returns a space and a sentence with what counts most in a pitcher's or a catcher's
// estimate. It returns "" if he has not been timed and nobody has tried him.
func (p *Plan) evidenceOn(player Player, shouldRun bool) string {
	switch slideStep := player.Scouting().SlideStep; {
	case player.Time > 0 && player.Role == policy.Catcher:
		return fmt.Sprintf(" His pop time is %.2f.", player.Time)
	case player.Time > 0 && slideStep > 0:
		return fmt.Sprintf(" He is %.2f to the plate, or %.2f with a slide step.", player.Time, slideStep)
	case player.Time > 0:
		return fmt.Sprintf(" He is %.2f to the plate.", player.Time)
	}

	total := player.total()
	if total.Attempts() == 0 {
		return ""
	}
	record := fmt.Sprintf("were %d for %d against him%s.", total.Stolen, total.Attempts(), inYears(player))
	// The estimate allows for who ran and who else was in the battery, so the two can differ.
	aboveLeague := float64(total.Stolen)/float64(total.Attempts()) - p.Level().Rates.Success
	isNotable := total.Attempts() >= notableAttempts && math.Abs(aboveLeague) >= notableSuccess
	if isNotable && (aboveLeague > 0) != shouldRun {
		return " His record says otherwise: runners " + record
	}
	return " Runners " + record
}

// inYears returns a phrase such as " in 2024–25", or "" for totals from a roster.
func inYears(p Player) string {
	if p.latest().Season == 0 {
		return ""
	}
	return " in " + p.Years()
}

// bullpenPoint names the reliever who changes most who may run.
func (p *Plan) bullpenPoint() Point {
	var best Point
	for _, reliever := range p.Grid[1:] {
		if reliever.Pitcher.IsInRotation() || reliever.Pitcher.IsStandIn {
			continue
		}
		change := len(reliever.greenLights()) - len(p.Starter().greenLights())
		point := Point{
			Headline: fmt.Sprintf("Run if %s comes in", reliever.Pitcher.Surname),
			Detail:   p.whoRunsOn(reliever, change > 0),
			// He may not pitch at all.
			weight: weigh(float64(change), notableRunners, extremeRunners) / 2,
		}
		if change < 0 {
			point.Headline = fmt.Sprintf("Ease off if %s comes in", reliever.Pitcher.Surname)
		}
		if point.weight > best.weight {
			best = point
		}
	}
	return best
}

func (p *Plan) movePoint() Point {
	starter := p.rate(p.Starter().Pitcher)
	if starter.Move() == "" {
		return Point{}
	}
	average := p.rateAverage().Lead
	point := Point{
		Headline: "Take an extra step on " + starter.Surname,
		Detail:   fmt.Sprintf("An average runner should take %s ft, against the usual %s.", words.Feet(starter.Lead), words.Feet(average)),
		weight:   weigh(starter.Lead-average, notableLead, extremeLead),
	}
	if starter.Lead < average {
		point.Headline = "Shorten up against " + starter.Surname
	}
	if pickoffs := starter.total().PickedOff; pickoffs > 0 {
		point.Detail += fmt.Sprintf(" He picked off %d%s.", pickoffs, inYears(starter.Player))
	}
	return point
}

func (p *Plan) catcherPoint() Point {
	catcher := p.rate(p.Starter().Catcher)
	if !catcher.IsKnown() || catcher.Evidence == state.TeamTotals {
		return Point{}
	}
	success, average := catcher.Call.Success, p.rateAverage().Call.Success
	estimate := fmt.Sprintf("The model has an average runner %s safe, against the usual %s.", words.Chance(success), words.Chance(average))
	point := Point{
		Headline: "Test " + catcher.Surname + "’s arm",
		Detail:   estimate + p.evidenceOn(catcher.Player, success > average),
		weight:   weigh(success-average, notableSuccess, extremeSuccess),
	}
	if success < average {
		point.Headline = "Respect " + catcher.Surname + "’s arm"
	}
	return point
}

// lastThrowPoint is about the runners who go only once the starter has used his free throws.
func (p *Plan) lastThrowPoint() Point {
	freed := filter(p.Starter().withSign(state.SignGo, p.Rungs()-1), func(s Steal) bool { return s.Sign != state.SignGo })
	return Point{
		Headline: "Make " + p.Starter().Pitcher.Surname + " throw over",
		Detail:   fmt.Sprintf("Once he has no free throw left, the green light also comes on for %s.", named(freed)),
		// Few plate appearances get that far.
		weight: weigh(float64(len(freed)), notableRunners, extremeRunners) / 2,
	}
}

func (p *Plan) threatPoint(defence Defence) Point {
	if len(defence.Threats) == 0 || !defence.Threats[0].IsKnown() {
		return Point{}
	}
	threat := defence.Threats[0]
	detail := "He is their likeliest to go."
	if total := threat.total(); total.Attempts() > 0 {
		detail = fmt.Sprintf("He is their likeliest to go, and was %d for %d%s.", total.Stolen, total.Attempts(), inYears(threat.Player))
	}
	if !defence.Pitcher.IsStandIn {
		detail += fmt.Sprintf(" By the model, he is safe %s against %s.", words.Chance(threat.Success), defence.Pitcher.Surname)
	}
	return Point{
		Headline: "Hold " + threat.Surname + " close",
		Detail:   detail,
		weight:   weigh(threat.Going/p.rateAverage().Going, notableGoing, extremeGoing),
	}
}

func (p *Plan) bestRunnerPoint() Point {
	mayGo := filter(p.Starter().Steals, func(s Steal) bool { return !p.Strategy.Never.Has(s.Runner.Player) })
	if len(mayGo) == 0 {
		return Point{Headline: "Nobody runs", Detail: "The team’s strategy holds every runner."}
	}
	best := slices.MinFunc(mayGo, safestFirst)
	return Point{
		Headline: best.Runner.Surname + " is our best chance",
		Detail:   fmt.Sprintf("By the model he is safe %s, and his sign is %s.", words.Chance(best.Call.Success), best.Sign.Words()),
	}
}

func (p *Plan) breakEvenPoint() Point {
	needs := words.Chance(p.rateAverage().Call.BreakEven)
	return Point{Headline: "A steal must work " + needs + " of the time", Detail: "Below that, the outs cost more runs than the bases gain."}
}
