// The inputs, and their way to a result. Any change of an input takes the result away.

import { ANALYSES } from "./analyses/index.js";
import { announce, button, byId, element, fill, say } from "./dom.js";
import { clearFaults, showFaults, valuesOf } from "./form.js";
import { chooseLot, chosenLot, offerLots } from "./lot-choice.js";
import { showMenu } from "./menu.js";
import { applicable, fieldsOf, revealOptions, showLotOptions, showOptions } from "./options.js";
import { Reading } from "./reading.js";
import { followLanguage } from "./report.js";
import { clearResult, showRefusal, showResult } from "./result.js";
import { fetchBlob, fetchJson } from "./service.js";
import { Source } from "./source.js";
import { Task } from "./task.js";
import { language, LANGUAGES, setLanguage, t } from "./words.js";

const DATA_POINTER = /^\/(sample|lots|levels|groups|systems|units)\b/;

const source = new Source(dataChanged);
const reading = new Reading(source, showLots);
const calculating = new Task(byId("calculation-progress"), "task.calculating", refused);
const loading = new Task(byId("reading-progress"), "task.loading", refused);
let analysis;
let showsExample = false;
let hasCalculated = false;
let showsResult = false;

function choose(chosen) {
  const sameData = chosen.data === analysis?.data;
  analysis = chosen;
  hasCalculated = false;
  showMenu(analysis, choose);
  showOptions(analysis);
  introduce();
  // The user's own data always stay, for those who paste first and choose afterwards.
  if (sameData) showLots(reading.request);
  else if (showsExample) source.setText("");
  else reading.reset(analysis.data);
  inputsChanged();
}

function showLots(request) {
  offerLots(request?.lots, analysis.takesOneLot);
  showLotOptions(analysis, request?.lots);
}

function introduce() {
  const { name, data, examples } = analysis;
  byId("purpose").textContent = t(`${name}.purpose`);
  byId("data").hidden = !data;
  byId("data-hint").textContent = data ? t(`data.${data.name}`) : "";
  const link = (example) => button(t(`example.${example.name}`), () => load(example), "link");
  fill(byId("examples"), t("page.load_example"), examples.map(link));
}

async function load({ name, options = {}, readingOptions = {} }) {
  if (analysis.data) {
    const call = { route: `workbench/examples/${name}.csv` };
    const text = await loading.run(async (signal) => (await fetchBlob(call, signal)).text());
    if (!text) return;
    source.setText(text);
    showsExample = true;
    reading.preset(readingOptions);
  }
  for (const field of fieldsOf(analysis)) field.set(options[field.name]);
  inputsChanged();
  await calculate();
}

/** Take the same data and options on to another analysis. */
function follow({ to, lot, options = {} }) {
  if (lot) chooseLot(lot);
  choose(ANALYSES.find(({ name }) => name === to));
  for (const field of analysis.fields.filter(({ name }) => name in options)) {
    field.set(options[field.name]);
  }
  inputsChanged();
  calculate();
}

function dataChanged(isNew) {
  showsExample = false;
  if (isNew) reading.reset(analysis.data);
  else reading.refresh();
  inputsChanged();
}

function readingChanged() {
  reading.refresh();
  inputsChanged();
}

function inputsChanged() {
  loading.cancel();
  calculating.cancel();
  revealOptions(analysis);
  withdraw(hasCalculated ? "result.changed" : "result.first_step");
}

function withdraw(reason) {
  showsResult = false;
  clearFaults(fieldsOf(analysis));
  say(byId("calculation-fault"));
  clearResult(t(reason));
}

/** The answer's warnings and plot are in one language, so they are asked for again. */
function languageChanged() {
  const again = showsResult;
  setLanguage(byId("language").value);
  followLanguage();
  introduce();
  reading.refresh();
  inputsChanged();
  if (again) calculate({ keepFocus: true });
}

/** The call for what was read and what was typed. */
function callOf(read, options) {
  const { lots, ...rest } = read;
  const data = analysis.takesOneLot ? { ...rest, sample: chosenLot(lots).sample } : read;
  const body = { ...data, ...options };
  return { route: analysis.route, body, ...analysis.callFor?.(body) };
}

async function calculate({ keepFocus = false } = {}) {
  hasCalculated = true;
  withdraw("result.none_yet");
  reading.clearFaults();
  const outcome = await calculating.run(async (signal) => {
    const read = analysis.data ? await reading.read() : { request: {} };
    signal.throwIfAborted();
    if (!read) return focusFirstFault();
    const { lots } = read.request;
    const call = callOf(read.request, valuesOf(applicable(analysis)));
    const answer = await fetchJson(call, signal);
    const lot = lots && call.body.sample ? chosenLot(lots).id : undefined;
    return { analysis, call, answer, reading: read.call, lot };
  });
  if (!outcome) return;
  showResult(outcome, keepFocus);
  showsResult = true;
  announce(t("result.ready"));
}

function refused(problem) {
  reading.offer(problem);
  const blamesData = problem.errors?.some(({ pointer }) => DATA_POINTER.test(pointer));
  const place = byId(blamesData && analysis.data ? "data-fault" : "calculation-fault");
  showFaults(problem, [...applicable(analysis), ...reading.fields], place);
  focusFirstFault();
  if (problem.call?.body) showRefusal(analysis, problem);
}

function focusFirstFault() {
  const first = byId("inputs").querySelector("[aria-invalid], .fault[tabindex]:not([hidden])");
  if (!first) return;
  clearResult(t("result.refused"));
  first.focus({ preventScroll: true });
  first.scrollIntoView({ block: "center" });
}

const languageOption = ([code, name]) =>
  element("option", { value: code, lang: code, selected: code === language }, name);

fill(byId("language"), Object.entries(LANGUAGES).map(languageOption));
byId("language").addEventListener("change", languageChanged);
for (const id of ["options", "lot"]) byId(id).addEventListener("input", inputsChanged);
for (const id of ["asked", "unasked"]) byId(id).addEventListener("input", readingChanged);
byId("pool").addEventListener("click", () => {
  reading.preset({ lot_column: "none" });
  readingChanged();
  byId("asked").lastChild.querySelector("input").focus();
});
byId("inputs").addEventListener("submit", (event) => {
  event.preventDefault();
  calculate();
});
byId("result").addEventListener("lead", (event) => follow(event.detail));
choose(ANALYSES[0]);
