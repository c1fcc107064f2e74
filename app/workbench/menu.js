// The user's questions, and the analyses that answer the chosen one.

import { QUESTIONS } from "./analyses/index.js";
import { byId, element } from "./dom.js";
import { lastingText } from "./words.js";

const lastChosen = new Map();
let choose;

function radio(group, key, onchange) {
  const input = element("input", { type: "radio", name: group, onchange });
  return byId(group).appendChild(element("label", {}, input, lastingText(key)));
}

const entries = Object.entries(QUESTIONS).map(([name, analyses]) => ({
  analyses,
  question: radio("questions", `question.${name}`, () =>
    choose(lastChosen.get(analyses) ?? analyses[0]),
  ),
  labels: analyses.map((each) => radio("analyses", `${each.name}.title`, () => choose(each))),
}));

/** `onChoice(analysis)` is told of the user's next choice. */
export function showMenu(analysis, onChoice) {
  choose = onChoice;
  for (const { analyses, question, labels } of entries) {
    const isAsked = analyses.includes(analysis);
    for (const label of labels) label.hidden = !isAsked;
    if (!isAsked) continue;
    lastChosen.set(analyses, analysis);
    question.control.checked = labels[analyses.indexOf(analysis)].control.checked = true;
  }
}
