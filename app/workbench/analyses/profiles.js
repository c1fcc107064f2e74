// The steps of a step-stress test: a profile for each lot, typed or read from a table.

import { button, element, fill, say } from "../dom.js";
import * as field from "../fields.js";
import { stepOptions } from "../file-formats.js";
import { clearFaults, concerned, mistyped, rootsOf, showFaults, valuesOf } from "../form.js";
import { parseList, parseNumber, parsePairs, typable } from "../numbers.js";
import { fetchJson } from "../service.js";
import { Task } from "../task.js";
import { noteList, warningList } from "../views.js";
import { lastingText, t } from "../words.js";

const MOST_PROFILES = 50;
const SEVERAL_CELLS = /\t|\n./;

// By the lot's name, so that what was typed outlasts an edit of the data.
const fields = new Map();
let names = [];

const parseSteps = (text) =>
  parsePairs(text, "200: 20; 400: 26", (end, stresses) => ({
    end: parseNumber(end),
    stresses: parseList(stresses, parseNumber),
  }));

const stepsText = (steps) =>
  steps
    .map(({ end, stresses }) => `${typable(end)}: ${stresses.map(typable).join(", ")}`)
    .join("; ");

const nameOf = (lot) => (lot ? `steps of ${lot}` : "steps");

export const profileName = (level) => names[level];

export function profileFields(lots = []) {
  names = lots.length > 1 ? lots.map(({ id }) => id) : [""];
  if (names.length > MOST_PROFILES) return [];
  for (const lot of names) if (!fields.has(lot)) fields.set(lot, profileField(lot));
  return names.map((lot) => fields.get(lot));
}

/** The request, with each lot and its steps as a level. */
export function withProfiles({ lots, ...options }) {
  if (lots.length > MOST_PROFILES) {
    const message = t("typing.many_profiles", { count: lots.length, most: MOST_PROFILES });
    throw mistyped([{ pointer: "/lot_column", message }]);
  }
  const levels = lots.map(({ sample }, at) => ({ steps: options[nameOf(names[at])], sample }));
  for (const lot of names) delete options[nameOf(lot)];
  return { levels, ...options };
}

function profileField(lot) {
  const about = {
    name: nameOf(lot),
    words: "steps",
    label: () => (lot ? t("field.steps_of", { lot }) : t("field.steps")),
    pointers: { test: (pointer) => pointer?.startsWith(`/levels/${names.indexOf(lot)}/steps`) },
    required: true,
    wide: true,
  };
  const steps = field.typed(about, parseSteps);
  const forgetTable = offerTable(steps);
  const set = (text) => {
    forgetTable();
    steps.set(text);
  };
  return { ...steps, set };
}

/** Let a file, or cells pasted into the field, fill it in. Gives what forgets that table. */
function offerTable({ root, control }) {
  const options = stepOptions();
  const picker = element("input", { type: "file", hidden: true });
  const [progress, asked] = [element("div"), element("div", { className: "asked" })];
  const fault = element("p", { className: "fault", role: "alert", hidden: true });
  const notes = element("div", { className: "notes", hidden: true });
  const task = new Task(progress, "task.reading", (problem) => {
    ask(problem);
    showFaults(problem, options, fault);
  });
  let table;

  function ask(problem) {
    const wanted = rootsOf(concerned(problem, options));
    asked.append(...wanted.filter((option) => !asked.contains(option)));
  }

  function write(text) {
    control.value = text;
    control.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function clearReading() {
    task.cancel();
    clearFaults(options);
    say(fault);
    notes.hidden = true;
  }

  function forget() {
    clearReading();
    fill(asked);
    for (const option of options) option.set();
  }

  async function read() {
    clearReading();
    write("");
    const reading = await task.run((signal) =>
      fetchJson({ route: "v1/files/step-profile", query: valuesOf(options), body: table }, signal),
    );
    if (!reading) return;
    write(stepsText(reading.steps));
    fill(notes, warningList(reading.warnings), noteList(reading.notes)).hidden = false;
    for (const warning of reading.warnings) ask(warning);
  }

  function use(blob) {
    table = blob;
    forget();
    read();
  }

  picker.addEventListener("change", () => {
    if (picker.files.length) use(picker.files[0]);
    picker.value = "";
  });
  control.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    if (!SEVERAL_CELLS.test(text)) return;
    event.preventDefault();
    use(new Blob([text]));
  });
  // The notes are not about what is typed afterwards.
  control.addEventListener("beforeinput", forget);
  asked.addEventListener("input", read);

  const choose = button(lastingText("source.choose_steps"), () => picker.click(), "link");
  root.append(choose, picker, progress, fault, asked, notes);
  return forget;
}
