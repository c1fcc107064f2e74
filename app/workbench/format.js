// Figures as text: a decimal point and no thousands separator, so that each has one reading.

const DIGITS = 4;
const MISSING = "—";

export function figure(value) {
  if (value === null) return MISSING;
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size >= 1e9 || size < 1e-3) return value.toExponential(DIGITS - 1);
  return size >= 10 ** (DIGITS - 1) ? value.toFixed(0) : value.toPrecision(DIGITS);
}

/** A number that was given, and not estimated: all its digits, and no padding. */
export const given = (value) => (value === null ? MISSING : String(Number(value.toPrecision(12))));

/** A fraction as a percentage. One just under 1 gets the digits that keep it from showing as 100. */
export function percent(fraction) {
  if (fraction === null) return MISSING;
  if (fraction < 0.999 || fraction >= 1) return `${figure(100 * fraction)} %`;
  const decimals = Math.ceil(-Math.log10(100 * (1 - fraction))) + 1;
  return `${(100 * fraction).toFixed(Math.min(decimals, 14))} %`;
}

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** `failure_terminated` as "failure terminated". */
export const words = (name) => name.replaceAll("_", " ");
