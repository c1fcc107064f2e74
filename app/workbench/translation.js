// The service's notes on a file and its refusals are English. Those that match an entry of
// app/texts/workbench_service.toml are translated here, whole or not at all.

import { marked } from "./format.js";
import { keysUnder, language, t, templateOf } from "./words.js";

const CELL = /"[^"]*"/g;
const CELL_MARK = /\0(\d+)/g;
const NUMBER = /^-?[\d,]+(\.\d+)?$/;

function patternOf(template) {
  const source = template
    .replace(/[.*+?^$()[\]|\\]/g, "\\$&")
    .replaceAll("\\(s\\)", "s?")
    .replace("{count}", "(?<count>[\\d,]+)")
    .replace(/\{(\w+)\}/g, "(?<$1>.+?)");
  return new RegExp(`^${source}$`);
}

const patterns = keysUnder("workbench_service.").map((key) => ({
  key,
  pattern: patternOf(templateOf(key, "en")),
}));

function translate(text) {
  for (const { key, pattern } of patterns) {
    const match = pattern.exec(text);
    if (!match) continue;
    const figures = Object.entries(match.groups ?? {}).map(([name, is]) => [name, translate(is)]);
    if (figures.every(([, figure]) => figure)) return t(key, Object.fromEntries(figures));
  }
  // A comma between thousands would be read as Vietnamese's decimal mark.
  if (NUMBER.test(text)) return marked(text.replaceAll(",", ""));
  const items = text.split(/, | and /);
  if (items.length === 1) return text.includes(" ") ? null : text;
  const translations = items.map(translate);
  return translations.every(Boolean) ? translations.join(t("comma")) : null;
}

/** The message in the page's language, or null. The cells that it quotes stay as they are. */
export function translated(english) {
  if (language === "en") return english;
  const cells = [];
  const bare = english.replace(CELL, (cell) => `\0${cells.push(cell) - 1}`);
  return translate(bare)?.replace(CELL_MARK, (_, index) => cells[index]) ?? null;
}
