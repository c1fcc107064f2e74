// The pieces that results are made of.

import { button, element } from "./dom.js";
import { figure, given, givenPercent, percent } from "./format.js";
import { worded } from "./messages.js";
import { translated } from "./translation.js";
import { t } from "./words.js";

const MOST_ROWS = 200;

export const named = (name, value) => t("result.named", { name, value });
export const span = (start, end) => `${given(start)} – ${given(end)}`;

export const remark = (text) => text && element("p", { className: "hint" }, text);
export const fold = (title, ...content) =>
  element("details", {}, element("summary", {}, title), content);
export const bullets = (items) =>
  element(
    "ul",
    {},
    items.map((item) => element("li", {}, worded(item))),
  );

/** How a file was read. A note with no translation is marked as English. */
export function noteList(notes) {
  const item = (note) => {
    const translation = translated(note);
    return element("li", translation ? {} : { lang: "en" }, worded(translation ?? note));
  };
  return element("ul", {}, notes.map(item));
}

/**
 * A row for each item, and nothing if there is none. `columns` maps the name of each heading, in
 * the texts' table `column`, to what gives its cell, or to {heading, cell}; a false one is left out.
 * The first cell of each row heads it. A table that is too wide scrolls, by keyboard too.
 */
export function table(caption, items, columns) {
  const shown = Object.entries(columns)
    .filter(([, column]) => column)
    .map(([name, column]) =>
      column.cell ? column : { heading: t(`column.${name}`), cell: column },
    );
  const headings = shown.map(({ heading }) => element("th", { scope: "col" }, heading));
  const row = (item, position) => {
    const [name, ...cells] = shown.map(({ cell }) => cell(item, position));
    const data = cells.map((cell) => element("td", {}, cell));
    return element("tr", {}, element("th", { scope: "row" }, name), data);
  };
  const content = element(
    "table",
    {},
    element("caption", {}, caption),
    element("thead", {}, element("tr", {}, headings)),
    element("tbody", {}, items.slice(0, MOST_ROWS).map(row)),
  );
  const region = { className: "table", role: "region", ariaLabel: caption, tabIndex: 0 };
  return [
    items.length > 0 && element("div", region, content),
    items.length > MOST_ROWS &&
      remark(t("rows_left_out", { shown: MOST_ROWS, count: items.length })),
  ];
}

/** Rows of [name, value, format]. Those with no value are left out. */
export function valueTable(caption, rows) {
  const present = rows.filter(([, value]) => typeof value === "number");
  return table(caption, present, {
    figure: ([name]) => name,
    value: ([, value, format = figure]) => format(value),
  });
}

export const boundsCaption = ({ confidence, sides }, subject) =>
  t(`estimates.${sides}`, { subject, level: givenPercent(confidence) });

/** The columns of items that are estimates. `formatBound` is for bounds that are whole numbers. */
export const boundColumns = ({ sides }, format = figure, formatBound = format) => ({
  estimate: (item) => (item.format ?? format)(item.estimate),
  lower: sides !== "upper" && ((item) => (item.format ?? formatBound)(item.lower)),
  upper: sides !== "lower" && ((item) => (item.format ?? formatBound)(item.upper)),
});

/** Rows of [name, estimate, format] under the request's confidence. Null estimates are left out. */
export function estimateTable(request, rows, subject = t("estimates.subject")) {
  const items = rows
    .filter(([, estimate]) => estimate)
    .map(([name, estimate, format]) => ({ ...estimate, name, format }));
  const columns = { figure: ({ name }) => name, ...boundColumns(request) };
  return table(boundsCaption(request, subject), items, columns);
}

/** `tests` maps the name of each hypothesis, in the texts' table `hypothesis`, to its test or null. */
export function testTable(tests) {
  const made = Object.entries(tests).filter(([, test]) => test);
  return table(t("hypothesis.caption"), made, {
    hypothesis: ([name]) => t(`hypothesis.${name}`),
    statistic: ([, test]) => figure(test.statistic),
    p_value: ([, test]) => pValue(test),
  });
}

