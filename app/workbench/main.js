// The inputs, and their way to a result. Any change of an input takes the result away.

import { accelerated } from "./analyses/accelerated.js";
import { sampling } from "./analyses/sampling.js";
import { thermal } from "./analyses/thermal.js";
import { weibull } from "./analyses/weibull.js";
import { announce, button, byId, element, fill, say } from "./dom.js";
import { clearFaults, rootsOf, showFaults, valuesOf } from "./form.js";
import { Reading } from "./reading.js";
import { clearResult, showResult } from "./result.js";
import { fetchBlob, fetchJson } from "./service.js";
import { Source } from "./source.js";
import { Task } from "./task.js";

const ANALYSES = [weibull, accelerated, sampling, thermal];
const DATA_POINTER = /^\/(sample|lots|levels|groups)\b/;
const FIRST_STEP = "Fill in the inputs or load an example, and press Calculate.";

const source = new Source(dataChanged);
const reading = new Reading(source);
const calculating = new Task(byId("calculation-progress"), "Calculating", refused);
const loading = new Task(byId("reading-progress"), "Loading the example", refused);
let analysis;
let showsExample = false;
let hasCalculated = false;

function choose(chosen) {
  analysis = chosen;
  hasCalculated = false;
  byId("purpose").textContent = analysis.purpose;
  byId("data").hidden = !analysis.data;
  byId("data-hint").textContent = analysis.data?.hint ?? "";
  const examples = analysis.examples.map((example) =>
    button(example.label, () => load(example), "link"),
  );
  fill(byId("examples"), "Load an example:", examples);
  fill(byId("options"), rootsOf(analysis.options));
  // The user's own data stay, for those who paste first and choose afterwards.
  if (showsExample) source.setText("");
  else reading.reset(analysis.data);
  inputsChanged();
}

async function load({ file, options = {}, readingOptions = {} }) {
  if (file) {
    const call = { route: `workbench/examples/${file}` };
    const text = await loading.run(async (signal) => (await fetchBlob(call, signal)).text());
    if (!text) return;
    source.setText(text);
    showsExample = true;
    reading.preset(readingOptions);
  }
  for (const field of analysis.options) field.set(options[field.name]);
  inputsChanged();
  await calculate();
}

function dataChanged(isNew) {
  showsExample = false;
  if (isNew) reading.reset(analysis.data);
  else reading.refresh();
  inputsChanged();
}

function inputsChanged() {
  loading.cancel();
  calculating.cancel();
  clearCalculationFaults();
  clearResult(hasCalculated ? "The inputs have changed. Press Calculate." : FIRST_STEP);
}

function clearCalculationFaults() {
  clearFaults(analysis.options);
  say(byId("calculation-fault"));
}

async function calculate() {
  hasCalculated = true;
  clearCalculationFaults();
  reading.clearFaults();
  clearResult("No result yet.");
  const outcome = await calculating.run(async (signal) => {
    const read = analysis.data ? await reading.read() : { request: {} };
    signal.throwIfAborted();
    if (!read) return focusFirstFault();
    const body = { ...read.request, ...valuesOf(analysis.options) };
    const call = analysis.callFor?.(body) ?? { route: analysis.route, body };
    const answer = await fetchJson(call, signal);
    return { analysis, call, answer, reading: read.call, lot: read.request.lots?.[0].id };
  });
  if (!outcome) return;
  showResult(outcome);
  announce("The result is ready.");
}

function refused(problem) {
  reading.offer(problem);
  const unplaced = showFaults(problem, [...reading.fields, ...analysis.options]);
  const blamesData = problem.errors?.some(({ pointer }) => DATA_POINTER.test(pointer));
  say(byId(blamesData ? "data-fault" : "calculation-fault"), unplaced);
  focusFirstFault();
}

function focusFirstFault() {
  const first = byId("inputs").querySelector("[aria-invalid], .fault[tabindex]:not([hidden])");
  if (!first) return;
  clearResult("There is no result. The message among the inputs says why.");
  first.focus({ preventScroll: true });
  first.scrollIntoView({ block: "center" });
}

for (const each of ANALYSES) {
  const checked = each === ANALYSES[0];
  const radio = element("input", {
    type: "radio",
    name: "analysis",
    checked,
    onchange: () => choose(each),
  });
  byId("analyses").append(element("label", {}, radio, each.title));
}
byId("options").addEventListener("input", inputsChanged);
for (const id of ["asked", "unasked"]) {
  byId(id).addEventListener("input", () => {
    reading.refresh();
    inputsChanged();
  });
}
byId("inputs").addEventListener("submit", (event) => {
  event.preventDefault();
  calculate();
});
choose(ANALYSES[0]);
