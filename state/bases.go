package state

// Base is one of the three bases, or home plate as a runner's start or finish.
type Base int

// A batter starts at Plate and scores at Home.
const (
	Plate Base = iota
	First
	Second
	Third
	Home
)

func (b Base) String() string {
	if b < First || b > Third {
		return "home"
	}
	return [...]string{First: "first", Second: "second", Third: "third"}[b]
}

// Only returns the set that holds b alone. It is empty for Plate and Home.
func (b Base) Only() Bases {
	if b < First || b > Third {
		return 0
	}
	return 1 << (b - 1)
}

// Bases is a set of occupied bases: 1 for first, 2 for second, 4 for third.
type Bases uint8

// The sets that hold one base. Join them with |.
const (
	OnFirst Bases = 1 << iota
	OnSecond
	OnThird
)

// Has reports whether base b is occupied.
func (s Bases) Has(b Base) bool { return s&b.Only() != 0 }

// String returns the scorer's shorthand, such as "1-3".
func (s Bases) String() string {
	text := []byte("---")
	for b := First; b <= Third; b++ {
		if s.Has(b) {
			text[b-1] = byte('0' + b)
		}
	}
	return string(text)
}

// Balk moves every runner up a base, and returns the runs that score.
func (s Bases) Balk() (Bases, int) { return s << 1 & 7, int(s >> 2) }

// Walk puts the batter on first, and returns the runs that are forced in.
func (s Bases) Walk() (Bases, int) {
	filled := s | (s + 1) // adding one carries up to the first open base
	return filled & 7, int(filled >> 3)
}

// Stealer returns the base of the runner that the steal call is about: second if third is open,
// otherwise first if second is open. It returns Plate if there is no such runner.
func (s Bases) Stealer() Base {
	switch {
	case s.Has(Second) && !s.Has(Third):
		return Second
	case s.Has(First) && !s.Has(Second):
		return First
	default:
		return Plate
	}
}
