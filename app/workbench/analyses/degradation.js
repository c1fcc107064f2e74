// Life from repeated readings of units that wear.

import * as field from "../fields.js";
import { degradationData } from "../file-formats.js";
import { figure, given } from "../format.js";
import * as view from "../views.js";
import { capitalized, t } from "../words.js";
import {
  boundFields,
  familyField,
  familyText,
  graph,
  lifeFields,
  lifeHeadline,
  otherFamilyLeads,
  withOwnAdvice,
} from "./shared.js";

export const paths = {
  name: "paths",
  route: "v1/degradation/paths",
  data: degradationData,
  details: ["property_name", "property_unit", "time_name", "time_unit"],
  options: [
    field.choice({ name: "path", choices: ["linear", "exponential", "power", "logarithmic"] }),
    familyField({ initial: "lognormal" }),
    ...boundFields(),
    ...lifeFields(),
  ],
  examples: [{ name: "lamps", readingOptions: { end_point: "70" } }],

  present({ fit, ...answer }, request) {
    const pathLink = ({ path }) =>
      view.leadButton({ to: "paths", label: capitalized(t(`path.${path}`)), options: { path } });
    const model = { path: t(`path.${answer.path}`), end: given(answer.end_point) };
    return {
      headline: lifeHeadline(fit),
      remarks: [t("paths.model", { ...model, count: answer.units.length }), familyText(fit)],
      warnings: withOwnAdvice(answer.warnings),
      remedies: { poor_fit: otherFamilyLeads("paths", request) },
      figures: view.estimateTable(request, [
        ...view.lifeRows(fit),
        [t("figure.mean_life"), fit.mean_life],
        ...view.parameterRows(fit.distribution, fit),
      ]),
      graphs: [graph("paths", { graph: "paths" }), graph("probability", { graph: "probability" })],
      workings: [
        view.table(t("paths.compared"), answer.paths, {
          path: pathLink,
          scatter: (path) => figure(path.residual_standard_deviation),
          median_crossing: (path) => figure(path.median_crossing_time),
        }),
        view.fold(
          t("paths.units"),
          view.table(t("paths.caption"), answer.units, {
            unit: ({ id }, index) => id ?? given(index + 1),
            crossing: (unit) => figure(unit.crossing_time),
            last_reading: (unit) => given(unit.last_time),
            r_squared: (unit) => figure(unit.r_squared),
          }),
        ),
      ],
    };
  },
};
