package live

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

type metrics struct {
	clients prometheus.Gauge
	refused prometheus.Counter
	dropped *prometheus.CounterVec
	latency prometheus.Histogram
}

func newMetrics(registerer prometheus.Registerer) *metrics {
	factory := promauto.With(registerer)
	m := &metrics{
		clients: factory.NewGauge(prometheus.GaugeOpts{
			Name: "leadoff_clients",
			Help: "Open websockets.",
		}),
		refused: factory.NewCounter(prometheus.CounterOpts{
			Name: "leadoff_clients_refused_total",
			Help: "Websockets refused at a limit.",
		}),
		dropped: factory.NewCounterVec(prometheus.CounterOpts{
			Name: "leadoff_clients_dropped_total",
			Help: "Websockets that the server closed.",
		}, []string{"reason"}),
		latency: factory.NewHistogram(prometheus.HistogramOpts{
			Name:    "leadoff_feed_to_socket_seconds",
			Help:    "From the arrival of the feed's response to the write of its update, for clients without a delay.",
			Buckets: []float64{.001, .0025, .005, .01, .025, .05, .1, .25, 1, 5},
		}),
	}
	// Each reason is reported from zero, so that its first drop shows as a rise.
	for _, reason := range []dropReason{tooSlow, silent, talkative} {
		m.dropped.WithLabelValues(string(reason))
	}
	return m
}
