import css from "@eslint/css";
import js from "@eslint/js";
import html from "@html-eslint/eslint-plugin";
import globals from "globals";

import browserSupport from "./.ci/eslint/browser-support.js";

// The pages must work on iPadOS 15. Scripts are held to its first Safari, and style
// and markup to what every browser had by the end of the year that it came out.
const OLDEST_SAFARI = { browser: "safari_ios", version: 15 };
const BASELINE = 2021;

export default [
  { ignores: [".tools/"] },
  {
    files: ["**/*.js"],
    rules: { ...js.configs.recommended.rules, eqeqeq: "error", "prefer-const": "error" },
  },
  {
    files: ["push/**/*.js"],
    plugins: { own: { rules: { "browser-support": browserSupport } } },
    languageOptions: { ecmaVersion: 2022, globals: globals.browser },
    rules: {
      // Our own objects have these members, and so do some of a later browser's.
      "own/browser-support": ["error", { ...OLDEST_SAFARI, ownNames: ["connection", "delay", "side"] }],
      "no-restricted-syntax": [
        "error",
        { selector: "StaticBlock", message: "Safari 15 has no static blocks." },
        { selector: "Literal[regex.pattern=/\\(\\?<[=!]/]", message: "Safari 15 has no lookbehind." },
      ],
      // Names and feed text must stay text.
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property }))],
    },
  },
  {
    files: ["push/**/*.css"],
    plugins: { css },
    language: "css/css",
    rules: {
      // Safari had the first two long before the last browser did. Without the others, only a colour differs.
      "css/use-baseline": ["error", { available: BASELINE, allowProperties: ["color-scheme", "outline", "accent-color", "print-color-adjust"] }],
    },
  },
  {
    files: ["push/**/*.html"],
    plugins: { html },
    language: "html/html",
    languageOptions: { templateEngineSyntax: { "{{": "}}" } },
    rules: {
      "html/use-baseline": ["error", { available: BASELINE }],
    },
  },
];
