// The user's own choice of ageing times in a destructive test, for some or all temperatures.

import * as field from "../fields.js";
import { mistyped } from "../form.js";
import { parseNumber, parsePairs } from "../numbers.js";
import { t } from "../words.js";

const HOURS = /^(.+?)(?:to|đến|至|-|–|~)(.+?)h?\s*$/;

export const windowsField = field.typed(
  { name: "windows", wide: true, pointers: /\/windows?(\/|$)/ },
  (text) => parsePairs(text, "180: 312-840; 165: 528-1128", parseWindow),
);

function parseWindow(celsius, hours) {
  const [start, end] = HOURS.exec(hours)?.slice(1).map(parseNumber) ?? [];
  return end !== undefined && { temperature: parseNumber(celsius.replace("°C", "")), start, end };
}

export function withWindows(groups, windows) {
  const windowed = groups.map((group) => ({ ...group }));
  for (const { temperature, ...window } of windows) {
    const group = windowed.find((each) => each.temperature === temperature);
    if (!group || group.window) {
      const message = t(group ? "typing.two_windows" : "typing.not_aged", { temperature });
      throw mistyped([{ pointer: "/windows", message }]);
    }
    group.window = window;
  }
  return windowed;
}
