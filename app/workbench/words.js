// The page's words, from app/texts, in the language that the user chose.

export const LANGUAGES = { en: "English", vi: "Tiếng Việt", zh: "中文" };

const CODES = Object.keys(LANGUAGES);
const catalogue = await (await fetch("workbench/texts.json")).json();
const bindings = [];

const wished = [new URLSearchParams(location.search).get("language"), ...navigator.languages];
export let language =
  wished.map((tag) => tag?.slice(0, 2)).find((code) => code in LANGUAGES) ?? "en";

// As in reports: the page's own entry, then a common one, then a whole key.
const entryOf = (key) =>
  catalogue[`workbench.${key}`] ?? catalogue[`common.${key}`] ?? catalogue[key];

export const hasText = (key) => Boolean(entryOf(key));

export const keysUnder = (start) => Object.keys(catalogue).filter((key) => key.startsWith(start));
export const templateOf = (key, code) => entryOf(key)[CODES.indexOf(code)];

/** The text of a key, with its `{figures}` put in. A `count` of 1 prefers the entry `key_one`. */
export function t(key, figures = {}) {
  const entry = (figures.count === 1 && entryOf(`${key}_one`)) || entryOf(key);
  if (!entry) reportError(new Error(`No text has the key ${key}.`));
  const template = entry?.[CODES.indexOf(language)] ?? key;
  return template.replace(/\{(\w+)\}/g, (_, name) => figures[name]);
}

export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Keep a property of a lasting node in the page's language. `words` is a key, or gives the text. */
export function bind(node, property, words) {
  const update = () => (node[property] = typeof words === "string" ? t(words) : words());
  bindings.push(update);
  update();
  return node;
}

export const lastingText = (words) => bind(new Text(), "data", words);

export function setLanguage(code) {
  language = code;
  history.replaceState(null, "", `?language=${code}`);
  for (const update of bindings) update();
}

bind(document.documentElement, "lang", () => language);
for (const node of document.querySelectorAll("[data-text]")) {
  bind(node, "textContent", node.dataset.text);
}
for (const node of document.querySelectorAll("[data-label]")) {
  bind(node, "ariaLabel", node.dataset.label);
}
