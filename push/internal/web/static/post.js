/** @import { Update } from "./types.js" */

import { showIfAny } from "./dom.js";

/**
 * Sends a scorer's entry. If it is refused, the reason goes in #refusal.
 * @param {URL | string} url
 * @param {object} entry
 * @returns {Promise<Update | null>}
 */
export async function post(url, entry) {
  try {
    const response = await fetch(url, {
      method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(entry), signal: AbortSignal.timeout(8000),
    });
    const answer = await response.json();
    showIfAny("refusal", response.ok ? "" : answer.error);
    return response.ok ? answer : null;
  } catch {
    showIfAny("refusal", "The server did not answer. Check the scoreboard before you enter that again.");
    return null;
  }
}
