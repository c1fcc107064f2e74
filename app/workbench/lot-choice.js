// Which of a file's lots is meant. It is held by name, and so outlasts an edit of the data.

import { byId, fill } from "./dom.js";

let chosen;

export const chooseLot = (name) => (chosen = name);
export const isChosen = ({ id }) => id === chosen;
export const chosenLot = (lots) => lots.find(isChosen) ?? lots[0];

/** The menu is there only where an analysis takes one lot of several. */
export function offerLots(lots = [], takesOneLot = false) {
  const menu = fill(byId("lot"));
  byId("pool").hidden = lots.length < 2;
  byId("lot-choice").hidden = !takesOneLot || lots.length < 2;
  if (byId("lot-choice").hidden) return;
  for (const lot of lots) menu.append(new Option(lot.id, lot.id, false, isChosen(lot)));
}

byId("lot").addEventListener("input", () => chooseLot(byId("lot").value));
