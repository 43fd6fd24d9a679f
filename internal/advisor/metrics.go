package advisor

import (
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"leadoff/state/store"
)

// Metrics are the follower's side of /metrics.
type Metrics struct {
	updates, corrections, misses prometheus.Counter
	feedAge                      *prometheus.Desc
	heard                        sync.Map // game id to the time.Time of its last good answer
}

// NewMetrics registers the metrics, unless the registerer is nil.
func NewMetrics(registerer prometheus.Registerer) *Metrics {
	counter := func(name, help string) prometheus.Counter {
		return promauto.With(registerer).NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	m := &Metrics{
		updates:     counter("leadoff_updates_total", "Entries this node has appended to logs."),
		corrections: counter("leadoff_corrections_total", "Of those, the ones that retract others."),
		misses:      counter("leadoff_book_misses_total", "Look-ups that had to solve a matchup first."),
		feedAge:     prometheus.NewDesc("leadoff_feed_age_seconds", "Time since the last good answer, for each game this node follows.", []string{"game"}, nil),
	}
	if registerer != nil {
		registerer.MustRegister(prometheus.CollectorFunc(m.collectFeedAges))
	}
	return m
}

func (m *Metrics) collectFeedAges(out chan<- prometheus.Metric) {
	for game, at := range m.heard.Range {
		out <- prometheus.MustNewConstMetric(m.feedAge, prometheus.GaugeValue, time.Since(at.(time.Time)).Seconds(), game.(string))
	}
}

// leading reports a game's feed age until the returned function is called.
func (m *Metrics) leading(game string) (stop func()) {
	m.heard.Store(game, time.Now())
	return func() { m.heard.Delete(game) }
}

func (m *Metrics) answered(game string, at time.Time) { m.heard.Store(game, at) }

func (m *Metrics) missed(n int64) { m.misses.Add(float64(n)) }

func (m *Metrics) wrote(entries []store.Entry) {
	for i := range entries {
		m.updates.Inc()
		if entries[i].Retracts != nil {
			m.corrections.Inc()
		}
	}
}
