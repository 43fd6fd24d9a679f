/** A request that takes longer than this has met a dead network. */
const TIMEOUT_MS = 6000;

/**
 * An address on this server. The token goes along for browsers that keep no cookies.
 * @param {string} path
 * @param {Record<string, string | number>} [query]
 */
export function address(path, query = {}) {
  const url = new URL(path, location.href);
  const token = new URLSearchParams(location.search).get("token");
  if (token) url.searchParams.set("token", token);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
  return url;
}

/** @param {string} game @param {string} route @param {Record<string, string | number>} [query] */
export const gameAddress = (game, route, query) => address(`/v1/games/${encodeURIComponent(game)}/${route}`, query);

/** @param {string} label */
export const teamPage = (label) => `/teams/${encodeURIComponent(label)}`;

/** The game's id, the team's label or the output's name that this page's address has. */
export const pageSubject = decodeURIComponent(location.pathname.split("/")[2] ?? "");

/**
 * @typedef {object} Answer
 * @property {number} status 0 if the server did not answer
 * @property {any} body null after an error
 * @property {string} error a sentence, or "" after a success
 */

/**
 * Never throws.
 * @param {URL} url
 * @param {string} [method]
 * @param {object} [body] a file is sent as CSV, and anything else as JSON
 * @returns {Promise<Answer>}
 */
export async function request(url, method = "GET", body = undefined) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), TIMEOUT_MS);
  const isFile = body instanceof Blob;
  try {
    const response = await fetch(url.href, {
      method,
      headers: body ? { "Content-Type": isFile ? "text/csv" : "application/json" } : {},
      body: isFile ? body : JSON.stringify(body),
      signal: abort.signal,
    });
    const answer = response.status === 204 ? null : await response.json();
    if (response.ok) return { status: response.status, body: answer, error: "" };
    return { status: response.status, body: null, error: answer.error };
  } catch {
    return { status: 0, body: null, error: "No connection to the server." };
  } finally {
    clearTimeout(timer);
  }
}
