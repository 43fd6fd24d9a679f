package main

import (
	"net"
	"strings"
	"testing"
)

func TestBeyondLoopbackAQRCodeIsPrinted(t *testing.T) {
	t.Parallel()
	printed := func(ip net.IP) string {
		var out strings.Builder
		(&listenFlags{ReadToken: "secret"}).announce(console{out: &out}, &net.TCPAddr{IP: ip, Port: 80})
		return out.String()
	}
	if beyond := printed(net.IPv4(192, 0, 2, 1)); !strings.Contains(beyond, "http://192.0.2.1:80/\n█") || strings.Contains(printed(net.IPv6loopback), "█") {
		t.Errorf("got\n%s", beyond)
	}
}
