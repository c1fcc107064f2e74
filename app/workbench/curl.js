// The page's calls as curl commands for a POSIX shell.

import { byId, fill } from "./dom.js";
import { currentKey } from "./key.js";
import { addressOf } from "./service.js";
import { t } from "./words.js";

const PREVIEW_LENGTH = 4000;

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function commandFor(call) {
  const lines = [`curl --silent --show-error --fail-with-body ${quoted(addressOf(call))}`];
  if (currentKey()) lines.push('--header "X-API-Key: $LIFETEST_API_KEY"');
  if (call.output) lines.push(`--output ${quoted(call.output)}`);
  if (call.body instanceof File) {
    lines.push(`--data-binary ${quoted(`@./${call.body.name}`)}`);
  } else {
    // An argument has a limit of length. A here-document has none, and one line of JSON cannot end it.
    lines.push("--header 'Content-Type: application/json'");
    lines.push(`--data-binary @- <<'JSON'\n${JSON.stringify(call.body)}\nJSON`);
  }
  return `${lines.join(" \\\n  ")}\n`;
}

let offered = {};
const chosenCommand = () => commandFor(offered[byId("call").value]());

/** `calls` maps each name of the texts' table `call` to a function that gives the call as it stands now. */
export function offerCalls(calls) {
  offered = calls;
  const names = Object.keys(calls);
  fill(
    byId("call"),
    names.map((name) => new Option(t(`call.${name}`), name)),
  );
  byId("curl").hidden = !names.length;
  showCommand();
}

export function showCommand() {
  const command = byId("call").value ? chosenCommand() : "";
  const cut = command.length > PREVIEW_LENGTH ? `…\n${t("curl.cut")}` : "";
  byId("command").textContent = command.slice(0, PREVIEW_LENGTH) + cut;
  byId("copied").textContent = "";
}

/** By the copy event, since navigator.clipboard is missing on plain HTTP, as closed networks use. */
function copy(text) {
  const supply = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", supply);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  return copied;
}

byId("call").addEventListener("change", showCommand);
byId("copy").addEventListener("click", () => {
  const command = chosenCommand();
  const copied = copy(command);
  if (!copied) byId("command").textContent = command;
  byId("copied").textContent = t(copied ? "curl.copied" : "curl.refused");
});
