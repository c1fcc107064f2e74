import * as field from "../fields.js";
import { figure, given } from "../format.js";
import {
  choiceOption,
  columnOption,
  commonReadingOptions,
  readingOption,
} from "../reading-options.js";
import { fold, headline, remark, table } from "../views.js";
import { windowsField, withWindows } from "./windows.js";

const TEST_TYPES = {
  times: "Times to the end point",
  proof: "Proof test",
  non_destructive: "Non-destructive test",
  destructive: "Destructive test",
};
const OUTCOMES = {
  index: "The temperature index may be reported.",
  adjusted_index: "Only the adjusted index may be reported.",
  graphical_index: "Only a graphical index may be reported.",
  more_data_needed: "No index may be reported from these data.",
};

export const thermal = {
  name: "thermal",
  title: "Thermal endurance",
  purpose: "The temperature index of an insulating material, by IEC 60216-3.",
  route: "v1/thermal/endurance",
  data: {
    route: "v1/files/thermal",
    hint: "Temperatures in °C with hours to the end point, proof-test cycles or measured values. The standard’s .dta and .dst files work too.",
    options: [
      choiceOption("test_type", "Kind of test", TEST_TYPES),
      readingOption(field.number, "end_point", "End point", { hint: "The value that ends a life" }),
      readingOption(field.count, "specimens", "Specimens", { hint: "At each temperature" }),
      columnOption("temperature_column", "Temperatures"),
      columnOption("value_column", "Values"),
      columnOption("specimen_column", "Names"),
      ...commonReadingOptions(),
    ],
  },
  options: [
    field.number({ name: "index_time", label: "Time of the index (h)", blank: "20000" }),
    windowsField,
  ],
  examples: [
    { label: "Times", file: "ageing-times.csv" },
    { label: "Destructive test", file: "destructive.csv", readingOptions: { end_point: "50" } },
  ],

  callFor({ windows = [], groups, ...options }) {
    return { route: this.route, body: { ...options, groups: withWindows(groups, windows) } };
  },

  graphs({ test_type, groups }) {
    const measured = ["non_destructive", "destructive"].includes(test_type) ? groups : [];
    return [
      { label: "Thermal endurance graph", query: { graph: "endurance" } },
      ...measured.map(({ temperature }) => ({
        label: `Property during ageing at ${given(temperature)} °C`,
        query: { graph: "property", temperature },
      })),
    ];
  },

  present(result) {
    const endPoint = result.end_point === null ? "" : `, end point ${given(result.end_point)}`;
    const rows = [
      [`TI at ${given(result.index_time)} h, unadjusted (°C)`, result.temperature_index],
      ["TC, its lower 95 % confidence limit (°C)", result.lower_limit],
      ["HIC, the halving interval (K)", result.halving_interval],
      ["Activation energy (kJ/mol)", result.activation_energy_kj_per_mol],
    ].map(([name, value]) => [name, figure(value)]);
    return {
      summary: [
        headline(result.statement),
        remark(`${TEST_TYPES[result.test_type]}${endPoint}. ${OUTCOMES[result.outcome]}`),
      ],
      figures: table("Behind the statement", ["Figure", "Value"], rows),
      workings: [
        groupTable(result.groups),
        fold("Decision steps", stepTable(result.decision_steps)),
      ],
    };
  },
};

function groupTable(groups) {
  const rows = groups.map((group) => [
    `${given(group.temperature)} °C`,
    given(group.specimens),
    given(group.known_time_count),
    figure(group.mean_time),
    ...(group.window ? [`${given(group.window.start)} to ${given(group.window.end)}`] : []),
  ]);
  const headings = ["Temperature", "Specimens", "Times known", "Mean time (h)", "Window (h)"];
  return table("Ageing temperatures", headings.slice(0, rows[0].length), rows);
}

function stepTable(steps) {
  const rows = steps.map((step) => [
    step.condition,
    figure(step.value),
    figure(step.limit),
    step.passed ? "yes" : "no",
  ]);
  return table("The path through the decision table", ["Condition", "Value", "Limit", "Met"], rows);
}
