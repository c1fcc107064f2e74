// Numbers as people type them, with either decimal mark. What has two readings is refused.

import { given } from "./format.js";
import { language, t } from "./words.js";

/** `name` is that of its message in the texts' table `typing`. */
export class TypingError extends Error {
  constructor(name, figures) {
    super(t(`typing.${name}`, figures));
  }
}

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const LIKE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Chinese keyboards give full-width digits and marks. Superscripts must not become digits. */
const plain = (text) =>
  text.replaceAll("−", "-").replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));

const usesDecimalComma = (tag) => (0.5).toLocaleString(tag).includes(",");

/** 2.453 is a plain decimal to those who write points, but 20.000 is suspect from anyone. */
function mayBeThousands(text) {
  if (!LIKE_THOUSANDS.test(text)) return false;
  const languages = [language, ...navigator.languages];
  return text.includes(",") || text.endsWith("0") || languages.some(usesDecimalComma);
}

export function parseNumber(typed) {
  const text = plain(typed).trim();
  const decimal = text.replace(",", ".");
  if (!NUMBER.test(text) || !Number.isFinite(Number(decimal))) {
    throw new TypingError("number", { text });
  }
  if (mayBeThousands(text)) {
    const other = decimal.endsWith("0") ? Number(decimal) : `${decimal}0`;
    throw new TypingError("two_readings", { text, whole: text.replace(/[.,]/, ""), other });
  }
  return Number(decimal);
}

/** A number as a text that `parseNumber` takes in any language. */
export const typable = (value) => (LIKE_THOUSANDS.test(value) ? `${value}0` : String(value));

export function parseCount(typed) {
  const count = parseNumber(typed);
  if (!Number.isSafeInteger(count)) throw new TypingError("whole");
  return count;
}

/** A percentage within its limits, as the fraction that the service takes. */
export function parsePercent(typed, least = 1e-10, most = 99.9999) {
  const percent = parseNumber(plain(typed).replace(/%\s*$/, ""));
  if (percent < least || percent > most) {
    throw new TypingError("percentage", { least: given(least), most: given(most) });
  }
  return Number((percent / 100).toPrecision(15));
}

/** Semicolons separate the items. So does a comma before a space, which is no decimal mark. */
export function parseList(list, parseItem) {
  const typed = plain(list.replace(/[，、]/g, ", "));
  const items = typed.split(/;|,\s/).filter((item) => item.trim());
  const doubtful = !typed.includes(";") && items.find((item) => /[1-9]\d*,\d/.test(item));
  if (doubtful || items.some((item) => /\d\s+\d/.test(item))) {
    throw new TypingError("list", { text: list });
  }
  return items.map((item) => parseItem(item));
}

/** A list such as `180: 312; 165: 528`. `parseItem` gets the two sides of each colon. */
export function parsePairs(typed, example, parseItem) {
  const items = plain(typed)
    .split(";")
    .filter((item) => item.trim());
  return items.map((item) => {
    const sides = item.split(":");
    const parsed = sides.length === 2 && parseItem(...sides);
    if (!parsed) throw new TypingError("form", { text: item.trim(), example });
    return parsed;
  });
}
