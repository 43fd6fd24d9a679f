/** @import { GraphicMessage } from "../common/types.js" */

/** The server speaks every second, so this much silence is a dead connection. */
const SILENCE_MS = 3500;
const LONGEST_RETRY_MS = 2000;

/** Follows what a server has for a graphic, and never stops trying to until it is closed. */
export class Source {
  /**
   * @param {string} server its address, such as http://127.0.0.1:8080
   * @param {Record<string, string>} settings the output or the game, a token, and any that take the place of the output's own
   * @param {(message: GraphicMessage | null) => void} received gets null when the connection is lost
   */
  constructor(server, settings, received) {
    this.server = server;
    this.settings = { ...settings };
    this.received = received;
    /** The output's count of takes, once it is known. @type {number | null} */
    this.takes = null;
    this.failures = 0;
    this.timer = 0;
    /** @type {WebSocket | null} */
    this.socket = null;
    this.connect();
  }

  /** Those that are left out stay, and an empty one is the output's own again. @param {Record<string, string>} settings */
  change(settings) {
    Object.assign(this.settings, settings);
    this.connect();
  }

  connect() {
    this.close();
    const url = new URL("/v1/graphic", this.server);
    url.protocol = url.protocol.replace("http", "ws");
    for (const [name, value] of Object.entries(this.settings)) url.searchParams.set(name, value);
    this.socket = new WebSocket(url.href);
    this.socket.onmessage = (event) => this.receive(JSON.parse(event.data));
    this.socket.onclose = () => this.lose();
    this.after(SILENCE_MS, () => this.lose());
  }

  /** @param {GraphicMessage} message */
  receive(message) {
    this.failures = 0;
    this.after(SILENCE_MS, () => this.lose());
    const takes = message.output ? message.output.takes : this.takes;
    const isOverruled = Boolean(this.settings.air) && this.takes !== null && takes !== this.takes;
    this.takes = takes;
    // The last word counts, whether it came from the playout system or from the output's operator.
    if (isOverruled) this.change({ air: "" });
    else this.received(message);
  }

  lose() {
    this.close();
    const wait = Math.min(250 * 2 ** this.failures++, LONGEST_RETRY_MS);
    this.after(wait, () => this.connect());
    this.received(null);
  }

  // A frozen socket can take minutes to report its close, so it is abandoned, not waited for.
  close() {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onmessage = null;
    this.socket.onclose = null;
    this.socket.close();
  }

  /** @param {number} ms @param {() => void} action */
  after(ms, action) {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, ms);
  }
}
