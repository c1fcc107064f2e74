// Form fields. Each is named as in the API, so that an error's pointer finds it.
//
// `value()` gives what to send, or undefined for a blank; it throws a TypingError.
// `set(text)` shows a text in the field; with no text, the field is as new.

import { element, fill } from "./dom.js";
import { parseCount, parseList, parseNumber, parsePercent, TypingError } from "./numbers.js";

let fieldCount = 0;

function frame({ name, label, hint, wide, showName, pointers }, control, parts) {
  const id = `field-${++fieldCount}`;
  const fault = element("p", { id: `${id}-fault`, className: "fault", hidden: true });
  const help = element("p", { id: `${id}-hint`, className: "hint", hidden: !hint }, hint);
  const title = [label, showName && [" ", element("code", {}, name)]];
  const className = wide || parts ? "field wide" : "field";
  const root = parts
    ? element("fieldset", { className }, element("legend", {}, title), parts, help, fault)
    : element("div", { className }, element("label", { htmlFor: id }, title), control, help, fault);
  control.id = id;
  control.setAttribute("aria-describedby", `${fault.id} ${help.id}`);
  return {
    name,
    root,
    control,
    fault,
    pointers: pointers ?? new RegExp(`^(/details)?/${name}(/|$)`),
  };
}

function simple(about, control, parse) {
  const field = {
    ...frame(about, control),
    set: (text = about.initial ?? "") => (control.value = text),
    value() {
      const text = control.value.trim();
      if (!text && about.required) throw new TypingError("This is needed.");
      return text ? parse(text) : undefined;
    },
  };
  field.set();
  return field;
}

// Not type="number": browsers drop a decimal mark of another locale there, without a word.
export const typed = (about, parse) =>
  simple(
    about,
    element("input", { placeholder: about.blank ?? "", ariaRequired: about.required }),
    parse,
  );

function menu(choices) {
  const options = Object.entries(choices).map(([value, label]) => new Option(label, value));
  return element("select", {}, options);
}

export const text = (about) => typed(about, String);
export const texts = (about) => typed(about, (text) => text.split(";").map((part) => part.trim()));
export const paragraph = (about) => simple(about, element("textarea", { rows: 2 }), String);
export const number = (about) => typed(about, parseNumber);
export const count = (about) => typed(about, parseCount);
export const percentage = (about) => typed(about, (text) => parsePercent(text, about.least));
export const numbers = (about) => typed(about, (text) => parseList(text, parseNumber));
export const percentages = (about) => typed(about, (text) => parseList(text, parsePercent));

/** `choices` maps values to labels. The first is chosen at the start. */
export const choice = (about) =>
  simple({ initial: Object.keys(about.choices)[0], ...about }, menu(about.choices), String);

export function tick(about) {
  const box = element("input", { type: "checkbox" });
  const field = frame({ ...about, wide: true }, box);
  field.root.querySelector("label").prepend(box);
  return { ...field, set: () => (box.checked = false), value: () => box.checked || undefined };
}

/** One choice for each of several things. Choosing for the last offers one more. */
export function choiceForEach(about) {
  const parts = element("div", { className: "parts" });
  const addMenu = () => {
    const position = parts.children.length + 1;
    const blank = position === 1 ? about.blank : `No ${about.thing} ${position}`;
    const added = menu({ "": blank, ...about.choices });
    added.ariaLabel = `${about.label}, ${about.thing} ${position}`;
    return parts.appendChild(added);
  };
  const first = addMenu();
  parts.addEventListener("input", () => parts.lastChild.value && addMenu());
  return {
    ...frame(about, first, parts),
    set() {
      fill(parts, first);
      first.value = "";
    },
    value() {
      const chosen = [...parts.children].map((part) => part.value);
      while (chosen.at(-1) === "") chosen.pop();
      if (chosen.includes("")) throw new TypingError(`Choose one for each ${about.thing}.`);
      return chosen.length ? chosen : undefined;
    },
  };
}

/** A lot's quality, in one of the four forms that a requirement can take. */
export function requirement(about) {
  const form = menu({
    percent_failed: "% failed by the rated time",
    hazard_rate: "hazard rate at the rated time",
    mean_life: "mean life",
    life: "B-life",
  });
  form.ariaLabel = `${about.label}, form`;
  const amount = element("input", { ariaLabel: about.label });
  const fraction = element("input");
  const lifeOnly = element("label", { hidden: true }, "% failed by that life", fraction);
  const showForm = () => (lifeOnly.hidden = form.value !== "life");
  form.addEventListener("input", showForm);
  return {
    ...frame(about, amount, element("div", { className: "parts" }, amount, form, lifeOnly)),
    set(text = "") {
      [amount.value, form.value, fraction.value] = [text, "percent_failed", ""];
      showForm();
    },
    value() {
      if (!amount.value.trim()) return undefined;
      const quality = { [form.value]: parseNumber(amount.value) };
      if (lifeOnly.hidden) return quality;
      if (!fraction.value.trim()) throw new TypingError("Give the % failed too: 10 for B10.");
      return { ...quality, life_fraction: parsePercent(fraction.value) };
    },
  };
}
