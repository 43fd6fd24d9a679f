package main

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"os"

	"github.com/redis/go-redis/v9"

	"leadoff/internal/base/textfile"
	"leadoff/state/store"
)

const defaultDataDir = "leadoff-data"

type storeFlags struct {
	Redis   string `placeholder:"URL" help:"Keep logs in Redis: redis:// or rediss://, a cluster's node, or Sentinels with ?master_name=."`
	RedisCA string `name:"redis-ca" placeholder:"FILE" help:"Certificate authorities to trust for rediss://, in PEM."`
	DataDir string `placeholder:"DIR" help:"Without --redis, keep logs here. By default ./leadoff-data; for demo and replay, a temporary folder."`
}

// storeName says where the logs are kept, without the password that a URL may hold.
func (f *storeFlags) storeName() string {
	if f.Redis != "" {
		return "Redis"
	}
	return f.dataDir()
}

// isNamed reports whether a flag says where the store is.
func (f *storeFlags) isNamed() bool {
	return f.Redis != "" || f.DataDir != ""
}

func (f *storeFlags) dataDir() string {
	return cmp.Or(f.DataDir, defaultDataDir)
}

func (f *storeFlags) openRedis(ctx context.Context) (store.Store, error) {
	var roots *x509.CertPool
	if f.RedisCA != "" {
		pem, err := textfile.Read(f.RedisCA)
		if err != nil {
			return nil, err
		}
		if roots = x509.NewCertPool(); !roots.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("%s: it holds no PEM certificate", f.RedisCA)
		}
	}
	return store.OpenRedis(ctx, f.Redis, roots)
}

// isAway tells a Redis that may yet come from a setting that is wrong, such as a password.
func isAway(err error) bool {
	_, unreachable := errors.AsType[*net.OpError](err)
	silent := errors.Is(err, context.DeadlineExceeded) || errors.Is(err, io.EOF)
	starting := redis.IsLoadingError(err) || redis.IsClusterDownError(err) || redis.IsMasterDownError(err)
	return unreachable || silent || starting
}

// isTemporary reports whether the store will be a folder that goes when the process does.
func (f *storeFlags) isTemporary(scratch bool) bool {
	return scratch && !f.isNamed()
}

// openStore also returns how to close it. With scratch, the default is a folder that goes with it.
func (f *storeFlags) openStore(ctx context.Context, scratch bool) (logs store.Store, closeStore func(), err error) {
	temporary := ""
	switch {
	case f.Redis != "":
		logs, err = f.openRedis(ctx)
	case !f.isTemporary(scratch):
		logs, err = store.OpenDisk(f.dataDir())
	default:
		if temporary, err = os.MkdirTemp("", "leadoff-"); err == nil {
			logs, err = store.OpenDisk(temporary)
		}
	}
	return logs, func() {
		logs.Close()
		os.RemoveAll(temporary) // does nothing for ""
	}, err
}
