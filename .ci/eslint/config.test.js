// Checks that eslint.config.js rejects what iPadOS 15 lacks, and in the graphic what Chromium 71 lacks.

import assert from "node:assert/strict";
import test from "node:test";
import { ESLint } from "eslint";

const eslint = new ESLint();

async function problems(name, text) {
  const [result] = await eslint.lintText(text, { filePath: `push/internal/web/static/${name}` });
  return result.messages.map((message) => message.message);
}

for (const [name, text] of [
  ["a.js", "AbortSignal.timeout(1);"],
  ["a.js", "[].at(0);"],
  ["a.js", "structuredClone(1);"],
  ["a.js", "crypto.randomUUID();"],
  ["a.js", "document.body.checkVisibility();"],
  ["a.js", "navigator.wakeLock.request();"],
  ["a.js", "/(?<=a)b/.test('');"],
  ["a.css", "a { height: 100dvh; }"],
  ["a.css", "a { font-size: 5cqh; }"],
  ["a.css", "a:has(b) { color: red; }"],
  ["graphic/a.js", "document.body?.remove();"],
  ["graphic/a.js", "export const a = document.body ?? 1;"],
  ["graphic/a.js", "export class A { b = 1; }"],
  ["graphic/a.js", "document.body.replaceChildren();"],
  ["graphic/a.js", "Object.fromEntries([]);"],
  ["graphic/a.js", "'a'.replaceAll('a', 'b');"],
  ["graphic/a.js", "import '../common/dom.js';"],
  ["common/socket.js", "document.body?.remove();"],
  ["common/socket.js", "document.body.replaceChildren();"],
  ["common/socket.js", "import './dom.js';"],
  ["graphic/a.css", "a { display: flex; gap: 1em; }"],
  ["graphic/a.css", "a { inset: 0; }"],
  ["graphic/a.css", "a { aspect-ratio: 1; }"],
  ["graphic/a.css", "a { width: min(1em, 2px); }"],
  ["graphic/a.css", ":is(a, b) { color: red; }"],
  ["a.html", "<dialog></dialog>"],
  ["a.html", "<div inert></div>"],
  ["a.html", "<div popover></div>"],
]) {
  test(`rejects ${text} in ${name}`, async () => assert.equal((await problems(name, text)).length, 1));
}

test("accepts what the browser has, and what is guarded", async () => {
  assert.deepEqual(await problems("a.js", "document.body.replaceChildren(); navigator.wakeLock?.request();"), []);
});
