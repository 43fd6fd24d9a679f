package state

// Skill is a trait that Statcast measures.
type Skill string

// The skills that the model uses.
const (
	SprintSpeed Skill = "sprint speed" // feet per second
	ArmStrength Skill = "arm strength" // miles per hour
	PopTime     Skill = "pop time"     // seconds, to second base

	// The rest come from Savant's running-game leaderboards: "taken" by a runner, or "allowed" by a
	// pitcher. A lead is in feet, at the pitcher's first move.
	LeadTaken   Skill = "lead taken"
	LeadAllowed Skill = "lead allowed"
	// GroundAllowed is the feet that runners gain between the pitcher's first move and his release.
	GroundAllowed Skill = "ground allowed"
	// A jump is the lead at release, on steal attempts only.
	JumpTaken   Skill = "jump taken"
	JumpAllowed Skill = "jump allowed"
	// A rate is the share of chances on which the runner tried to steal.
	RateTaken   Skill = "rate taken"
	RateAllowed Skill = "rate allowed"
)

// Leaderboard is one season's measurements of one skill.
type Leaderboard struct {
	File   string
	Skill  Skill
	Season int // 0 if the source does not say
	Values map[int]float64
	Names  map[int]string // keyed by MLB id, as Values is
	// Counts is how many plays each value is averaged over, if the source says.
	Counts map[int]float64
}

// MeasuredAttempt is an attempt to steal second on which the lead was measured.
type MeasuredAttempt struct {
	Season int
	Lead   float64 // feet
	Safe   bool
	// The players are MLB ids.
	Runner  int
	Pitcher int
	Catcher int
}
