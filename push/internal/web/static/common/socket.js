// The broadcast graphic imports this file, so it must run on Chromium 71: no class fields, no ?. and no ??.

const FIRST_RETRY_MS = 250;

/**
 * @typedef {object} SocketOptions
 * @property {() => URL} url returns the HTTP address to connect to, and is called for each connection
 * @property {number} silenceMs how long a connection may be silent before it counts as lost
 * @property {number} maxRetryMs the longest wait before reconnecting
 * @property {(message: any) => void} onMessage gets each message, parsed as JSON
 * @property {() => void} onLost is called when a connection, or an attempt at one, fails
 */

/** A websocket that reconnects until it is closed. */
export class Socket {
  /** @param {SocketOptions} options */
  constructor(options) {
    this.options = options;
    this.failures = 0;
    this.timer = 0;
    /** @type {WebSocket | null} */
    this.socket = null;
  }

  /** Opens a connection now, replacing any other. */
  connect() {
    this.close();
    const url = this.options.url();
    url.protocol = url.protocol.replace("http", "ws");
    this.socket = new WebSocket(url.href);
    this.socket.onmessage = (event) => this.receive(event.data);
    this.socket.onclose = () => this.reconnect();
    this.setTimer(this.options.silenceMs, () => this.reconnect());
  }

  /** Closes the connection, and stops reconnecting. */
  close() {
    clearTimeout(this.timer);
    if (!this.socket) return;
    // A frozen socket can take minutes to report its close, so it is abandoned, not waited for.
    this.socket.onmessage = null;
    this.socket.onclose = null;
    this.socket.close();
  }

  /** @private @param {string} data */
  receive(data) {
    this.failures = 0;
    this.setTimer(this.options.silenceMs, () => this.reconnect());
    this.options.onMessage(JSON.parse(data));
  }

  /** @private */
  reconnect() {
    this.close();
    const wait = Math.min(FIRST_RETRY_MS * 2 ** this.failures, this.options.maxRetryMs);
    this.failures++;
    // Jitter keeps the clients of a restarted server from all returning at once.
    this.setTimer(wait * (0.5 + Math.random() / 2), () => this.connect());
    this.options.onLost();
  }

  /** @private @param {number} ms @param {() => void} action */
  setTimer(ms, action) {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, ms);
  }
}