/** A simulation cannot tell how far below 1/(replicates + 1) a p-value lies. */
const pValue = ({ p_value, replicates }) =>
  replicates && p_value < 1.5 / replicates ? `≤ ${given(p_value)}` : figure(p_value);

export const lifeName = ({ fraction }) => t("figure.life", { percent: given(100 * fraction) });
export const reliabilityName = ({ time }) => t("figure.reliability", { time: given(time) });

/** The rows of an answer's lives and reliabilities, for `estimateTable`. */
export const lifeRows = ({ lives = [], reliabilities = [] }) => [
  ...lives.map((life) => [lifeName(life), life]),
  ...reliabilities.map((at) => [reliabilityName(at), at, percent]),
];

/** The rows of a distribution's parameters: shape and scale where it has them, or else μ and σ. */
export function parameterRows(distribution, { shape, scale, mu, sigma }, isShapeKnown) {
  const mainly = {
    lognormal: { median: scale, mu, sigma },
    loglogistic: { shape, median: scale },
    exponential: { scale },
  };
  const parameters = mainly[distribution] ?? (scale ? { shape, scale } : { mu, sigma });
  const nameOf = (key) =>
    t(key === "shape" && isShapeKnown ? "figure.known_shape" : `figure.${key}`);
  return Object.entries(parameters).map(([key, value]) => [nameOf(key), value]);
}

/** "20 units, 14 failed (stopped at a failure)." */
export function sampleText({ sample_size, failure_count, design }) {
  const units = t("sample.units", { count: sample_size, failed: failure_count });
  if (!design) return t("sample.plain", { units });
  return t("sample.design", { units, design: t(`weibull.design.${design}`) });
}

export const ageText = ({ age }) => age > 0 && t("sample.age", { age: given(age) });

/** A button that takes the inputs on to the analysis `to`, for a `lot` and with these `options`. */
export function leadButton(lead) {
  const event = new CustomEvent("lead", { bubbles: true, detail: lead });
  const link = button(lead.label ?? t(`${lead.to}.ask`), () => link.dispatchEvent(event), "link");
  return link;
}

export function leadRow(leads = []) {
  const links = leads.filter(Boolean).map(leadButton);
  const group = { className: "row leads", role: "group", ariaLabel: t("result.next") };
  return links.length > 0 && element("div", group, links);
}

export const warns = ({ warnings }, code) => warnings.some((warning) => warning.code === code);

/** `remedies` maps a warning's code to the leads that stand with it. */
export function warningList(warnings, remedies = {}) {
  const item = ({ code, message }) =>
    element(
      "li",
      {},
      element("strong", {}, t("result.warning")),
      worded(message),
      leadRow(remedies[code]),
    );
  return warnings.length > 0 && element("ul", { className: "warnings" }, warnings.map(item));
}

/** Why some lots, modes or distributions have no fit, and the others' warnings. Each is [name, part]. */
export function notesOnParts(parts) {
  const notes = parts.flatMap(([name, { fit, error }]) =>
    (error ? [error] : fit.warnings).map(({ message }) => named(name, message)),
  );
  return (
    notes.length > 0 &&
    fold(t("result.notes", { count: notes.length }), bullets(notes.slice(0, MOST_ROWS)))
  );
}

export function provenanceFold(provenance) {
  const { standard, clauses, methods, tables, corrections, service_version } = provenance;
  const line = (name, parts) =>
    parts.length > 0 && named(t(`provenance.${name}`), parts.join(t("semicolon")));
  const lines = [
    line("standard", standard ? [standard] : []),
    line("clauses", clauses),
    line("methods", methods),
    line("tables", tables),
    ...corrections.map((correction) => t("result.correction", correction)),
    line("software", [`Lifetest ${service_version}`]),
  ];
  return fold(t("result.provenance"), bullets(lines.filter(Boolean)));
}
