package bench

import (
	"encoding/binary"
	"net"
	"net/http"
	"runtime"
	"slices"
	"sync"

	"github.com/gorilla/websocket"
)

// bareLoop is the least that a server could do: a loop for each core, writing one frame to
// each socket. It stores nothing, reads nothing, and has no deadlines, pings or heartbeats.
type bareLoop struct {
	mu      sync.Mutex
	sockets []net.Conn
}

func newBareLoop(string) broadcaster {
	l := &bareLoop{}
	return broadcaster{Handler: l, publish: l.publish}
}

func (l *bareLoop) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	conn := must(new(websocket.Upgrader).Upgrade(w, r, nil))
	l.mu.Lock()
	defer l.mu.Unlock()
	l.sockets = append(l.sockets, conn.NetConn())
	// A client waits for a first message, as the other servers send one.
	check(conn.WriteMessage(websocket.TextMessage, []byte("hello")))
}

func (l *bareLoop) publish(update []byte) {
	// This is the header of a whole text message whose length takes two bytes.
	frame := binary.BigEndian.AppendUint16([]byte{0x81, 126}, uint16(len(update)))
	frame = append(frame, update...)

	l.mu.Lock()
	defer l.mu.Unlock()
	var writing sync.WaitGroup
	for share := range slices.Chunk(l.sockets, len(l.sockets)/runtime.GOMAXPROCS(0)+1) {
		writing.Go(func() {
			for _, socket := range share {
				must(socket.Write(frame))
			}
		})
	}
	writing.Wait()
}
