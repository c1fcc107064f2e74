// The user's own choice of ageing times in a destructive test, for some or all temperatures.

import * as field from "../fields.js";
import { mistyped } from "../form.js";
import { parseNumber, TypingError } from "../numbers.js";

const EXAMPLE = "180: 312 to 840; 165: 528 to 1128";
const WINDOW = /^([^:]+?)\s*(?:°C)?\s*:(.+?)(?:to|-|–)(.+?)h?\s*$/;

export const windowsField = field.typed(
  {
    name: "windows",
    label: "Windows of a destructive test",
    blank: "Chosen automatically",
    hint: `The hours to fit at each temperature, like ${EXAMPLE}`,
    wide: true,
    pointers: /\/windows?(\/|$)/,
  },
  (text) =>
    text
      .split(";")
      .filter((part) => part.trim())
      .map(parseWindow),
);

function parseWindow(text) {
  const parts = WINDOW.exec(text);
  if (!parts) throw new TypingError(`“${text.trim()}” is not a window. Write it like ${EXAMPLE}.`);
  const [temperature, start, end] = parts.slice(1).map(parseNumber);
  return { temperature, start, end };
}

export function withWindows(groups, windows) {
  const windowed = groups.map((group) => ({ ...group }));
  for (const { temperature, ...window } of windows) {
    const group = windowed.find((each) => each.temperature === temperature);
    if (!group || group.window) {
      const message = group
        ? `${temperature} °C has two windows. Remove one.`
        : `Nothing was aged at ${temperature} °C. Use a temperature of the data.`;
      throw mistyped([{ pointer: "/windows", message }]);
    }
    group.window = window;
  }
  return windowed;
}
