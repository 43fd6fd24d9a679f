package push

import (
	"net/http"
	"net/netip"
	"testing"
)

func TestOnlyATrustedProxyCanNameTheClient(t *testing.T) {
	t.Parallel()
	access := Access{Proxies: []netip.Prefix{netip.MustParsePrefix("10.0.0.0/8")}}
	for _, c := range []struct{ from, forwardedFor, want string }{
		{"10.0.0.1:1", "198.51.100.7", "198.51.100.7"},
		{"10.0.0.1:1", "127.0.0.1, 198.51.100.7:443, 10.0.0.2", "198.51.100.7"},
		{"[::ffff:10.0.0.1]:1", "2001:db8::1", "2001:db8::1"},
		{"10.0.0.1:1", "unknown", "10.0.0.1"},
		{"10.0.0.1:1", "", "10.0.0.1"},
		{"192.0.2.1:1", "127.0.0.1", "192.0.2.1"},
	} {
		r := &http.Request{RemoteAddr: c.from, Header: http.Header{"X-Forwarded-For": {c.forwardedFor}}}
		if got := access.clientAddress(r).String(); got != c.want {
			t.Errorf("%q from %s gives %s", c.forwardedFor, c.from, got)
		}
	}
}
