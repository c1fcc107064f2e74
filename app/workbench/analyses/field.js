// Units in service: how many will fail, and whether repaired systems are getting worse.

import * as field from "../fields.js";
import { lifeData, repairsData, warrantyData } from "../file-formats.js";
import { figure, given } from "../format.js";
import { parseCount, parseNumber, parsePairs } from "../numbers.js";
import * as view from "../views.js";
import { t } from "../words.js";
import {
  confidence,
  family,
  familyText,
  graph,
  knownShape,
  otherFamilyLeads,
  poorFitLeads,
  sidesField,
  withOwnAdvice,
} from "./shared.js";

// The cautious side of a life is the lower, and of a count the upper, so that choice stays behind.
const bounds = [confidence, sidesField()];

const parseShipments = (text) =>
  parsePairs(text, "0: 400; 3: 500", (start, count) => ({
    start: parseNumber(start),
    count: parseCount(count),
  }));

const forecastOptions = [
  field.typed({ name: "future_units", wide: true }, parseShipments),
  knownShape,
];

function presentForecast(name, { fit, forecasts }, request) {
  const last = forecasts.at(-1);
  const rows = forecasts.map(({ horizon, failures }) => ({ horizon, ...failures }));
  const figures = { failures: figure(last.failures.estimate), horizon: given(last.horizon) };
  return {
    headline: t(`${name}.headline`, { ...figures, count: last.horizon }),
    remarks: [
      view.sampleText(fit),
      familyText(fit),
      request.age_limit && t("forecast.age_limit", { age: given(request.age_limit) }),
      t("forecast.meaning"),
    ],
    figures: view.table(view.boundsCaption(request, t("forecast.caption")), rows, {
      horizon: ({ horizon }) => given(horizon),
      ...view.boundColumns(request, figure, given),
    }),
    graphs: [graph("forecast")],
    workings: view.estimateTable(
      request,
      view.parameterRows(fit.distribution, fit, request.known_shape),
      t("forecast.fit"),
    ),
  };
}

export const forecast = {
  name: "forecast",
  route: "v1/field/forecast",
  data: lifeData,
  takesOneLot: true,
  options: [
    field.numbers({ name: "horizons", required: true }),
    field.number({ name: "age_limit" }),
    family,
    ...bounds,
  ],
  moreOptions: forecastOptions,
  examples: [{ name: "fleet", options: { horizons: "3; 6; 12" } }],
  present: (answer, request) => ({
    ...presentForecast("forecast", answer, request),
    remedies: { poor_fit: poorFitLeads(request.sample) },
    leads: [{ to: "fit" }, { to: "ranking" }],
  }),
};

export const warranty = {
  name: "warranty",
  route: "v1/field/forecast",
  data: warrantyData,
  options: [
    field.numbers({ name: "horizons", words: "periods", blank: "1; 2; 3", wide: true }),
    family,
    ...bounds,
  ],
  moreOptions: forecastOptions,
  examples: [{ name: "returns" }],
  present: (answer, request) => ({
    ...presentForecast("warranty", answer, request),
    warnings: withOwnAdvice(answer.warnings),
    remedies: { poor_fit: otherFamilyLeads("warranty", request) },
  }),
};

export const repairs = {
  name: "repairs",
  route: "v1/field/repairs",
  data: repairsData,
  options: [...bounds, field.numbers({ name: "times", words: "repair_ages", wide: true })],
  examples: [{ name: "pumps", options: { times: "1000; 2000; 3000" } }],

  present(answer, request) {
    const { power_law, trend_test } = answer;
    const counts = { systems: answer.system_count, repairs: answer.repair_count };
    const lawRows = power_law && [
      [t("figure.shape"), power_law.shape],
      [t("repairs.scale"), power_law.scale],
      [t("repairs.mtbf", { age: given(power_law.current_age) }), power_law.current_mtbf],
    ];
    return {
      headline: t(`repairs.${trend_test?.trend ?? "untested"}`),
      remarks: [t("repairs.counts", counts), power_law && t("repairs.shape")],
      figures: lawRows && view.estimateTable(request, lawRows, t("repairs.power_law")),
      graphs: [graph("repairs")],
      workings: [
        view.testTable({ no_trend: trend_test, power_law: power_law?.fit_test }),
        view.table(view.boundsCaption(request, t("repairs.caption")), answer.mean_cumulative, {
          age: ({ time }) => given(time),
          systems: ({ systems_at_risk }) => given(systems_at_risk),
          ...view.boundColumns(request),
        }),
      ],
    };
  },
};
