package main

import (
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"os"
	"strconv"
	"strings"

	"github.com/skip2/go-qrcode"

	"leadoff/push"
)

const minTokenLength = 16

// listenFlags say where a server listens, and who may use it.
type listenFlags struct {
	Listen               string        `default:"127.0.0.1:8080" help:"The address to serve on. Beyond loopback, give --read-token or --no-auth."`
	ReadToken            string        `placeholder:"TOKEN" help:"The token that screens need in order to read; at least 16 characters."`
	ScorerToken          string        `placeholder:"TOKEN" help:"The token that scorers need in order to write."`
	NoAuth               bool          `help:"Let anyone who can connect read and write, beyond loopback too."`
	AllowHost            []string      `placeholder:"NAME" help:"Host names to accept, besides localhost, this machine's name and bare addresses."`
	AllowOrigin          []string      `placeholder:"URL" help:"Other sites whose pages may use the server."`
	TrustedProxy         []networkFlag `placeholder:"IP|CIDR" help:"Proxies whose X-Forwarded-For and X-Forwarded-Proto are trusted."`
	TLSCert              string        `name:"tls-cert" placeholder:"FILE" and:"tls" help:"Serve HTTPS with this PEM certificate."`
	TLSKey               string        `name:"tls-key" placeholder:"FILE" and:"tls" help:"The certificate's key."`
	MaxClients           int           `default:"20000" help:"The most websockets that may be open."`
	MaxClientsPerAddress int           `default:"200" help:"The most websockets from one address. Loopback has no such limit."`
}

// networkFlag is a range of addresses, or a single one.
type networkFlag netip.Prefix

func (n *networkFlag) UnmarshalText(text []byte) error {
	written := strings.TrimSpace(string(text))
	if address, err := netip.ParseAddr(written); err == nil {
		*n = networkFlag(netip.PrefixFrom(address, address.BitLen()))
		return nil
	}
	network, err := netip.ParsePrefix(written)
	if err != nil {
		return fmt.Errorf("must be an address, or a range such as 10.0.0.0/8; got %q", written)
	}
	*n = networkFlag(network)
	return nil
}

// check rejects settings that are unsafe or that contradict each other.
func (f *listenFlags) check(address *net.TCPAddr) error {
	short := func(token string) bool { return token != "" && len(token) < minTokenLength }
	switch {
	case f.NoAuth && f.ReadToken+f.ScorerToken != "":
		return errors.New("--no-auth cannot be used with a token")
	case !address.IP.IsLoopback() && !f.NoAuth && f.ReadToken == "":
		return fmt.Errorf("%s is beyond loopback, so it needs --read-token (and --scorer-token for writes), or --no-auth to let anyone in", f.Listen)
	case short(f.ReadToken) || short(f.ScorerToken):
		return fmt.Errorf("a token needs at least %d characters", minTokenLength)
	case f.ReadToken != "" && f.ReadToken == f.ScorerToken:
		return errors.New("--read-token and --scorer-token must differ, or every screen could write")
	case f.MaxClients < 1 || f.MaxClientsPerAddress < 1:
		return errors.New("--max-clients and --max-clients-per-address must be at least 1")
	}
	return nil
}

// open checks the flags and starts listening.
func (f *listenFlags) open() (net.Listener, error) {
	address, err := net.ResolveTCPAddr("tcp", f.Listen)
	if err != nil {
		return nil, fmt.Errorf("--listen: %w", err)
	}
	if err := f.check(address); err != nil {
		return nil, err
	}
	var certificate tls.Certificate
	if f.TLSCert != "" {
		if certificate, err = tls.LoadX509KeyPair(f.TLSCert, f.TLSKey); err != nil {
			return nil, fmt.Errorf("load %s and %s: %w", f.TLSCert, f.TLSKey, err)
		}
	}
	plain, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	}
	listener := push.Listener(plain)
	if f.TLSCert != "" {
		listener = tls.NewListener(listener, &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12})
	}
	return listener, nil
}

func (f *listenFlags) access() push.Access {
	access := push.Access{ReadToken: f.ReadToken, ScorerToken: f.ScorerToken, Hosts: f.AllowHost, Origins: f.AllowOrigin}
	if name, err := os.Hostname(); err == nil {
		access.Hosts = append(access.Hosts, name, name+".local")
	}
	if name, _, err := net.SplitHostPort(f.Listen); err == nil && name != "" {
		access.Hosts = append(access.Hosts, name)
	}
	for _, proxies := range f.TrustedProxy {
		access.Proxies = append(access.Proxies, netip.Prefix(proxies))
	}
	return access
}

// warnIfOpen warns when the server seems to be behind a proxy with no token.
// check allows that, since loopback needs no token, but the proxy may let anyone in.
func (f *listenFlags) warnIfOpen(logger *slog.Logger) {
	hasToken := f.ReadToken != "" || f.ScorerToken != ""
	if len(f.AllowHost) > 0 && !hasToken && !f.NoAuth {
		logger.Warn("--allow-host is set and no token is, so anyone who can reach a proxy in front can read and write; " +
			"set --read-token and --scorer-token")
	}
}

// announce prints where to point a browser, and beyond loopback a QR code of
// it. The code holds the read token only on a terminal, never in a log.
func (f *listenFlags) announce(to console, listening net.Addr) {
	address := listening.(*net.TCPAddr)
	host := address.IP.String()
	if len(f.AllowHost) > 0 && !address.IP.IsLoopback() {
		host = f.AllowHost[0]
	} else if address.IP.IsUnspecified() {
		host = networkAddress()
	}
	page := url.URL{Scheme: "http", Host: net.JoinHostPort(host, strconv.Itoa(address.Port)), Path: "/"}
	if f.TLSCert != "" {
		page.Scheme = "https"
	}
	fmt.Fprintln(to.out, "Leadoff is at", page.String())
	if address.IP.IsLoopback() {
		return
	}
	if f.ReadToken != "" && isTerminal(to.out) {
		page.RawQuery = url.Values{"token": {f.ReadToken}}.Encode()
	}
	if code, err := qrcode.New(page.String(), qrcode.Low); err == nil {
		fmt.Fprint(to.out, code.ToSmallString(false))
	}
}

// networkAddress returns this machine's address that a tablet on the same network is most likely to reach.
func networkAddress() string {
	addresses, _ := net.InterfaceAddrs()
	for _, address := range addresses {
		if network, ok := address.(*net.IPNet); ok && network.IP.To4() != nil && network.IP.IsGlobalUnicast() {
			return network.IP.String()
		}
	}
	return "localhost"
}
