// An analysis's options: those of each lot and the usual ones in the open, the others in a fold.

import { byId, fill } from "./dom.js";
import { rootsOf } from "./form.js";

let ofLots = [];

export const fieldsOf = (analysis) => [...ofLots, ...analysis.fields];
export const applicable = (analysis) => fieldsOf(analysis).filter((field) => field.applies());

export function showOptions({ options, moreOptions }) {
  fill(byId("usual-options"), rootsOf(options));
  fill(byId("more-options"), rootsOf(moreOptions));
  Object.assign(byId("more"), { hidden: !moreOptions.length, open: false });
}

/** Fields that stay are not put in again, since one of them may have the focus. */
export function showLotOptions(analysis, lots) {
  const before = ofLots;
  ofLots = analysis.lotOptions?.(lots) ?? [];
  const same = before.length === ofLots.length && before.every((field, at) => field === ofLots[at]);
  if (!same) fill(byId("lot-options"), rootsOf(ofLots));
}

/** Analyses share fields, and what was typed for one must not reach another unseen. */
export function revealOptions({ fields, moreOptions }) {
  for (const field of fields) field.root.hidden = !field.applies();
  if (moreOptions.some((field) => field.applies() && field.isSet())) byId("more").open = true;
}
