// Life data beyond one fit: which distribution, which lot, which mode, and how many populations.

import * as field from "../fields.js";
import { lifeData } from "../file-formats.js";
import { mistyped } from "../form.js";
import { figure, given, percent } from "../format.js";
import { fitColumns } from "../lots.js";
import * as view from "../views.js";
import { capitalized, t } from "../words.js";
import {
  age,
  bounds,
  family,
  familyText,
  graph,
  hasModes,
  lifeHeadline,
  lives,
  otherFamilyLeads,
  poorFitLeads,
  verdictOf,
} from "./shared.js";

const MOST_LEADS = 8;

const ofOneLot = { data: lifeData, takesOneLot: true, moreOptions: [age] };
const familyName = ({ distribution }) => capitalized(t(`family.${distribution}`));

export const ranking = {
  ...ofOneLot,
  name: "ranking",
  route: "v1/life/ranking",
  options: [...bounds, ...lives],
  examples: [{ name: "one-lot" }],

  present(answer, request) {
    const { candidates } = answer;
    const columnOf = (list, index, heading, format) => [
      heading,
      { heading, cell: (candidate) => format(candidate[list][index].estimate) },
    ];
    const [best, ...others] = candidates;
    const rivals = others
      .filter(({ plausible }) => plausible)
      .map(({ distribution }) => t(`family.${distribution}`));
    const asked = [
      ...best.lives.map((life, at) => columnOf("lives", at, view.lifeName(life), figure)),
      ...best.reliabilities.map((time, at) =>
        columnOf("reliabilities", at, view.reliabilityName(time), percent),
      ),
    ];
    const fitLink = (candidate) =>
      view.leadButton({
        to: "fit",
        label: familyName(candidate),
        options: { distribution: candidate.distribution },
      });
    return {
      headline: view.named(t("ranking.best"), familyName(best)),
      remarks: [
        view.sampleText(best),
        rivals.length > 0 && t("ranking.plausible", { names: rivals.join(t("comma")) }),
        t("ranking.weights"),
        view.ageText(request),
      ],
      remedies: { poor_fit: poorFitLeads(request.sample).filter(({ to }) => to !== "ranking") },
      figures: [
        view.table(t("ranking.caption"), candidates, {
          distribution: fitLink,
          weight: ({ weight }) => percent(weight),
          aicc: ({ aicc }) => figure(aicc),
          ...Object.fromEntries(asked),
        }),
        view.notesOnParts(answer.not_fitted.map((each) => [familyName(each), each])),
      ],
      graphs: [graph("ranking")],
      leads: [{ to: "mixture" }, { to: "nonparametric" }],
    };
  },
};

export const nonparametric = {
  ...ofOneLot,
  name: "nonparametric",
  route: "v1/life/nonparametric",
  options: [...bounds, ...lives],
  examples: [{ name: "one-lot", options: { reliability_times: "500" } }],

  present: (answer, request) => ({
    headline: lifeHeadline(answer),
    remarks: [view.sampleText(answer), t(`nonparametric.${answer.method}`), view.ageText(answer)],
    figures: view.estimateTable(request, view.lifeRows(answer)),
    graphs: [graph("steps")],
    leads: [{ to: "fit" }, { to: "ranking" }],
    workings: view.fold(
      t("nonparametric.steps"),
      view.table(t("nonparametric.caption"), answer.steps, {
        time: ({ start, time }) => (start === time ? given(time) : view.span(start, time)),
        at_risk: ({ at_risk }) => given(at_risk),
        failed: ({ failure_count }) => given(failure_count),
        ...view.boundColumns(request, percent),
      }),
    ),
  }),
};

