// Life tests that accept a lot or show a claim: their plans, their risks and their verdicts.

import * as field from "../fields.js";
import { figure, given, percent } from "../format.js";
import { mistyped } from "../form.js";
import { TypingError } from "../numbers.js";
import * as view from "../views.js";
import { t } from "../words.js";
import { confidenceField, graph } from "./shared.js";

const LEVELS = ["general_1", "general_2", "general_3", ...[1, 2, 3, 4].map((n) => `special_${n}`)];
const SEVERITIES = ["normal", "tightened"];
const OUTCOMES = { a: "accept", "+": "accept", r: "reject", "-": "reject", "−": "reject" };
const EXAMPLE_TEST = { shape: "2.5", rated_time: "1000", test_time: "800", lot_size: "2000" };
const EXAMPLE_PLAN = { ...EXAMPLE_TEST, acceptable: "1.2", rejectable: "8" };
const UNTESTED = { elapsed_time: "", failure_times: "", failure_count: "" };

// The analyses share these very fields, so what is typed goes along.
const shape = field.number({ name: "shape", words: "weibull_shape", required: true });
const location = field.number({ name: "location", blank: "0" });
const test = [
  shape,
  field.count({ name: "lot_size" }),
  field.number({ name: "rated_time", required: true }),
  field.number({ name: "test_time" }),
];
const requirements = ["acceptable", "rejectable"].map((name) => field.requirement({ name }));
const planFields = ["sample_size", "acceptance_number"].map((name) =>
  field.count({ name, required: true }),
);

export const plan = {
  name: "plan",
  route: "v1/sampling/plan",
  options: [...test, ...requirements],
  moreOptions: [
    field.choice({
      name: "inspection_level",
      table: "sampling.level",
      choices: LEVELS,
      initial: "general_2",
    }),
    field.choice({ name: "severity", choices: SEVERITIES }),
    location,
  ],
  examples: [{ name: "shortened-test", options: EXAMPLE_PLAN }],

  present({ scheme, plans, steps }, request) {
    const [closest] = plans;
    const shown = presentPlan(closest);
    const levels = {
      scheme,
      symbol: closest.test_time < request.rated_time ? "AQL*" : "AQL",
      aql: given(closest.aql_percent),
      lq: figure(closest.lq_percent),
    };
    return {
      headline: shown.headline,
      remarks: [t("plan.levels", levels), plans.length > 1 && t("plan.closest")],
      figures: [shown.figures, plans.length > 1 && candidateTable(plans)],
      graphs: plans.map(({ sample_size }, plan_index) =>
        graph("operating", { plan_index }, { count: sample_size }),
      ),
      leads: [...shown.leads, request.acceptable && request.rejectable && { to: "design" }],
      workings: view.fold(t("plan.steps"), view.bullets(steps.map(({ message }) => message))),
    };
  },

  afterRefusal: ({ code }) => code === "no_plan" && { leads: [{ to: "design" }] },
};

export const design = {
  name: "design",
  route: "v1/sampling/design",
  options: [
    ...test,
    ...requirements,
    field.percentage({ name: "producer_risk", blank: "5", least: 1e-7, most: 50 }),
    field.percentage({ name: "consumer_risk", blank: "10", least: 1e-7, most: 50 }),
  ],
  moreOptions: [location],
  examples: [{ name: "shortened-test", options: EXAMPLE_PLAN }],
  present: (answer) => presentPlan(answer.plan),
};

export const decision = {
  name: "decision",
  route: "v1/sampling/decision",
  options: [
    ...planFields,
    field.number({ name: "test_time", words: "planned_time", required: true }),
    field.number({ name: "elapsed_time" }),
    field.numbers({ name: "failure_times" }),
    field.count({ name: "failure_count" }),
  ],
  examples: [
    {
      name: "two-failures",
      options: {
        sample_size: "32",
        acceptance_number: "2",
        test_time: "800",
        failure_times: "410; 655",
      },
    },
  ],

  /** The service takes silence for no failure, but a blank form must not accept a lot. */
  callFor({ failure_times, failure_count }) {
    if (failure_times?.length || failure_count !== undefined) return {};
    throw mistyped([{ pointer: "/failure_count", message: t("typing.failures") }]);
  },

  present: (answer) => ({
    headline: t(`decision.${answer.decision}`, { time: given(answer.remaining_time) }),
    figures: view.valueTable(
      t("decision.caption"),
      ["failure_count", "rejection_number", "late_failure_count", "decision_time"].map((name) => [
        t(`decision.${name}`),
        answer[name],
        given,
      ]),
    ),
  }),
};

export const operating = {
  name: "operating",
  route: "v1/sampling/operating-characteristic",
  options: [...planFields, ...test, field.count({ name: "point_count", initial: "15" })],
  moreOptions: [location],
  examples: [
    { name: "small-plan", options: { ...EXAMPLE_TEST, sample_size: "32", acceptance_number: "2" } },
  ],

  present: ({ points }, request) => ({
    headline: planText({ test_time: request.rated_time, ...request }),
    figures: view.table(t("operating.caption"), points, {
      ...lotColumns((point) => point),
      accepted: (point) => percent(point.acceptance_probability),
    }),
  }),
};

