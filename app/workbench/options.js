// An analysis's options: the usual ones in the open, and the others in a fold.

import { byId, fill } from "./dom.js";
import { rootsOf } from "./form.js";

export const applicable = (analysis) => analysis.fields.filter((field) => field.applies());

export function showOptions({ options, moreOptions }) {
  fill(byId("usual-options"), rootsOf(options));
  fill(byId("more-options"), rootsOf(moreOptions));
  Object.assign(byId("more"), { hidden: !moreOptions.length, open: false });
}

/** Analyses share fields, and what was typed for one must not reach another unseen. */
export function revealOptions({ fields, moreOptions }) {
  for (const field of fields) field.root.hidden = !field.applies();
  if (moreOptions.some((field) => field.applies() && field.isSet())) byId("more").open = true;
}
