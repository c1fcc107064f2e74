// Calls to the service. A call is {route, query, body}; its body is a Blob or an object.

import { askForKey, currentKey } from "./key.js";

/** A refusal, from the service or from the page's own checks. */
export class Problem extends Error {
  constructor({ detail, code = "", errors = [] }) {
    super(detail);
    this.code = code;
    this.errors = errors;
  }
}

export function addressOf({ route, query = {} }) {
  const address = new URL(route, document.baseURI);
  address.search = new URLSearchParams(query);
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
    if (response.status !== 401) throw await problemOf(response, blob);
    if (!(await askForKey(key))) {
      throw new Problem({ detail: "This service needs an API key. Try again to enter one." });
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
    const orFile = body instanceof File ? " If the file has changed since, choose it again." : "";
    const detail = `The service did not answer. Check the connection, and try again.${orFile}`;
    throw new Problem({ detail });
  }
}

async function problemOf(response, blob) {
  if (blob.type === "application/problem+json") return new Problem(JSON.parse(await blob.text()));
  return new Problem({
    detail: `A server on the way answered with HTTP status ${response.status}. Try again, or tell the operator.`,
  });
}
