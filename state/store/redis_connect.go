package store

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"
)

const (
	// connectTimeout covers all that OpenRedis does.
	connectTimeout = 5 * time.Second
	// callTimeout is short, and a dial is tried once, because a writer must learn
	// of trouble within its lease. The URL may set other values.
	callTimeout  = time.Second
	dialAttempts = 1
)

// silenceRedis stops go-redis printing each failed dial. Callers get the errors, and log them once.
var silenceRedis = sync.OnceFunc(logging.Disable)

// OpenRedis connects to a redis:// or rediss:// URL. With master_name in its
// query, the URL names Sentinels. A cluster is recognised by asking. Nil roots
// mean the system's certificate authorities.
func OpenRedis(ctx context.Context, address string, roots *x509.CertPool) (Store, error) {
	silenceRedis()
	parsed, err := url.Parse(address)
	if err != nil || (parsed.Scheme != "redis" && parsed.Scheme != "rediss") {
		// The parser's own error would quote the password.
		return nil, errors.New("the Redis URL is not of the form redis://[user:password@]host:port or rediss://…")
	}
	client, err := connect(ctx, address, parsed.Query(), roots)
	if err != nil {
		return nil, fmt.Errorf("connect to Redis at %s: %w", parsed.Host, err)
	}
	return &redisStore{client: client}, nil
}

// connect returns a client that has had an answer.
func connect(ctx context.Context, address string, query url.Values, roots *x509.CertPool) (redis.UniversalClient, error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	client, err := newClient(ctx, address, query, roots)
	if err != nil {
		return nil, err
	}
	if err := client.Ping(ctx).Err(); err != nil {
		client.Close()
		return nil, err
	}
	return client, nil
}

func newClient(ctx context.Context, address string, query url.Values, roots *x509.CertPool) (redis.UniversalClient, error) {
	if query.Has("master_name") {
		return newSentinelClient(address, roots)
	}
	if query.Has("addr") {
		return newClusterClient(address, roots)
	}

	// One address may be a lone server or a node of a cluster, and only it can say which.
	single, err := newSingleClient(address, roots)
	if err != nil {
		return nil, err
	}
	inCluster, err := isInCluster(ctx, single)
	if err == nil && !inCluster {
		return single, nil
	}
	single.Close()
	if err != nil {
		return nil, err
	}
	return newClusterClient(address, roots)
}

// isInCluster returns an error only if the server does not answer, since a guess would be kept for good.
func isInCluster(ctx context.Context, node redis.UniversalClient) (bool, error) {
	info, err := node.Info(ctx, "cluster").Result()
	if !isRefusal(err) {
		return strings.Contains(info, "cluster_enabled:1"), err
	}
	// Some services forbid INFO. None can forbid this to a cluster's clients, and a lone server refuses it.
	err = node.ClusterSlots(ctx).Err()
	if isRefusal(err) {
		return false, nil
	}
	return err == nil, err
}

func newSingleClient(address string, roots *x509.CertPool) (redis.UniversalClient, error) {
	options, err := redis.ParseURL(address)
	if err != nil {
		return nil, err
	}
	failFast(&options.DialerRetries, &options.DialTimeout, &options.ReadTimeout, &options.WriteTimeout)
	options.Dialer = tlsDialer(options.TLSConfig, roots, options.DialTimeout)
	options.ContextTimeoutEnabled = true
	options.MaintNotificationsConfig = noMaintenanceNotices()
	return redis.NewClient(options), nil
}

func newSentinelClient(address string, roots *x509.CertPool) (redis.UniversalClient, error) {
	options, err := redis.ParseFailoverURL(address)
	if err != nil {
		return nil, err
	}
	failFast(&options.DialerRetries, &options.DialTimeout, &options.ReadTimeout, &options.WriteTimeout)
	options.Dialer = tlsDialer(options.TLSConfig, roots, options.DialTimeout)
	options.ContextTimeoutEnabled = true
	return redis.NewFailoverClient(options), nil
}

func newClusterClient(address string, roots *x509.CertPool) (redis.UniversalClient, error) {
	options, err := redis.ParseClusterURL(address)
	if err != nil {
		return nil, err
	}
	failFast(&options.DialerRetries, &options.DialTimeout, &options.ReadTimeout, &options.WriteTimeout)
	options.Dialer = tlsDialer(options.TLSConfig, roots, options.DialTimeout)
	options.ContextTimeoutEnabled = true
	options.MaintNotificationsConfig = noMaintenanceNotices()
	return redis.NewClusterClient(options), nil
}

// failFast fills in the attempts and the timeouts that the URL has not set.
func failFast(attempts *int, timeouts ...*time.Duration) {
	*attempts = cmp.Or(*attempts, dialAttempts)
	for _, timeout := range timeouts {
		*timeout = cmp.Or(*timeout, callTimeout)
	}
}

func noMaintenanceNotices() *maintnotifications.Config {
	return &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}
}

// dialer is how go-redis reaches a node.
type dialer = func(ctx context.Context, network, address string) (net.Conn, error)

// tlsDialer trusts these authorities. It returns nil, which is go-redis's own
// dialer, for a redis:// URL, since that has no config.
//
// A node's certificate may be for the name in the URL, as with a service whose
// nodes announce bare addresses, or else for the name that the node was dialled by.
func tlsDialer(config *tls.Config, roots *x509.CertPool, timeout time.Duration) dialer {
	if config == nil {
		return nil
	}
	config.RootCAs = roots
	byURLName := tls.Dialer{NetDialer: &net.Dialer{Timeout: timeout}, Config: config}
	byOwnName := tls.Dialer{NetDialer: byURLName.NetDialer, Config: config.Clone()}
	byOwnName.Config.ServerName = ""

	return func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := byURLName.DialContext(ctx, network, address)
		if _, wrongName := errors.AsType[x509.HostnameError](err); wrongName {
			return byOwnName.DialContext(ctx, network, address)
		}
		return conn, err
	}
}