export const switching = {
  name: "switching",
  route: "v1/sampling/switching",
  options: [
    field.typed({ name: "decisions", required: true, wide: true }, parseOutcomes),
    field.choice({ name: "initial_severity", table: "severity", choices: SEVERITIES, wide: true }),
  ],
  examples: [{ name: "two-rejected", options: { decisions: "A A R A R A" } }],

  present: (answer) => ({
    headline: t("switching.headline", { severity: t(`severity.${answer.severity}`) }),
    remarks: [answer.message],
    figures: view.table(t("switching.caption"), answer.lots, {
      lot: (_, index) => given(index + 1),
      severity: (lot) => t(`severity.${lot.severity}`),
      verdict: (lot) => t(`switching.${lot.decision}`),
    }),
    leads: SEVERITIES.includes(answer.severity)
      ? [{ to: "plan", options: { severity: answer.severity } }]
      : [],
  }),
};

const claim = field.choice({ name: "claim", choices: ["reliability", "mean_life"] });
const claims = (name) => () => claim.value() === name;

export const demonstration = {
  name: "demonstration",
  route: "v1/sampling/demonstration",
  options: [
    shape,
    claim,
    field.percentage({ name: "reliability", least: 1, required: true, when: claims("reliability") }),
    field.number({ name: "rated_time", required: true, when: claims("reliability") }),
    field.number({ name: "mean_life", required: true, when: claims("mean_life") }),
    confidenceField(),
    field.count({ name: "allowed_failures", blank: "0" }),
    field.number({ name: "test_time", words: "time_or_units" }),
    field.count({ name: "sample_size", words: "units_or_time" }),
  ],
  moreOptions: [location],
  examples: [
    {
      name: "reliability-claim",
      options: { shape: "2", reliability: "95", rated_time: "1000", test_time: "1500" },
    },
    {
      name: "mean-life-claim",
      options: { shape: "1", claim: "mean_life", mean_life: "5000", sample_size: "10" },
    },
  ],

  callFor: ({ claim: _, ...body }) => ({ body }),

  present: (answer, request) => ({
    headline: planText(
      { ...answer, acceptance_number: answer.allowed_failures },
      request.test_time ? given : roundedUp,
    ),
    figures: view.valueTable(t("demonstration.caption"), [
      [t("demonstration.confidence"), answer.achieved_confidence, percent],
      [
        t("demonstration.reliability"),
        request.reliability && answer.demonstrated_reliability,
        percent,
      ],
      [t("demonstration.mean_life"), answer.demonstrated_mean_life],
    ]),
  }),
};

function parseOutcomes(text) {
  const marks = [
    ...text
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s,;、]/g, ""),
  ];
  if (!marks.every((mark) => mark in OUTCOMES)) {
    throw new TypingError("form", { text, example: "A A R A" });
  }
  return marks.map((mark) => OUTCOMES[mark]);
}

/** A test that is stopped at a time rounded down would not show the claim. */
function roundedUp(time) {
  const step = 10 ** Math.min(0, Math.floor(Math.log10(time)) - 3);
  return given(Math.ceil(time / step) * step);
}

function planText({ sample_size, acceptance_number, test_time }, format = given) {
  const limit = acceptance_number
    ? t("plan.at_most", { count: acceptance_number })
    : t("plan.no_failure");
  return t("plan.headline", { count: sample_size, time: format(test_time), limit });
}

function presentPlan(plan) {
  const { sample_size, acceptance_number, test_time } = plan;
  const options = { sample_size, acceptance_number, test_time };
  return {
    headline: planText(plan),
    figures: view.table(t("plan.risks"), ["producer", "consumer"], {
      risk: (party) => t(`plan.${party}`),
      probability: (party) => percent(plan[`${party}_risk`]),
      ...lotColumns((party) => plan[`${party}_point`]),
    }),
    leads: [
      { to: "decision", options: { ...options, ...UNTESTED } },
      { to: "operating", options },
    ],
  };
}

const lotColumns = (lotOf) => ({
  failed_by_rated_time: (item) => percent(lotOf(item).percent_failed / 100),
  hazard_rate: (item) => figure(lotOf(item).hazard_rate),
  mean_life: (item) => figure(lotOf(item).mean_life),
});

const candidateTable = (plans) =>
  view.table(t("plan.candidates"), plans, {
    units: (plan) => given(plan.sample_size),
    failures_allowed: (plan) => given(plan.acceptance_number),
    aql: (plan) => given(plan.aql_percent),
    lq: (plan) => figure(plan.lq_percent),
    producer_risk: (plan) => percent(plan.producer_risk),
    consumer_risk: (plan) => percent(plan.consumer_risk),
  });
