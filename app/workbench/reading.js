// Having the service read the data, showing how it did, and asking what it could not settle.

import { announce, byId, element, fill, say } from "./dom.js";
import { clearFaults, concerned, rootsOf, showFaults, valuesOf } from "./form.js";
import { namedIn } from "./messages.js";
import { fetchJson } from "./service.js";
import { Task } from "./task.js";
import { translated } from "./translation.js";
import { noteList, warningList } from "./views.js";
import { t } from "./words.js";

const TYPING_PAUSE_MILLISECONDS = 500;

export class Reading {
  #task = new Task(byId("reading-progress"), "task.reading", (error) => this.#refused(error));
  #source;
  #changed;
  #format;
  #timer;
  #underWay = null;
  #outcome = null;

  /** `changed(request)` is told of what was read, and of nothing when that is dropped. */
  constructor(source, changed) {
    this.#source = source;
    this.#changed = changed;
  }

  get request() {
    return this.#outcome?.request;
  }

  get fields() {
    return this.#format?.options ?? [];
  }

  /** Start afresh. An option that suited other data could turn failures into survivors here. */
  reset(format) {
    this.#format = format;
    for (const field of this.fields) field.set();
    const pinned = this.fields.filter((field) => format.pinned?.includes(field.name));
    fill(byId("unasked"), rootsOf(this.fields));
    fill(byId("asked"), rootsOf(pinned));
    this.refresh();
  }

  /** Fill in options by name, where they can be seen. */
  preset(texts) {
    for (const field of this.fields.filter(({ name }) => name in texts)) {
      field.set(texts[field.name]);
      byId("asked").append(field.root);
    }
  }

  /** Drop what was read, and read again once the typing pauses. */
  refresh() {
    this.#task.cancel();
    clearTimeout(this.#timer);
    this.#underWay = this.#outcome = null;
    byId("reading").hidden = true;
    this.#changed();
    this.clearFaults();
    this.#countHiddenOptions();
    if (this.#format && this.#source.blob) {
      this.#timer = setTimeout(() => this.read(), TYPING_PAUSE_MILLISECONDS);
    }
  }

  /** Resolves to {call, request}, or to null once the reason is on the page. */
  async read() {
    clearTimeout(this.#timer);
    if (this.#outcome) return this.#outcome;
    const attempt = (this.#underWay ??= this.#attempt());
    const outcome = await attempt;
    if (attempt === this.#underWay) [this.#underWay, this.#outcome] = [null, outcome];
    return outcome;
  }

  clearFaults() {
    clearFaults(this.fields);
    say(byId("data-fault"));
  }

  /** Bring the options that a problem names out of the fold. */
  offer(problem) {
    this.#bringOut(concerned(problem, this.fields));
  }

  async #attempt() {
    this.clearFaults();
    const outcome = await this.#task.run(async (signal) => {
      const body = this.#source.blob;
      if (!body) throw new Error(t("reading.no_data"));
      const call = { route: this.#format.route, query: valuesOf(this.fields), body };
      return { call, ...(await fetchJson(call, signal)) };
    });
    if (outcome) this.#show(outcome);
    return outcome;
  }

  /** A warning names the option that would settle it, so that option comes out of the fold. */
  #show({ notes, warnings, request }) {
    const heading = element("h3", {}, t("reading.heading"));
    fill(byId("reading"), heading, warningList(warnings), noteList(notes));
    this.#changed(request);
    byId("reading").hidden = false;
    const messages = warnings.map(({ message }) => message).join(" ");
    this.#bringOut(namedIn(messages, this.fields));
    const tally = translated(notes.at(-1)) ?? notes.at(-1);
    announce(`${t("reading.done")} ${tally} ${messages}`.trim());
  }

  #bringOut(fields) {
    for (const { root } of fields) {
      const inUse = root.contains(document.activeElement);
      if (!inUse && root.parentElement !== byId("asked")) byId("asked").append(root);
    }
    this.#countHiddenOptions();
  }

  #refused(problem) {
    this.offer(problem);
    showFaults(problem, this.fields, byId("data-fault"));
    announce(problem.message);
  }

  #countHiddenOptions() {
    const controls = [...byId("unasked").querySelectorAll("input, select")];
    const set = controls.filter((control) => control.value).length;
    byId("reading-options-set").textContent = set ? t("reading.options_set", { count: set }) : "";
  }
}
