// Numbers as people type them, with either decimal mark. What has two readings is refused.

export class TypingError extends Error {}

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const LIKE_THOUSANDS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

const usesDecimalComma = (language) => (0.5).toLocaleString(language).includes(",");

/** 2.453 is a plain decimal to those who write points, but 20.000 is suspect from anyone. */
function mayBeThousands(text) {
  if (!LIKE_THOUSANDS.test(text)) return false;
  return text.includes(",") || text.endsWith("0") || navigator.languages.some(usesDecimalComma);
}

export function parseNumber(typed) {
  const text = typed.trim().replaceAll("−", "-");
  const decimal = text.replace(",", ".");
  if (!NUMBER.test(text) || !Number.isFinite(Number(decimal))) {
    throw new TypingError(
      `“${text}” is not a number. Write it like 1500, 2.5, 2,5 or 3e-6, with no unit or thousands separator.`,
    );
  }
  if (mayBeThousands(text)) {
    const plain = decimal.endsWith("0") ? Number(decimal) : `${decimal}0`;
    throw new TypingError(
      `“${text}” has two readings. Write ${text.replace(/[.,]/, "")} or ${plain}.`,
    );
  }
  return Number(decimal);
}

export function parseCount(typed) {
  const count = parseNumber(typed);
  if (!Number.isSafeInteger(count)) throw new TypingError("Give a whole number.");
  return count;
}

/** A percentage within its limits, as the fraction that the service takes. */
export function parsePercent(typed, least = 1e-10, most = 99.9999) {
  const percent = parseNumber(typed.replace(/%\s*$/, ""));
  if (percent < least || percent > most) {
    throw new TypingError(`Give a percentage from ${least} to ${most}.`);
  }
  return Number((percent / 100).toPrecision(15));
}

/** Semicolons separate the items. So does a comma before a space, which is no decimal mark. */
export function parseList(typed, parseItem) {
  const items = typed.split(/;|,\s/).filter((item) => item.trim());
  const doubtful = !typed.includes(";") && items.find((item) => /[1-9]\d*,\d/.test(item));
  if (doubtful || items.some((item) => /\d\s+\d/.test(item))) {
    throw new TypingError(
      `It is unclear how many numbers “${typed}” holds. Write them like 1.5; 10; 2000.`,
    );
  }
  return items.map((item) => parseItem(item));
}
