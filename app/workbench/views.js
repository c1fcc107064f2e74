// The pieces that results are made of.

import { element, prose } from "./dom.js";
import { figure, given } from "./format.js";

export const headline = (text) => element("p", { className: "headline" }, text);
export const remark = (text) => element("p", { className: "hint" }, text);
export const fold = (title, ...content) =>
  element("details", {}, element("summary", {}, title), content);
export const bullets = (items) =>
  element(
    "ul",
    {},
    items.map((item) => element("li", {}, prose(item))),
  );

/** The first cell of each row heads it. A table that is too wide scrolls, by keyboard too. */
export function table(caption, headings, rows) {
  const head = headings.map((heading) => element("th", { scope: "col" }, heading));
  const body = rows.map(([name, ...cells]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, name),
      cells.map((cell) => element("td", {}, cell)),
    ),
  );
  const content = element(
    "table",
    {},
    element("caption", {}, caption),
    element("thead", {}, element("tr", {}, head)),
    element("tbody", {}, body),
  );
  return element(
    "div",
    { className: "table", role: "region", ariaLabel: caption, tabIndex: 0 },
    content,
  );
}

/** Rows of [name, estimate, format] under the request's confidence. Null estimates are left out. */
export function estimateTable({ confidence = 0.9, sides }, rows) {
  const bounds = sides === "two_sided" ? ["lower", "upper"] : [sides];
  const kind = sides === "two_sided" ? "two-sided" : "one-sided";
  const cells = ([name, estimate, format = figure]) => [
    name,
    ...["estimate", ...bounds].map((part) => format(estimate[part] ?? null)),
  ];
  return table(
    `Estimates, with ${kind} ${given(100 * confidence)} % confidence bounds`,
    ["Figure", "Estimate", ...bounds.map((side) => (side === "lower" ? "Lower" : "Upper"))],
    rows.filter(([, estimate]) => estimate).map(cells),
  );
}

export const lifeName = ({ fraction }) => `B${given(100 * fraction)} life`;

export function warningList(warnings) {
  const item = ({ message }) =>
    element("li", {}, element("strong", {}, "Warning: "), prose(message));
  return warnings.length > 0 && element("ul", { className: "warnings" }, warnings.map(item));
}

export function provenanceFold({
  standard,
  clauses,
  methods,
  tables,
  corrections,
  service_version,
}) {
  const corrected = ({ source, where, printed, corrected }) =>
    `Corrected misprint in ${source}, ${where}: ${corrected} in place of ${printed}`;
  const lines = [
    standard && `Standard: ${standard}`,
    clauses.length > 0 && `Clauses: ${clauses.join("; ")}`,
    ...methods.map((method) => `Method: ${method}`),
    ...tables.map((name) => `Table: ${name}`),
    ...corrections.map(corrected),
    `Lifetest ${service_version}`,
  ];
  return fold("Method and provenance", bullets(lines.filter(Boolean)));
}
