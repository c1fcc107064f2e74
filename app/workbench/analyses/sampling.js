import * as field from "../fields.js";
import { counted, figure, given, percent } from "../format.js";
import { bullets, fold, headline, remark, table } from "../views.js";

export const sampling = {
  name: "sampling",
  title: "Lot acceptance",
  purpose:
    "A life-test sampling plan of TCVN 4555, with its true risks. Give a lot size and a requirement, both requirements, or the rejectable one alone.",
  route: "v1/sampling/plan",
  options: [
    field.number({
      name: "shape",
      label: "Weibull shape",
      required: true,
      hint: "Known in advance",
    }),
    field.number({ name: "location", label: "Location", blank: "0", hint: "Failure-free time" }),
    field.number({
      name: "rated_time",
      label: "Rated time",
      required: true,
      hint: "Of the requirements",
    }),
    field.number({
      name: "test_time",
      label: "Test time",
      blank: "The rated time",
      hint: "In the same unit",
    }),
    field.count({ name: "lot_size", label: "Lot size" }),
    field.requirement({
      name: "acceptable",
      label: "Acceptable quality",
      hint: "A lot this good should pass.",
    }),
    field.requirement({
      name: "rejectable",
      label: "Rejectable quality",
      hint: "A lot this bad should be rejected.",
    }),
  ],
  examples: [
    {
      label: "Shortened test",
      options: {
        shape: "2.5",
        rated_time: "1000",
        test_time: "800",
        lot_size: "2000",
        acceptable: "1.2",
        rejectable: "8",
      },
    },
  ],

  graphs: ({ plans }) =>
    plans.map((plan, index) => ({
      label: `Operating characteristic of the plan with ${counted(plan.sample_size, "unit")}`,
      query: { plan_index: index },
    })),

  present({ scheme, plans, steps }) {
    const [plan] = plans;
    const limit = plan.acceptance_number
      ? `at most ${counted(plan.acceptance_number, "failure")}`
      : "no failure";
    const levels = `AQL ${given(plan.aql_percent)} % and LQ ${figure(plan.lq_percent)} % at the test time`;
    return {
      summary: [
        headline(
          `Test ${counted(plan.sample_size, "unit")} for a time of ${given(plan.test_time)}; accept on ${limit}`,
        ),
        remark(
          `Scheme ${scheme}. ${levels}.${plans.length > 1 ? " This is the closest of the candidates." : ""}`,
        ),
      ],
      figures: [riskTable(plan), plans.length > 1 && candidateTable(plans)],
      workings: fold("Steps through the standard", bullets(steps.map((step) => step.message))),
    };
  },
};

function riskTable(plan) {
  const row = (name, risk, lot) => [
    name,
    percent(risk),
    percent(lot.percent_failed / 100),
    figure(lot.hazard_rate),
    figure(lot.mean_life),
  ];
  return table(
    "True risks, and the lots at which they hold",
    ["Risk", "Probability", "Failed by the rated time", "Hazard rate", "Mean life"],
    [
      row("Producer’s: good lot rejected", plan.producer_risk, plan.producer_point),
      row("Consumer’s: bad lot accepted", plan.consumer_risk, plan.consumer_point),
    ],
  );
}

function candidateTable(plans) {
  const rows = plans.map((plan) => [
    given(plan.sample_size),
    given(plan.acceptance_number),
    given(plan.aql_percent),
    figure(plan.lq_percent),
    percent(plan.producer_risk),
    percent(plan.consumer_risk),
  ]);
  const headings = [
    "Units",
    "Failures allowed",
    "AQL (%)",
    "LQ (%)",
    "Producer’s risk",
    "Consumer’s risk",
  ];
  return table("Candidates, closest first", headings, rows);
}
