// Form fields. Each is named as in the API, so that an error's pointer finds it.
//
// The name also finds its texts, unless `words` gives another: `field.NAME`, and `hint.NAME` and
// `blank.NAME` if there are such; `label` is another key, or gives the text.
// `when()` says whether the field applies, and `required` whether it may be blank.
//
// `value()` gives what to send, or undefined for a blank; it throws a TypingError.
// `set(text)` shows a text in the field; with no text, the field is as new.

import { element, fill } from "./dom.js";
import { parseCount, parseList, parseNumber, parsePercent, TypingError } from "./numbers.js";
import { bind, capitalized, hasText, lastingText, t } from "./words.js";

let fieldCount = 0;

const keyOf = (table, { name, words = name }) => `${table}.${words}`;
function labelOf(about) {
  const { label = keyOf("field", about) } = about;
  return typeof label === "string" ? t(label) : label();
}

function frame(about, control, parts) {
  const { name, wide, showName, pointers, when = () => true } = about;
  const id = `field-${++fieldCount}`;
  const hint = hasText(keyOf("hint", about)) && lastingText(keyOf("hint", about));
  const fault = element("p", { id: `${id}-fault`, className: "fault", hidden: true });
  const help = element("p", { id: `${id}-hint`, className: "hint", hidden: !hint }, hint);
  const title = [lastingText(() => labelOf(about)), showName && [" ", element("code", {}, name)]];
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
    label: () => labelOf(about),
    applies: when,
    isSet: () => control.value !== (about.initial ?? ""),
    pointers: pointers ?? new RegExp(`^(/details)?/${name}(/|$)`),
  };
}

function simple(about, control, parse) {
  const field = {
    ...frame(about, control),
    set: (text = about.initial ?? "") => (control.value = text),
    value() {
      const text = control.value.trim();
      if (!text && about.required) throw new TypingError("needed");
      return text ? parse(text) : undefined;
    },
  };
  field.set();
  return field;
}

// Not type="number": browsers drop a decimal mark of another locale there, without a word.
export function typed(about, parse) {
  const input = element("input", { placeholder: about.blank ?? "", ariaRequired: about.required });
  if (hasText(keyOf("blank", about))) bind(input, "placeholder", keyOf("blank", about));
  return simple(about, input, parse);
}

export const text = (about) => typed(about, String);
export const texts = (about) => typed(about, (text) => text.split(";").map((part) => part.trim()));
export const paragraph = (about) => simple(about, element("textarea", { rows: 2 }), String);
export const number = (about) => typed(about, parseNumber);
export const count = (about) => typed(about, parseCount);
export const percentage = (about) =>
  typed(about, (text) => parsePercent(text, about.least, about.most));
export const numbers = (about) => typed(about, (text) => parseList(text, parseNumber));
export const percentages = (about) => typed(about, (text) => parseList(text, parsePercent));

/** The labels of `choices` are in the texts' `table`, which is the field's name unless given. */
function menu({ name, table = name, choices, showName, labelFor }, blank) {
  const wordsFor = (value) => {
    const words = t(`${table}.${value}`);
    return showName && words !== value ? `${value}: ${words}` : capitalized(words);
  };
  const option = (value) =>
    bind(new Option("", value), "text", () => (labelFor ?? wordsFor)(value));
  return element(
    "select",
    {},
    blank && bind(new Option("", ""), "text", blank),
    choices.map(option),
  );
}

/** The first choice stands at the start, unless there is an `initial` one or a `blank` key. */
export function choice(about) {
  const initial = about.blank ? "" : about.choices[0];
  return simple({ initial, ...about }, menu(about, about.blank), String);
}

export function tick(about) {
  const box = element("input", { type: "checkbox" });
  const field = frame({ ...about, wide: true }, box);
  field.root.querySelector("label").prepend(box);
  return {
    ...field,
    set: (ticked = false) => (box.checked = ticked),
    isSet: () => box.checked,
    value: () => box.checked || undefined,
  };
}

/** One choice for each stress. Choosing for the last offers one more. */
export function choiceForEachStress(about) {
  const parts = element("div", { className: "parts" });
  const addMenu = () => {
    const position = parts.children.length + 1;
    const none = () => t("stress.none", { position });
    const added = menu({ ...about, showName: false }, position === 1 ? about.blank : none);
    bind(added, "ariaLabel", () => t("stress.of", { name: labelOf(about), position }));
    return parts.appendChild(added);
  };
  const first = addMenu();
  parts.addEventListener("input", () => parts.lastChild.value && addMenu());
  return {
    ...frame(about, first, parts),
    set(value = "") {
      fill(parts, first);
      first.value = value;
      if (value) addMenu();
    },
    value() {
      const chosen = [...parts.children].map((part) => part.value);
      while (chosen.at(-1) === "") chosen.pop();
      if (!chosen.length && about.required) throw new TypingError("needed");
      if (chosen.includes("")) throw new TypingError("each_stress");
      return chosen.length ? chosen : undefined;
    },
  };
}

/** A lot's quality, in one of the four forms that a requirement can take. */
export function requirement(about) {
  const choices = ["percent_failed", "hazard_rate", "mean_life", "life"];
  const form = menu({ choices, labelFor: (value) => t(`requirement.${value}`) });
  bind(form, "ariaLabel", () => t("requirement.form", { name: labelOf(about) }));
  const amount = bind(element("input"), "ariaLabel", () => labelOf(about));
  const fraction = element("input");
  const lifeOnly = element(
    "label",
    { hidden: true },
    lastingText("requirement.fraction"),
    fraction,
  );
  const showForm = () => (lifeOnly.hidden = form.value !== "life");
  form.addEventListener("input", showForm);
  return {
    ...frame(about, amount, element("div", { className: "parts" }, amount, form, lifeOnly)),
    set(text = "") {
      [amount.value, form.value, fraction.value] = [text, choices[0], ""];
      showForm();
    },
    value() {
      if (!amount.value.trim()) return undefined;
      const quality = { [form.value]: parseNumber(amount.value) };
      if (lifeOnly.hidden) return quality;
      if (!fraction.value.trim()) throw new TypingError("life_fraction");
      return { ...quality, life_fraction: parsePercent(fraction.value) };
    },
  };
}
