// What several analyses ask and say alike.

import * as field from "../fields.js";
import { given, valueOrBound } from "../format.js";
import { lifeName, named, sampleText } from "../views.js";
import { t } from "../words.js";

export const FAMILIES = [
  "weibull",
  "lognormal",
  "loglogistic",
  "exponential",
  "normal",
  "logistic",
  "smallest_extreme_value",
];

export const familyField = (about) =>
  field.choice({ name: "distribution", table: "family", choices: FAMILIES, ...about });

export const confidenceField = (initial = "90") =>
  field.percentage({ name: "confidence", initial, least: 1, required: true });

export const boundFields = (confidence, sides = "two_sided") => [
  confidenceField(confidence),
  field.choice({ name: "sides", choices: ["two_sided", "lower", "upper"], initial: sides }),
];

export const lifeFields = () => [
  field.percentages({ name: "life_fractions", blank: "10" }),
  field.numbers({ name: "reliability_times" }),
];

// The analyses of one set of life data share these very fields, so what is typed goes along.
export const bounds = boundFields();
export const lives = lifeFields();
export const family = familyField({ wide: true });
export const knownShape = field.number({
  name: "known_shape",
  when: () => ["weibull", "lognormal", "loglogistic"].includes(family.value()),
});
export const age = field.number({ name: "age" });

export const hasModes = ({ failure_modes, intervals = [] }) =>
  Boolean(failure_modes) || intervals.some(({ mode }) => mode);

/** Where to go when the data do not follow the distribution. */
export const poorFitLeads = (sample) => [
  { to: "ranking" },
  { to: "mixture" },
  hasModes(sample) && { to: "modes" },
  { to: "nonparametric" },
];

export function verdictOf(test, level) {
  if (typeof test?.p_value !== "number") return "untested";
  return test.p_value < level ? "rejected" : "not_rejected";
}

export const lifeHeadline = ({ lives: [life] }) => named(lifeName(life), valueOrBound(life));

export const familyText = ({ distribution = "weibull" }) =>
  t("sample.family", { family: t(`family.${distribution}`) });

export const ageText = ({ age }) => age > 0 && t("sample.age", { age: given(age) });

function boundsText({ interval_method, exact, small_sample_correction }) {
  if (interval_method === "none") return t("sample.no_bounds");
  const method = t(`interval_method.${small_sample_correction ? "corrected" : interval_method}`);
  return t(exact ? "sample.exact" : "sample.approximate", { method });
}

export const methodText = ({ method }) =>
  t("sample.method", { method: t(`weibull.method.${method}`) });

export const fitRemarks = (fit) => [
  sampleText(fit),
  familyText(fit),
  methodText(fit),
  boundsText(fit),
];

export const graph = (name, query, figures) => ({ label: t(`graph.${name}`, figures), query });
