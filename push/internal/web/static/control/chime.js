const PITCH_HZ = 880;
const VOLUME = 0.2;
const LENGTH_S = 0.4;

/** A short tone, which sounds only while a checkbox is ticked. */
export class Chime {
  /** @type {AudioContext | null} */
  #audio = null;
  #checkbox;

  /** @param {HTMLInputElement} checkbox */
  constructor(checkbox) {
    this.#checkbox = checkbox;
    // A browser allows sound only after a click, so the choice cannot outlast the page.
    checkbox.addEventListener("change", () => {
      this.#audio ??= new AudioContext();
      this.play();
    });
  }

  play() {
    const audio = this.#audio;
    if (!audio || !this.#checkbox.checked) return;
    const end = audio.currentTime + LENGTH_S;
    const volume = new GainNode(audio);
    volume.gain.setValueAtTime(VOLUME, audio.currentTime);
    volume.gain.linearRampToValueAtTime(0, end);
    const tone = new OscillatorNode(audio, { frequency: PITCH_HZ });
    tone.connect(volume).connect(audio.destination);
    tone.start();
    tone.stop(end);
  }
}
