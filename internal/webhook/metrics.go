package webhook

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// metrics are one endpoint's, on this node.
type metrics struct {
	// results has a counter for each.
	results  map[result]prometheus.Counter
	failures prometheus.Counter
	leader   prometheus.Gauge
}

func newMetrics(registry prometheus.Registerer) metrics {
	factory := promauto.With(registry)
	counter := func(name, help string) prometheus.Counter {
		return factory.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	dropped := factory.NewCounterVec(
		prometheus.CounterOpts{Name: "leadoff_webhook_dropped_total", Help: "Messages that were given up on."},
		[]string{"reason"},
	)
	return metrics{
		results: map[result]prometheus.Counter{
			sent:    counter("leadoff_webhook_sent_total", "Messages that the endpoint accepted."),
			tooOld:  dropped.WithLabelValues(string(tooOld)),
			refused: dropped.WithLabelValues(string(refused)),
		},
		failures: counter("leadoff_webhook_failures_total", "Posts that failed, and may be tried again."),
		leader:   factory.NewGauge(prometheus.GaugeOpts{Name: "leadoff_webhook_leader", Help: "1 while this node is the one that posts."}),
	}
}
