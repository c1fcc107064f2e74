// The API key. It lives in this module only: never in storage, an address or a copied command.

import { byId, say } from "./dom.js";
import { t } from "./words.js";

let key = "";
let asking = null;

export const currentKey = () => key;

/** Resolves to whether there is a key to try in place of the refused one. */
export async function askForKey(refused) {
  if (refused !== key) return true;
  // Calls that are refused at the same time share one dialog.
  asking ??= showDialog(refused).finally(() => (asking = null));
  return asking;
}

async function showDialog(refused) {
  const [dialog, input] = [byId("key-dialog"), byId("key")];
  say(byId("key-fault"), refused && t("key.refused"));
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
  const given = dialog.returnValue === "use";
  key = given ? input.value.trim() : "";
  input.value = "";
  return given;
}
