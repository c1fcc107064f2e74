import * as field from "../fields.js";
import { counted, figure, given } from "../format.js";
import { columnOption, commonReadingOptions, readingOption } from "../reading-options.js";
import { estimateTable, headline, lifeName, remark, table } from "../views.js";
import { boundOptions } from "./bounds.js";

const RELATIONSHIPS = {
  arrhenius: "Arrhenius",
  eyring: "Eyring",
  inverse_power: "Inverse power",
  exponential: "Exponential",
};
const DISTRIBUTIONS = { weibull: "Weibull", lognormal: "Lognormal" };
const METHODS = { mle: "Maximum likelihood", linear: "Linear (BLUE, GLUE)" };

export const accelerated = {
  name: "accelerated",
  title: "Accelerated test",
  purpose: "Life in service, from tests at higher temperature, voltage or load.",
  route: "v1/accelerated/fit",
  data: {
    route: "v1/files/accelerated",
    hint: "Times and status with a column for each stress, or one column of times for each level.",
    pinned: "relationships",
    options: [
      readingOption(field.choiceForEach, "relationships", "Relationship", {
        thing: "stress",
        blank: "Arrhenius, for a temperature",
        choices: RELATIONSHIPS,
      }),
      readingOption(field.text, "stress_columns", "Stresses", { hint: "Several, like B, C" }),
      columnOption("temperature_column", "Temperatures"),
      ...commonReadingOptions(),
    ],
  },
  options: [
    field.numbers({
      name: "use_stresses",
      label: "Stresses in service",
      hint: "One for each stress, like 85; 12. Temperatures are in °C.",
      wide: true,
    }),
    ...boundOptions(),
    field.choice({ name: "distribution", label: "Distribution", choices: DISTRIBUTIONS }),
    field.choice({ name: "method", label: "Estimator", choices: METHODS }),
  ],
  examples: [
    {
      label: "Three temperatures",
      file: "three-temperatures.csv",
      options: { use_stresses: "105" },
    },
  ],

  graphs({ relationships }) {
    if (relationships.length === 1)
      return [{ label: "Life against stress, and the probability plot of the levels" }];
    const lifeGraphs = relationships.map((name, index) => ({
      label: `Life against stress ${index + 1} (${RELATIONSHIPS[name]})`,
      query: { graph: "life_stress", stress_index: index },
    }));
    return [
      ...lifeGraphs,
      { label: "Probability plot of the levels", query: { graph: "probability" } },
    ];
  },

  present(fit, request) {
    const { use } = fit;
    const scaleName = fit.shape ? "Scale" : "Median life";
    const relationships = fit.relationships.map((name) => RELATIONSHIPS[name]);
    const units = `${counted(fit.sample_size, "unit")}, ${fit.failure_count} failed`;
    const model = `${DISTRIBUTIONS[fit.distribution]} life; ${relationships.join(", ")}`;
    return {
      summary: [
        use &&
          headline(
            `${lifeName(use.lives[0])} at ${stressesOf(use, fit)}: ${figure(use.lives[0].estimate)}`,
          ),
        remark(`${units}. ${model}. ${METHODS[fit.method]}.`),
        !use &&
          remark(
            "Give the stresses in service to get the life there and the acceleration factors.",
          ),
      ],
      figures: estimateTable(request, [
        ...(use?.lives ?? []).map((life) => [`${lifeName(life)} in service`, life]),
        [`${scaleName} in service`, use?.scale],
        fit.shape ? ["Shape", fit.shape] : ["Sigma", fit.sigma],
        ["Activation energy (eV)", fit.activation_energy_ev],
        ["Intercept", fit.intercept],
        ...fit.slopes.map((slope, index) => [
          `Slope of stress ${index + 1} (${relationships[index]})`,
          slope,
        ]),
      ]),
      workings: [levelTable(fit, scaleName), testTable(fit)],
    };
  },
};

function stressesOf({ stresses }, { relationships }) {
  const unit = (index) => (["arrhenius", "eyring"].includes(relationships[index]) ? " °C" : "");
  return stresses.map((stress, index) => given(stress) + unit(index)).join("; ");
}

function levelTable(fit, scaleName) {
  const rows = fit.levels.map((level) => [
    stressesOf(level, fit),
    given(level.sample_size),
    given(level.failure_count),
    figure(level.scale.estimate),
    figure(level.acceleration_factor?.estimate ?? null),
  ]);
  return table("Levels", ["Stress", "Units", "Failed", scaleName, "Acceleration factor"], rows);
}

function testTable(fit) {
  const tests = [
    ["The levels share one spread", fit.common_shape_test],
    ["The levels follow the relationship", fit.relationship_test],
  ].filter(([, test]) => test);
  const rows = tests.map(([name, test]) => [name, figure(test.statistic), figure(test.p_value)]);
  const caption = "Assumptions (a small p-value speaks against one)";
  return rows.length > 0 && table(caption, ["Assumption", "Statistic", "p-value"], rows);
}
