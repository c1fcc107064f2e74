// Life in service, from tests under more stress.

import * as field from "../fields.js";
import { acceleratedData, lifeData, RELATIONSHIPS } from "../file-formats.js";
import { figure, given, givenPercent, valueOrBound } from "../format.js";
import { parseList, parseNumber } from "../numbers.js";
import * as view from "../views.js";
import { t } from "../words.js";
import { profileFields, profileName, withProfiles } from "./profiles.js";
import {
  boundFields,
  FAMILIES,
  familyField,
  familyText,
  graph,
  lifeFields,
  otherFamilyLeads,
} from "./shared.js";

const HOURS_OF_A_FIT = 1e9;

const underStress = {
  route: "v1/accelerated/fit",
  details: ["time_name", "time_unit", "stress_names"],
};

const withRemedies = (name) => (fit, request) => ({
  ...present(fit, request),
  remedies: { poor_fit: otherFamilyLeads(name, request) },
});

const parseSlopes = (text) =>
  parseList(text, (item) => (item.trim() === "?" ? null : parseNumber(item)));

const questions = [
  field.numbers({ name: "use_stresses", wide: true }),
  familyField({ choices: FAMILIES.slice(0, 4), wide: true }),
  ...boundFields(),
  ...lifeFields(),
];
const known = [
  field.number({ name: "known_activation_energy_ev" }),
  field.number({ name: "known_shape" }),
  field.typed({ name: "known_slopes", wide: true }, parseSlopes),
];

export const accelerated = {
  ...underStress,
  name: "accelerated",
  data: acceleratedData,
  options: questions,
  moreOptions: [
    ...known,
    field.choice({ name: "method", table: "accelerated", choices: ["mle", "linear"], wide: true }),
  ],
  examples: [{ name: "three-temperatures", options: { use_stresses: "105" } }],
  present: withRemedies("accelerated"),
};

export const stepStress = {
  ...underStress,
  name: "step_stress",
  data: lifeData,
  lotOptions: profileFields,
  options: [
    field.choiceForEachStress({
      name: "relationships",
      choices: RELATIONSHIPS,
      table: "relationship",
      blank: "relationship.choose",
      required: true,
    }),
    ...questions,
  ],
  moreOptions: known,
  examples: [
    {
      name: "four-steps",
      options: {
        steps: "400: 20; 600: 26; 700: 34; 750: 44",
        relationships: "inverse_power",
        use_stresses: "12",
      },
    },
  ],

  callFor: (body) => ({ body: withProfiles(body) }),
  present: withRemedies("step_stress"),
};

const ofTheLevel = (kind, name, pointer, more) =>
  kind({ name, pointers: new RegExp(`^/levels/0/${pointer}`), required: true, ...more });

/** The usual test of electronic parts: one temperature, a known energy and a constant rate. */
export const qualification = {
  ...underStress,
  name: "qualification",
  options: [
    ofTheLevel(field.count, "sample_size", "sample/sample_size"),
    ofTheLevel(field.number, "test_end", "sample/test_end"),
    ofTheLevel(field.number, "temperature", "stresses"),
    field.number({ name: "use_temperature", required: true, pointers: /^\/use_stresses/ }),
    field.number({ name: "known_activation_energy_ev", words: "energy", required: true }),
    ofTheLevel(field.numbers, "failures", "sample/failures", { required: false }),
    ...boundFields("60", "lower"),
    ...lifeFields(),
  ],
  examples: [
    {
      name: "no-failure",
      options: {
        sample_size: "77",
        test_end: "1000",
        temperature: "125",
        use_temperature: "55",
        known_activation_energy_ev: "0.7",
      },
    },
  ],

  callFor: ({ sample_size, test_end, failures, temperature, use_temperature, ...options }) => ({
    body: {
      relationships: ["arrhenius"],
      distribution: "exponential",
      levels: [{ stresses: [temperature], sample: { sample_size, test_end, failures } }],
      use_stresses: [use_temperature],
      ...options,
    },
  }),

  present(fit, request) {
    const { upper, estimate } = fit.use.failure_rate;
    const { confidence, sides } = request;
    const figures = {
      rate: inFit(upper ?? estimate),
      level: givenPercent(sides === "two_sided" ? (1 + confidence) / 2 : confidence),
      stresses: stressesOf(fit.use, fit),
    };
    return {
      ...present(fit, request),
      headline: t(upper ? "qualification.at_most" : "qualification.about", figures),
    };
  },
};