export const comparison = {
  name: "comparison",
  route: "v1/life/comparison",
  data: lifeData,
  options: [family, ...bounds, ...lives],
  moreOptions: [age],
  examples: [{ name: "three-lots" }],

  present(answer, request) {
    const { lots, identical_test } = answer;
    const level = 1 - request.confidence;
    const contrastTable = (kind, contrasts) =>
      view.estimateTable(
        request,
        contrasts.map((each) => [
          t(`comparison.${kind}`, { lot: each.id, first: lots[0].id }),
          each,
        ]),
        t(`comparison.${kind}s`),
      );
    const fitted = lots.filter(({ fit }) => fit);
    const ownTable = ([name, , format], index) =>
      view.estimateTable(
        request,
        fitted.map(({ id, fit }) => [id, view.lifeRows(fit)[index][1], format]),
        name,
      );
    const rankingOf = ({ id }) => ({
      to: "ranking",
      lot: id,
      label: t("ranking.ask_of", { lot: id }),
    });
    const poor = fitted.filter(({ fit }) => view.warns(fit, "poor_fit"));
    return {
      headline: t(`comparison.${verdictOf(identical_test, level)}`, {
        p: figure(identical_test?.p_value),
      }),
      remarks: [familyText(request), t("comparison.rule", { level: given(level) })],
      remedies: { poor_fit: poor.slice(0, MOST_LEADS).map(rankingOf) },
      figures: [
        contrastTable("ratio", answer.life_ratios),
        contrastTable("difference", answer.life_differences),
        view.table(t("comparison.caption"), lots, { lot: ({ id }) => id, ...fitColumns(lots) }),
        view.remark(view.ageText(request)),
        view.lifeRows(fitted[0]?.fit ?? {}).map(ownTable),
        view.notesOnParts(lots.map((lot) => [lot.id, lot])),
      ],
      graphs: [graph("lots")],
      workings: view.testTable({
        identical: identical_test,
        common_shape: answer.common_shape_test,
        common_scale: answer.common_scale_test,
        log_rank: answer.log_rank_test,
      }),
    };
  },
};

export const modes = {
  ...ofOneLot,
  name: "modes",
  route: "v1/life/modes",
  options: [family, ...bounds, ...lives, field.texts({ name: "without_modes", wide: true })],
  examples: [{ name: "two-modes" }],

  callFor({ sample }) {
    if (hasModes(sample) || !sample.failures?.length) return {};
    throw mistyped([{ pointer: "/mode_column", message: t("typing.no_modes") }]);
  },

  present(answer, request) {
    const removed = request.without_modes ?? [];
    const without = ({ mode }) => ({
      to: "modes",
      label: t("modes.without", { mode }),
      options: { without_modes: mode },
    });
    return {
      headline: lifeHeadline(answer),
      remarks: [
        view.sampleText(answer),
        familyText(request),
        removed.length ? t("modes.removed", { modes: removed.join(t("comma")) }) : t("modes.all"),
        view.ageText(request),
      ],
      remedies: { poor_fit: otherFamilyLeads("modes", request) },
      figures: [
        view.estimateTable(request, view.lifeRows(answer)),
        view.table(t("modes.caption"), answer.modes, {
          mode: ({ mode }) => mode,
          ...fitColumns(answer.modes),
          units: false,
          failed: ({ failure_count }) => given(failure_count),
        }),
        view.notesOnParts(answer.modes.map((each) => [each.mode, each])),
      ],
      graphs: [graph("modes")],
      leads: answer.modes.length > 1 ? answer.modes.slice(0, MOST_LEADS).map(without) : [],
    };
  },
};

export const mixture = {
  ...ofOneLot,
  name: "mixture",
  route: "v1/life/mixture",
  options: [
    field.choice({ name: "model", choices: ["two_populations", "defective_fraction"], wide: true }),
    family,
    ...bounds,
    ...lives,
  ],
  examples: [{ name: "two-modes" }],

  present(answer, request) {
    const isDefective = answer.model === "defective_fraction";
    const populationTable = (population, index) =>
      view.estimateTable(
        request,
        [
          [t("mixture.fraction"), population.fraction, percent],
          ...view.parameterRows(answer.distribution, population),
        ],
        isDefective ? t("mixture.defective") : t("mixture.population", { position: index + 1 }),
      );
    const share = percent(answer.populations[0].fraction.estimate);
    return {
      headline: view.warns(answer, "one_population_suffices")
        ? t("mixture.one_suffices")
        : t(`mixture.${answer.model}`, { share }),
      remarks: [view.sampleText(answer), familyText(answer), view.ageText(request)],
      remedies: { one_population_suffices: [{ to: "fit" }], poor_fit: [{ to: "ranking" }] },
      figures: [
        view.estimateTable(request, view.lifeRows(answer), t("mixture.together")),
        answer.populations.map(populationTable),
      ],
      graphs: [graph("probability")],
      leads: [otherModel(request)],
      workings: view.valueTable(t("mixture.against_one"), [
        [t("mixture.deviance"), answer.deviance],
        [t("mixture.critical_deviance"), answer.critical_deviance],
        [t("mixture.aicc"), answer.aicc],
        [t("mixture.single_aicc"), answer.single_population.aicc],
      ]),
    };
  },

  afterRefusal: ({ code }, request) =>
    code === "no_estimate" && { leads: [otherModel(request), { to: "nonparametric" }] },
};

function otherModel(request) {
  const model = request.model === "two_populations" ? "defective_fraction" : "two_populations";
  return { to: "mixture", label: t(`mixture.try_${model}`), options: { model } };
}
