package state

// Skill is a trait that Statcast measures.
type Skill string

// The skills that the model uses.
const (
	SprintSpeed Skill = "sprint speed" // feet per second
	ArmStrength Skill = "arm strength" // miles per hour
)

// Leaderboard is one season's measurements of one skill.
type Leaderboard struct {
	File   string
	Skill  Skill
	Season int // 0 if the source does not say
	Values map[int]float64
	Names  map[int]string // both by MLB id
}
