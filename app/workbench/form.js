// Several fields at once: their values, and a problem's faults beside the fields that caused them.

import { element, fill, prose, say } from "./dom.js";
import { namedIn, quoted, worded } from "./messages.js";
import { TypingError } from "./numbers.js";
import { Problem } from "./service.js";
import { translated } from "./translation.js";
import { hasText, t } from "./words.js";

export const rootsOf = (fields) => fields.map((field) => field.root);

export const mistyped = (errors) =>
  new Problem({ code: "mistyped", detail: errors[0].message, errors });

/** The values by name, without blanks. Throws a Problem that points at each mistyped field. */
export function valuesOf(fields) {
  const [values, errors] = [{}, []];
  for (const field of fields) {
    try {
      const value = field.value();
      if (value !== undefined) values[field.name] = value;
    } catch (error) {
      if (!(error instanceof TypingError)) throw error;
      errors.push({ pointer: `/${field.name}`, message: error.message });
    }
  }
  if (errors.length) throw mistyped(errors);
  return values;
}

export function clearFaults(fields) {
  for (const field of fields) {
    say(field.fault);
    field.control.ariaInvalid = null;
    field.root.classList.remove("question");
  }
}

/** The fields that a problem's pointers name, in their order on the page. */
export function blamed(problem, fields) {
  const follows = (one, other) =>
    other.root.compareDocumentPosition(one.root) & Node.DOCUMENT_POSITION_FOLLOWING ? 1 : -1;
  return fields.filter((field) => faultOf(field, problem)).sort(follows);
}

/** Those, and the fields that its message names as a way out. */
export const concerned = (problem, fields) => [
  ...new Set([...blamed(problem, fields), ...namedIn(problem.message, fields)]),
];

/** Show each fault at its field, or else the problem at `place`. */
export function showFaults(problem, fields, place) {
  const show = (where, text) => (fill(where, faultText(problem, text, fields)).hidden = false);
  const culprits = blamed(problem, fields);
  for (const field of culprits) {
    // Outside faults of type, all the pointers share one message. Once is enough.
    const isOwn = field === culprits[0] || ["mistyped", "invalid_request"].includes(problem.code);
    if (isOwn) show(field.fault, faultOf(field, problem).message);
    else say(field.fault, t("problem.concerns_this_too"));
    field.control.ariaInvalid = "true";
    field.root.classList.toggle("question", problem.code === "ambiguous_file");
  }
  for (const { root } of concerned(problem, fields)) {
    root.closest("details")?.setAttribute("open", "");
  }
  if (culprits.length) say(place);
  else show(place, problem.message);
}

/** A refusal with no translation follows its kind, and the fields to check, in the page's language. */
export function faultText(problem, message, fields = []) {
  const { code, fromService } = problem;
  if (!fromService) return prose(message);
  const translation = translated(message);
  if (translation) return worded(translation, fields);
  const kind = t(hasText(`problem.${code}`) ? `problem.${code}` : "problem.other");
  const names = concerned(problem, fields).map((field) => quoted(field.label()));
  return [
    kind,
    names.length > 0 && [t("space"), t("problem.check", { names: names.join(t("comma")) })],
    element("span", { lang: "en", className: "english" }, worded(message, fields)),
  ];
}

function faultOf(field, problem) {
  const isOwn = ({ pointer }) => pointer === `/${field.name}` || field.pointers.test(pointer);
  return problem.errors?.find(isOwn);
}
