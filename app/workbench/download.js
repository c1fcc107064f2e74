// Saving what a call answers as a file.

import { announce, element } from "./dom.js";
import { fetchBlob } from "./service.js";
import { t } from "./words.js";

const GRACE_MILLISECONDS = 60_000;

export async function download(task, call) {
  const file = await task.run((signal) => fetchBlob(call, signal));
  if (!file) return;
  const href = URL.createObjectURL(file);
  element("a", { href, download: call.output }).click();
  setTimeout(() => URL.revokeObjectURL(href), GRACE_MILLISECONDS);
  announce(t("result.downloaded", { name: call.output }));
}