function present(fit, request) {
  const { use } = fit;
  const life = use && { name: view.lifeName(use.lives[0]), stresses: stressesOf(use, fit) };
  return {
    headline: use
      ? view.named(t("accelerated.life_at", life), valueOrBound(use.lives[0]))
      : t("accelerated.no_use"),
    remarks: [
      view.sampleText(fit),
      familyText(fit),
      t("accelerated.model", { names: relationshipsOf(fit).join(t("comma")) }),
      t("sample.method", { method: t(`accelerated.${fit.method}`) }),
    ],
    figures: [useTable(fit, request), modelTable(fit, request)],
    graphs: graphsOf(fit),
    workings: [
      levelTable(fit, request),
      view.testTable({ one_spread: fit.common_shape_test, relationship: fit.relationship_test }),
    ],
  };
}

const inFit = (rate) => figure(rate && rate * HOURS_OF_A_FIT);
const relationshipsOf = (fit) => fit.relationships.map((name) => t(`relationship.${name}`));
const scaleName = ({ distribution }) =>
  t(["weibull", "exponential"].includes(distribution) ? "figure.scale" : "figure.median");

function stressesOf({ stresses }, { relationships }) {
  const unit = (index) => (["arrhenius", "eyring"].includes(relationships[index]) ? " °C" : "");
  return stresses.map((stress, index) => given(stress) + unit(index)).join("; ");
}

function graphsOf(fit) {
  const lifeGraph = (name, index) =>
    graph(
      "life_stress",
      { graph: "life_stress", stress_index: index },
      { position: index + 1, name },
    );
  if (fit.relationships.length === 1) return [graph("accelerated")];
  return [...relationshipsOf(fit).map(lifeGraph), graph("levels", { graph: "probability" })];
}

/** A lower bound on life is an upper bound on the failure rate, so the rate has its own table. */
function useTable({ use, ...fit }, request) {
  if (!use) return null;
  const rows = [
    ...view.lifeRows(use),
    [scaleName(fit), use.scale],
    [t("figure.mean_life"), use.mean_life],
  ];
  const sides = { lower: "upper", upper: "lower" }[request.sides] ?? request.sides;
  const rateRows = [
    [t("accelerated.rate"), use.failure_rate],
    [t("accelerated.fit"), use.failure_rate, inFit],
  ];
  return [
    view.estimateTable(request, rows, t("accelerated.in_service")),
    view.estimateTable({ ...request, sides }, rateRows, t("accelerated.rate_in_service")),
  ];
}

function modelTable(fit, request) {
  const slopeRow = (name, index) => [
    t("accelerated.slope", { position: index + 1, name }),
    fit.slopes[index],
  ];
  const rows = [
    fit.shape ? [t("figure.shape"), fit.shape] : [t("figure.sigma"), fit.sigma],
    [t("figure.activation_energy"), fit.activation_energy_ev],
    [t("accelerated.intercept"), fit.intercept],
    ...relationshipsOf(fit).map(slopeRow),
  ];
  return view.estimateTable(request, rows, t("accelerated.parameters"));
}

/** A level that went through steps has a row for each. */
function levelTable(fit, request) {
  const rows = fit.levels.flatMap(({ steps, ...level }, at) => {
    const { sample_size } = level;
    const lot = request.levels[at].steps && profileName(at);
    return (steps ?? [level]).map((row, step) => ({
      ...row,
      lot,
      sample_size: step ? null : sample_size,
    }));
  });
  return view.table(t("accelerated.levels"), rows, {
    lot: rows.some(({ lot }) => lot) && (({ lot }) => lot),
    stress: (row) => stressesOf(row, fit),
    step_end: rows.some(({ end }) => end) && (({ end }) => given(end)),
    units: ({ sample_size }) => given(sample_size),
    failed: ({ failure_count }) => given(failure_count),
    scale: { heading: scaleName(fit), cell: ({ scale }) => valueOrBound(scale) },
    acceleration_factor: fit.use && ((row) => figure(row.acceleration_factor?.estimate)),
  });
}
