// Downloading the report of the answer on show. Its details outlast the answer.

import { byId, fill, say } from "./dom.js";
import { download } from "./download.js";
import * as field from "./fields.js";
import { blamed, clearFaults, rootsOf, showFaults, valuesOf } from "./form.js";
import { detailsFor } from "./report-details.js";
import { Task } from "./task.js";
import { language, LANGUAGES } from "./words.js";

const reportLanguage = field.choice({
  name: "language",
  choices: Object.keys(LANGUAGES),
  labelFor: (code) => LANGUAGES[code],
});
const options = [
  field.choice({ name: "format", choices: ["pdf", "html", "docx"] }),
  reportLanguage,
];
const task = new Task(byId("report-progress"), "task.writing_report", refused);
let subject = null;

/** A lot that the data name is not typed: a typed name would stay on for the next lot chosen. */
const details = () =>
  detailsFor(subject.analysis).filter(({ name }) => name !== "lot" || !subject.lot);

export const followLanguage = () => reportLanguage.set(language);

export function offerReport(answered) {
  subject = answered;
  byId("report").hidden = false;
  fill(byId("report-details"), rootsOf(details()));
  clearReportFaults();
  // What was typed for an earlier answer must not reach this one's report unseen.
  if (details().some((detail) => detail.value())) byId("report-details").parentElement.open = true;
}

export function withdrawReport() {
  task.cancel();
  subject = null;
  byId("report").hidden = true;
}

export function reportCall() {
  const query = valuesOf([...options, ...subject.analysis.plotOptions]);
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
  showFaults(problem, fields, byId("report-fault"));
  (blamed(problem, fields)[0]?.control ?? byId("report-fault")).focus();
}

followLanguage();
fill(byId("report-options"), rootsOf(options));
byId("report").addEventListener("submit", (event) => {
  event.preventDefault();
  clearReportFaults();
  download(task, reportCall());
});
