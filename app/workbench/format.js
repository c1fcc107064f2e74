// Figures as text, with the language's decimal mark and no thousands separator.

import { language } from "./words.js";

const DIGITS = 4;
const MISSING = "—";

export const marked = (text) => (language === "vi" ? text.replace(".", ",") : text);

function rounded(value) {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size >= 1e9 || size < 1e-3) return value.toExponential(DIGITS - 1);
  return size >= 10 ** (DIGITS - 1) - 0.05 ? value.toFixed(0) : value.toPrecision(DIGITS);
}

export const figure = (value = null) => (value === null ? MISSING : marked(rounded(value)));

/** A number that was given or counted, and not estimated: all its digits, and no padding. */
export const given = (value = null) =>
  value === null ? MISSING : marked(String(Number(value.toPrecision(12))));

/** A fraction as a percentage. One just under 1 gets the digits that keep it from showing as 100. */
export function percent(fraction = null) {
  if (fraction === null) return MISSING;
  if (fraction < 0.999 || fraction >= 1) return `${figure(100 * fraction)} %`;
  const decimals = Math.ceil(-Math.log10(100 * (1 - fraction))) + 1;
  return `${marked((100 * fraction).toFixed(Math.min(decimals, 14)))} %`;
}

export const givenPercent = (fraction) => `${given(100 * fraction)} %`;

/** With no failure, or beyond the data, a figure may have a lower bound and no estimate. */
export const valueOrBound = ({ estimate, lower }) =>
  estimate === null && lower !== null ? `≥ ${figure(lower)}` : figure(estimate);
