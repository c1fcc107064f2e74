// The service's messages, which speak of the API, put in the terms of the page.

import { prose } from "./dom.js";
import { t } from "./words.js";

const ANALYSIS_AT = {
  "weibull/fit": "fit",
  "life/fit": "fit",
  "life/ranking": "ranking",
  "life/nonparametric": "nonparametric",
  "life/comparison": "comparison",
  "life/modes": "modes",
  "life/mixture": "mixture",
  "field/forecast": "forecast",
  "files/warranty": "warranty",
  "files/repairs": "repairs",
  "files/degradation": "paths",
  "sampling/design": "design",
  "thermal/endurance": "thermal",
  "thermal/degradation": "thermal_degradation",
};
// A cell in quotes comes first, so that nothing is found inside it.
const ROUTE = /"[^"]*"|\/v1\/(\w+\/[\w-]+)(?:\/plot)?/g;
const NAME = /"[^"]*"|`(\w+)`|\b([a-z]+(?:_[a-z]+)+)(?:\/\d+)?/g;

export const quoted = (name) => t("result.quoted", { name });

/** The fields whose API names a message holds. */
export function namedIn(message, fields) {
  const names = [...message.matchAll(NAME)].map(([, marked, bare]) => marked ?? bare);
  return fields.filter(({ name }) => names.includes(name));
}

/** With the titles of analyses for their routes, and the labels of `fields` for their names. */
export function worded(message, fields = []) {
  const label = (found, marked, bare) => {
    const field = fields.find(({ name }) => name === (marked ?? bare));
    return field ? quoted(field.label()) : found;
  };
  const title = (found, route) =>
    route in ANALYSIS_AT ? quoted(t(`${ANALYSIS_AT[route]}.title`)) : found;
  return prose(message.replace(NAME, label).replace(ROUTE, title));
}
