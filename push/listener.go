package push

import "net"

// sendBuffer holds some thirty updates.
const sendBuffer = 64 << 10

// Listener bounds what the kernel holds for each connection, so that a client
// that has stopped reading is noticed after kilobytes rather than megabytes.
func Listener(tcp *net.TCPListener) net.Listener {
	return boundedListener{tcp}
}

type boundedListener struct {
	*net.TCPListener
}

func (l boundedListener) Accept() (net.Conn, error) {
	conn, err := l.AcceptTCP()
	if err != nil {
		return nil, err
	}
	// The connection works without the bound, so a failure to set it refuses nobody.
	_ = conn.SetWriteBuffer(sendBuffer)
	return conn, nil
}
