// One distribution: its fit to one lot or many, the test of a Weibull fit, and its figures.

import * as field from "../fields.js";
import { lifeData } from "../file-formats.js";
import { figure, given, percent, valueOrBound } from "../format.js";
import * as view from "../views.js";
import { t } from "../words.js";
import {
  age,
  bounds,
  family,
  fitRemarks,
  graph,
  hasModes,
  knownShape,
  lifeHeadline,
  lives,
  poorFitLeads,
  verdictOf,
} from "./shared.js";

const METHODS = [
  "mle",
  "rank_regression_x",
  "rank_regression_y",
  "blue",
  "blie",
  "glue",
  "log_moments",
  "moments",
];
const WEIBULL_INTERVALS = ["conditional", "pivotal", "chi_square"];
const ANY_INTERVALS = ["likelihood_ratio", "wald", "none"];
const LEVEL_OF_TESTS = 0.05;

const isWeibull = () => family.value() === "weibull";
const intervalField = (choices, when) =>
  field.choice({ name: "interval_method", choices: ["auto", ...choices], when });

export const fit = {
  name: "fit",
  data: lifeData,
  options: [family, ...bounds, ...lives],
  moreOptions: [
    field.choice({ name: "method", table: "weibull.method", choices: METHODS, when: isWeibull }),
    intervalField([...WEIBULL_INTERVALS, ...ANY_INTERVALS], isWeibull),
    intervalField(ANY_INTERVALS, () => !isWeibull()),
    knownShape,
    field.number({ name: "location", blank: "0", when: isWeibull }),
    age,
    field.tick({ name: "estimate_location", when: isWeibull }),
  ],
  examples: [
    { name: "one-lot", options: { reliability_times: "500" } },
    { name: "three-lots" },
    { name: "two-modes" },
  ],
  leadsOfLots: [{ to: "comparison" }],

  /** Only the Weibull's own route has the standards' estimators. A single lot needs no batch. */
  callFor({ lots, distribution = "weibull", ...options }) {
    const [route, body] =
      distribution === "weibull"
        ? ["v1/weibull/fit", options]
        : ["v1/life/fit", { distribution, ...options }];
    if (lots.length > 1) return { route: `${route}-batch`, body: { lots, ...body }, isBatch: true };
    return { route, body: { sample: lots[0].sample, ...body } };
  },

  present(answer, request) {
    const parameters = view.parameterRows(request.distribution, answer, request.known_shape);
    const values = parameters.map(([name, value]) => `${name} ${valueOrBound(value)}`);
    const fitsPoorly = view.warns(answer, "poor_fit");
    const { unbiased_shape } = answer;
    const { location, estimate_location } = request;
    return {
      headline: values.join(t("semicolon")),
      remarks: [...fitRemarks(answer), view.ageText(request)],
      remedies: { poor_fit: poorFitLeads(request.sample) },
      figures: view.estimateTable(request, [
        ...parameters,
        [t("figure.unbiased_shape"), unbiased_shape && { estimate: unbiased_shape }],
        [t("figure.location"), (estimate_location || location) && answer.location],
        [t(request.age ? "figure.mean_life_new" : "figure.mean_life"), answer.mean_life],
        ...view.lifeRows(answer),
      ]),
      graphs: [graph("probability")],
      leads: [
        !fitsPoorly && { to: "ranking" },
        !request.distribution && { to: "goodness", options: { location, estimate_location } },
        !fitsPoorly && hasModes(request.sample) && { to: "modes" },
        { to: "forecast" },
      ],
    };
  },
};

export const goodness = {
  name: "goodness",
  route: "v1/weibull/goodness-of-fit",
  data: lifeData,
  takesOneLot: true,
  options: [
    field.number({ name: "shape", words: "stated_shape" }),
    field.number({ name: "scale", words: "stated_scale" }),
    field.number({ name: "location", blank: "0" }),
    field.tick({ name: "estimate_location" }),
  ],
  examples: [{ name: "one-lot" }, { name: "two-modes" }],

  present(answer, request) {
    const { anderson_darling, kolmogorov } = answer;
    const verdict = verdictOf(anderson_darling, LEVEL_OF_TESTS);
    const parameters = { shape: figure(answer.shape), scale: figure(answer.scale) };
    return {
      headline: t(`goodness.${verdict}`),
      remarks: [
        view.sampleText(answer),
        t(answer.parameters_estimated ? "goodness.estimated" : "goodness.stated", parameters),
        answer.location && t("goodness.location", { location: figure(answer.location) }),
        t("goodness.rule"),
      ],
      figures: view.testTable({ anderson_darling, kolmogorov }),
      leads:
        verdict === "rejected" ? poorFitLeads(request.sample) : [{ to: "fit" }, { to: "ranking" }],
    };
  },
};

export const characteristics = {
  name: "characteristics",
  route: "v1/weibull/characteristics",
  options: [
    field.number({ name: "shape", required: true }),
    field.number({ name: "scale", required: true }),
    field.number({ name: "location", blank: "0" }),
    field.percentages({ name: "life_fractions", blank: "10" }),
    field.numbers({ name: "times", words: "reliability_times" }),
  ],
  examples: [{ name: "wear-out", options: { shape: "2", scale: "1500", times: "500; 1000" } }],

  present: (answer) => ({
    headline: lifeHeadline(answer),
    figures: [
      view.valueTable(t("characteristics.caption"), [
        [t("figure.mean_life"), answer.mean],
        ...["variance", "coefficient_of_variation", "skewness"].map((name) => [
          t(`figure.${name}`),
          answer[name],
        ]),
        ...answer.lives.map((life) => [view.lifeName(life), life.estimate]),
      ]),
      view.table(t("characteristics.points"), answer.points, {
        time: ({ time }) => given(time),
        reliability: ({ reliability }) => percent(reliability),
        fraction_failed: ({ fraction_failed }) => percent(fraction_failed),
        hazard_rate: ({ hazard }) => figure(hazard),
        density: ({ density }) => figure(density),
      }),
    ],
  }),
};
