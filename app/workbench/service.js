// Calls to the service. A call is {route, query, body}; its body is a Blob or an object.

import { askForKey, currentKey } from "./key.js";
import { language, t } from "./words.js";

/** A refusal, from the service or from the page's own checks. `call` is what was refused. */
export class Problem extends Error {
  constructor({ detail, code = "", errors = [], fromService = false, call }) {
    super(detail);
    Object.assign(this, { code, errors, fromService, call });
  }
}

export function addressOf({ route, query, body }) {
  const address = new URL(route, document.baseURI);
  const wording = body && language !== "en" && { language };
  address.search = new URLSearchParams({ ...wording, ...query });
  return address.href;
}

export async function fetchJson(call, signal) {
  return JSON.parse(await (await fetchBlob(call, signal)).text());
}

export async function fetchBlob(call, signal) {
  for (;;) {
    const key = currentKey();
    const { response, blob } = await exchange(call, key, signal);
    if (response.ok) return blob;
    if (response.status !== 401) throw await problemOf(call, response, blob);
    if (!(await askForKey(key))) {
      throw new Problem({ detail: t("key.needed") });
    }
  }
}

async function exchange(call, key, signal) {
  const headers = key ? { "X-API-Key": key } : {};
  let body = call.body;
  if (body && !(body instanceof Blob)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  try {
    const method = body ? "POST" : "GET";
    const response = await fetch(addressOf(call), { method, headers, body, signal });
    return { response, blob: await response.blob() };
  } catch {
    // Browsers refuse to send a file that was saved again after it was chosen, in the same way.
    const orFile = body instanceof File ? t("space") + t("problem.file_changed") : "";
    throw new Problem({ detail: t("problem.no_answer") + orFile });
  }
}

async function problemOf(call, { status }, blob) {
  if (blob.type !== "application/problem+json") {
    return new Problem({ detail: t("problem.on_the_way", { status }) });
  }
  return new Problem({ ...JSON.parse(await blob.text()), fromService: true, call });
}
