import * as field from "../fields.js";
import { counted, figure, given, percent, words } from "../format.js";
import { columnOption, commonReadingOptions } from "../reading-options.js";
import { estimateTable, headline, lifeName, remark } from "../views.js";
import { boundOptions } from "./bounds.js";

const METHODS = {
  mle: "Maximum likelihood",
  rank_regression_x: "Rank regression on X",
  rank_regression_y: "Rank regression on Y",
  blue: "BLUE",
  blie: "BLIE",
  glue: "GLUE",
  log_moments: "Log moments",
  moments: "Moments",
};
const INTERVAL_METHODS = {
  auto: "Best for the data",
  conditional: "Conditional",
  pivotal: "Pivotal",
  chi_square: "Chi-square",
  likelihood_ratio: "Likelihood ratio",
  wald: "Wald",
  none: "None",
};

export const weibull = {
  name: "weibull",
  title: "Weibull fit",
  purpose: "Shape, scale and life of one lot or of many, with confidence bounds.",
  route: "v1/weibull/fit",
  data: {
    route: "v1/files/life-data",
    hint: "A column of times, and if need be columns for status (F or S), count and lot. 1500+ marks a survivor.",
    options: [columnOption("lot_column", "Lots"), ...commonReadingOptions()],
  },
  options: [
    ...boundOptions(),
    field.numbers({
      name: "reliability_times",
      label: "Reliability at times",
      hint: "Several, like 500; 1000",
    }),
    field.choice({ name: "method", label: "Estimator", choices: METHODS }),
    field.choice({
      name: "interval_method",
      label: "Method of the bounds",
      choices: INTERVAL_METHODS,
    }),
    field.number({ name: "known_shape", label: "Known shape", blank: "Estimated" }),
    field.number({ name: "location", label: "Known location", blank: "0" }),
    field.tick({ name: "estimate_location", label: "Estimate the location (failure-free time)" }),
  ],
  examples: [
    { label: "One lot", file: "one-lot.csv", options: { reliability_times: "500" } },
    { label: "Three lots", file: "three-lots.csv" },
  ],

  /** Life data are read as lots. A single lot needs no batch. */
  callFor({ lots, ...options }) {
    if (lots.length > 1) return { route: `${this.route}-batch`, body: { lots, ...options } };
    return { route: this.route, body: { sample: lots[0].sample, ...options } };
  },

  graphs: () => [{ label: "Weibull probability plot of the failures, with the fitted line" }],

  present(fit, request) {
    const coverage = fit.exact ? "exact" : "approximate";
    const bounds =
      fit.interval_method === "none"
        ? "No bounds."
        : `${INTERVAL_METHODS[fit.interval_method]} bounds, ${coverage} for these data.`;
    const units = `${counted(fit.sample_size, "unit")}, ${fit.failure_count} failed (${words(fit.design)})`;
    return {
      summary: [
        headline(`Shape ${figure(fit.shape.estimate)}, scale ${figure(fit.scale.estimate)}`),
        remark(`${units}. ${METHODS[fit.method]}. ${bounds}`),
      ],
      figures: estimateTable(request, [
        [request.known_shape ? "Shape (known)" : "Shape", fit.shape],
        ["Unbiased shape", fit.unbiased_shape && { estimate: fit.unbiased_shape }],
        ["Scale", fit.scale],
        ["Location", (request.estimate_location || request.location) && fit.location],
        ["Mean life", { estimate: fit.mean }],
        ...fit.lives.map((life) => [lifeName(life), life]),
        ...fit.reliabilities.map((at) => [`Reliability at ${given(at.time)}`, at, percent]),
      ]),
    };
  },
};
