package policy

import (
	"maps"
	"sync"
)

// stamp is how recently something on a shelf was wanted. Each sweep lowers it, and at zero the thing is forgotten.
type stamp int

const (
	// readAhead outlasts only the sweep that ends its own run of Prepare.
	readAhead stamp = 2
	// readLive keeps a player who turned up unannounced for two turns through the order.
	readLive stamp = 40
)

// shelf holds one kind of thing that a book has solved. It is safe for concurrent use.
type shelf[K comparable, V any] struct {
	mu    sync.Mutex
	items map[K]*shelved[V]
}

type shelved[V any] struct {
	value V
	stamp stamp
}

// get has the reader solve a value that is missing. The lock is not held meanwhile,
// so a look-up never waits for Prepare. At worst both solve the same thing.
func (s *shelf[K, V]) get(key K, r reader, solve func() V) V {
	if value, found := s.find(key, r.stamp); found {
		return value
	}
	var value V
	r.solve(func() { value = solve() })

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.items == nil {
		s.items = map[K]*shelved[V]{}
	}
	s.items[key] = &shelved[V]{value: value, stamp: r.stamp}
	return value
}

func (s *shelf[K, V]) find(key K, wanted stamp) (value V, found bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	item := s.items[key]
	if item == nil {
		return value, false
	}
	item.stamp = max(item.stamp, wanted)
	return item.value, true
}

// sweep forgets what has not been wanted for long enough.
func (s *shelf[K, V]) sweep() {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.DeleteFunc(s.items, func(_ K, item *shelved[V]) bool {
		item.stamp--
		return item.stamp <= 0
	})
}
