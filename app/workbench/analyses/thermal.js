// How hot an insulating material may run: by IEC 60216-3, or from all values of a destructive test.

import * as field from "../fields.js";
import { thermalData } from "../file-formats.js";
import { figure, given } from "../format.js";
import * as view from "../views.js";
import { t } from "../words.js";
import { boundFields, graph } from "./shared.js";
import { windowsField, withWindows } from "./windows.js";

const DESTRUCTIVE_EXAMPLE = { name: "destructive", readingOptions: { end_point: "50" } };

const indexTime = field.number({ name: "index_time", blank: "20000" });
const ofAMaterial = {
  data: thermalData,
  details: ["property_name", "property_unit", "initial_value"],
};

export const thermal = {
  ...ofAMaterial,
  name: "thermal",
  route: "v1/thermal/endurance",
  options: [indexTime, windowsField],
  plotOptions: [field.tick({ name: "fixed_scale" })],
  examples: [{ name: "ageing-times" }, DESTRUCTIVE_EXAMPLE],

  callFor: ({ windows = [], groups, ...options }) => ({
    body: { ...options, groups: withWindows(groups, windows) },
  }),

  present: (answer) => ({
    headline: answer.statement,
    remarks: [testText(answer), t(`thermal.${answer.outcome}`)],
    figures: view.valueTable(t("thermal.caption"), [
      [t("thermal.unadjusted", { hours: given(answer.index_time) }), answer.temperature_index],
      [t("thermal.lower_limit", { symbol: answer.lower_limit_symbol }), answer.lower_limit],
      [t("thermal.halving_interval"), answer.halving_interval],
      [t("thermal.ti_10"), answer.temperature_index_10000_hours],
      [t("thermal.activation_energy"), answer.activation_energy_kj_per_mol],
    ]),
    graphs: [graph("endurance", { graph: "endurance" }), ...propertyGraphs(answer)],
    leads: degradationLeads(answer),
    workings: [groupTable(answer.groups), view.fold(t("thermal.steps"), stepTable(answer))],
  }),

  /** The property graphs are most wanted when there is no index. */
  afterRefusal: ({ code }, request) =>
    code !== "invalid_request" && {
      graphs: propertyGraphs(request),
      leads: degradationLeads(request),
    },
};

export const thermalDegradation = {
  ...ofAMaterial,
  name: "thermal_degradation",
  route: "v1/thermal/degradation",
  options: [indexTime, field.numbers({ name: "use_temperatures" }), ...boundFields()],
  moreOptions: [
    field.choice({
      name: "value_scale",
      table: "scales",
      choices: ["log", "linear", "square_root"],
    }),
    field.choice({ name: "time_scale", table: "scales", choices: ["square_root", "linear"] }),
  ],
  examples: [{ ...DESTRUCTIVE_EXAMPLE, options: { use_temperatures: "130" } }],

  present(answer, request) {
    const { lack_of_fit_test: test, temperature_index: index } = answer;
    const figures = { index: figure(index.estimate), hours: given(answer.index_time) };
    const lifeRow = (life) => [
      t("thermal.median_at", { temperature: given(life.temperature) }),
      life,
    ];
    return {
      headline: t("thermal_degradation.headline", figures),
      remarks: [testText(request), t("thermal_degradation.no_ti")],
      figures: view.estimateTable(request, [
        [t("thermal_degradation.index"), index],
        [t("thermal_degradation.halving_interval"), answer.halving_interval],
        [t("figure.activation_energy"), answer.activation_energy_ev],
        [t("detail.initial_value"), answer.initial_value],
        ...answer.lives.map(lifeRow),
      ]),
      graphs: [
        graph("endurance", { graph: "endurance" }),
        graph("properties", { graph: "property" }),
      ],
      leads: [{ to: "thermal" }],
      workings: view.testTable({ degradation_model: test && { ...test, statistic: test.f } }),
    };
  },
};

const degradationLeads = ({ test_type }) =>
  test_type === "destructive" ? [{ to: "thermal_degradation" }] : [];

const testText = ({ test_type, end_point }) =>
  t(end_point === null ? "thermal.test" : "thermal.test_to", {
    test: t(`test_type.${test_type}`),
    end: given(end_point),
  });

function propertyGraphs({ test_type, groups }) {
  const measured = ["non_destructive", "destructive"].includes(test_type) ? groups : [];
  return measured.map(({ temperature }) =>
    graph("property", { graph: "property", temperature }, { temperature: given(temperature) }),
  );
}

const groupTable = (groups) =>
  view.table(t("thermal.groups"), groups, {
    temperature: (group) => `${given(group.temperature)} °C`,
    specimens: (group) => given(group.specimens),
    times_known: (group) => given(group.known_time_count),
    mean_time: (group) => figure(group.mean_time),
    window: groups[0].window && (({ window }) => view.span(window.start, window.end)),
  });

const stepTable = ({ decision_steps }) =>
  view.table(t("thermal.path"), decision_steps, {
    condition: (step) => step.condition,
    value: (step) => figure(step.value),
    limit: (step) => figure(step.limit),
    met: (step) => t(`boolean.${step.passed}`),
  });
