package store

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// redisTimeout is short, because a writer must learn of trouble within its lease.
const redisTimeout = time.Second

// go-redis would print each failed dial; callers get the errors and log them once.
var silenceRedis = sync.OnceFunc(logging.Disable)

// OpenRedis connects to a redis:// or rediss:// URL. With master_name in its
// query, the URL names Sentinels. A cluster is recognised by asking. Nil roots
// mean the system's certificate authorities.
func OpenRedis(ctx context.Context, address string, roots *x509.CertPool) (Store, error) {
	silenceRedis()
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme != "redis" && parsed.Scheme != "rediss" {
		// The parser's own error would quote the password.
		return nil, errors.New("the Redis URL is not of the form redis://[user:password@]host:port or rediss://…")
	}
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	client, err := dial(ctx, address, parsed.Query(), roots)
	if err == nil {
		if err = client.Ping(ctx).Err(); err != nil {
			client.Close()
		}
	}
	if err != nil {
		return nil, fmt.Errorf("connect to Redis at %s: %w", parsed.Host, err)
	}
	return &redisStore{client}, nil
}

func dial(ctx context.Context, address string, query url.Values, roots *x509.CertPool) (redis.UniversalClient, error) {
	secure := func(config *tls.Config) {
		if config != nil {
			// Other nodes are dialled too, each to be checked against its own name.
			config.RootCAs, config.ServerName = roots, ""
		}
	}
	hurry := func(attempts *int, timeouts ...*time.Duration) {
		*attempts = cmp.Or(*attempts, 1)
		for _, timeout := range timeouts {
			*timeout = cmp.Or(*timeout, redisTimeout)
		}
	}
	noNotices := &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}

	if query.Has("master_name") {
		o, err := redis.ParseFailoverURL(address)
		if err != nil {
			return nil, err
		}
		secure(o.TLSConfig)
		hurry(&o.DialerRetries, &o.DialTimeout, &o.ReadTimeout, &o.WriteTimeout)
		o.ContextTimeoutEnabled = true
		return redis.NewFailoverClient(o), nil
	}
	if !query.Has("addr") {
		o, err := redis.ParseURL(address)
		if err != nil {
			return nil, err
		}
		secure(o.TLSConfig)
		hurry(&o.DialerRetries, &o.DialTimeout, &o.ReadTimeout, &o.WriteTimeout)
		o.ContextTimeoutEnabled, o.MaintNotificationsConfig = true, noNotices
		single := redis.NewClient(o)
		if !strings.Contains(single.Info(ctx, "cluster").Val(), "cluster_enabled:1") {
			return single, nil
		}
		single.Close()
	}
	o, err := redis.ParseClusterURL(address)
	if err != nil {
		return nil, err
	}
	secure(o.TLSConfig)
	hurry(&o.DialerRetries, &o.DialTimeout, &o.ReadTimeout, &o.WriteTimeout)
	o.ContextTimeoutEnabled, o.MaintNotificationsConfig = true, noNotices
	return redis.NewClusterClient(o), nil
}
