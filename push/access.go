package push

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// Access says who may do what. The zero Access lets anyone who can connect do
// anything, except a web page from another site.
type Access struct {
	// ReadToken, if set, is needed to read. ScorerToken also reads.
	ReadToken string
	// ScorerToken is needed to write once either token is set.
	ScorerToken string
	// Hosts are the names that the server answers to, besides localhost and
	// bare addresses. Refusing the rest stops DNS rebinding.
	Hosts []string
	// Origins are other sites whose pages may use the server, such as "https://club.example".
	Origins []string
}

// role is also the name of the cookie that holds its token.
type role string

const (
	reader role = "leadoff_read"
	scorer role = "leadoff_score"
)

func (a Access) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin") // a page's address may hold a token
		header.Set("Cache-Control", "no-store")
		origin := r.Header.Get("Origin")
		switch parsed, err := url.Parse(origin); {
		case !a.knowsHost(r.Host):
			writeError(w, http.StatusForbidden, "This server does not answer to that host name; start it with --allow-host.")
			return
		case slices.Contains(a.Origins, origin):
			header.Set("Access-Control-Allow-Origin", origin)
		case origin != "" && (err != nil || !strings.EqualFold(parsed.Host, r.Host)):
			writeError(w, http.StatusForbidden, "Pages from that origin are not allowed; start the server with --allow-origin.")
			return
		}
		next.ServeHTTP(w, r)
	})
}

func (a Access) knowsHost(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	_, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return err == nil || slices.ContainsFunc(append([]string{"localhost"}, a.Hosts...), func(name string) bool { return strings.EqualFold(name, host) })
}

func (a Access) require(needed role, next http.HandlerFunc) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		reads, scores := presents(w, r, reader, a.ReadToken), presents(w, r, scorer, a.ScorerToken)
		switch {
		case scores, a.ReadToken == "" && a.ScorerToken == "", needed == reader && (reads || a.ReadToken == ""):
			next(w, r)
		case reads:
			writeError(w, http.StatusForbidden, "This token only reads. Open the page with the scorer's token.")
		default:
			w.Header().Set("WWW-Authenticate", "Bearer")
			writeError(w, http.StatusUnauthorized, "A token is needed: add ?token=… to the address.")
		}
	})
}

// presents reports whether the request carries a role's token. One that comes
// in the address is put in a cookie, so that the page's own requests have it.
func presents(w http.ResponseWriter, r *http.Request, who role, token string) bool {
	if token == "" {
		return false
	}
	if equal(r.URL.Query().Get("token"), token) {
		http.SetCookie(w, &http.Cookie{
			Name: string(who), Value: url.QueryEscape(token), Path: "/", MaxAge: 30 * 24 * 3600,
			HttpOnly: true, Secure: r.TLS != nil, SameSite: http.SameSiteLaxMode,
		})
		return true
	}
	cookie, err := r.Cookie(string(who))
	return err == nil && equal(cookie.Value, url.QueryEscape(token)) || equal(r.Header.Get("Authorization"), "Bearer "+token)
}

// equal compares digests, so that its time shows neither content nor length.
func equal(a, b string) bool {
	x, y := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b))
	return subtle.ConstantTimeCompare(x[:], y[:]) == 1
}
