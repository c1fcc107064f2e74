// What several analyses ask and say alike.

import * as field from "../fields.js";
import { valueOrBound } from "../format.js";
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

export const sidesField = (initial = "two_sided") =>
  field.choice({ name: "sides", choices: ["two_sided", "lower", "upper"], initial });

export const boundFields = (confidence, sides) => [confidenceField(confidence), sidesField(sides)];

export const lifeFields = () => [
  field.percentages({ name: "life_fractions", blank: "10" }),
  field.numbers({ name: "reliability_times" }),
];

// The analyses of one set of life data share these very fields, so what is typed goes along.
export const confidence = confidenceField();
export const bounds = [confidence, sidesField()];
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

/** For data that no ranking takes: the same analysis, with another distribution. */
export const otherFamilyLeads = (to, { distribution: tried }) =>
  FAMILIES.slice(0, 3)
    .filter((distribution) => distribution !== tried)
    .map((distribution) => ({
      to,
      label: t("fit.try", { family: t(`family.${distribution}`) }),
      options: { distribution },
    }));

/** The service's advice on a poor fit names analyses that, on the page, take only life data. */
export const withOwnAdvice = (warnings) =>
  warnings.map((one) => (one.code === "poor_fit" ? { ...one, message: t("result.poor_fit") } : one));

export function verdictOf(test, level) {
  if (typeof test?.p_value !== "number") return "untested";
  return test.p_value < level ? "rejected" : "not_rejected";
}

export const lifeHeadline = ({ lives: [life] }) => named(lifeName(life), valueOrBound(life));

export const familyText = ({ distribution = "weibull" }) =>
  t("sample.family", { family: t(`family.${distribution}`) });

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
