// Downloading the report of the answer on show. Its details outlast the answer.

import { announce, byId, element, fill, say } from "./dom.js";
import * as field from "./fields.js";
import { blamed, clearFaults, rootsOf, showFaults, valuesOf } from "./form.js";
import { detailsFor } from "./report-details.js";
import { fetchBlob } from "./service.js";
import { Task } from "./task.js";

const DOWNLOAD_GRACE_MILLISECONDS = 60_000;

const options = [
  field.choice({ name: "format", label: "Format", choices: { pdf: "PDF", html: "HTML" } }),
  field.choice({
    name: "language",
    label: "Language",
    choices: { en: "English", vi: "Tiếng Việt" },
  }),
];
const task = new Task(byId("report-progress"), "Writing the report", refused);
let subject = null;

/** A lot that the data name is not typed: a typed name would stay on for the next lot chosen. */
const details = () =>
  detailsFor(subject.analysis).filter(({ name }) => name !== "lot" || !subject.lot);

export function offerReport(answered) {
  subject = answered;
  fill(byId("report-details"), rootsOf(details()));
  clearReportFaults();
  // What was typed for an earlier answer must not reach this one's report unseen.
  if (details().some((detail) => detail.value())) byId("report-details").parentElement.open = true;
}

export function withdrawReport() {
  task.cancel();
  subject = null;
}

export function reportCall() {
  const query = valuesOf(options);
  return {
    route: `${subject.call.route}/report`,
    query,
    body: { request: subject.call.body, details: { lot: subject.lot, ...valuesOf(details()) } },
    output: `${subject.fileName}-report.${query.format}`,
  };
}

function clearReportFaults() {
  clearFaults([...details(), ...options]);
  say(byId("report-fault"));
}

function refused(problem) {
  const fields = [...details(), ...options];
  say(byId("report-fault"), showFaults(problem, fields));
  (blamed(problem, fields)[0]?.control ?? byId("report-fault")).focus();
}

async function download() {
  clearReportFaults();
  const call = reportCall();
  const report = await task.run((signal) => fetchBlob(call, signal));
  if (!report) return;
  const href = URL.createObjectURL(report);
  element("a", { href, download: call.output }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MILLISECONDS);
  announce(`The report was downloaded as ${call.output}.`);
}

fill(byId("report-options"), rootsOf(options));
byId("report").addEventListener("submit", (event) => {
  event.preventDefault();
  download();
});
