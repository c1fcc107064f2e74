// The result pane: an answer with its warnings, plot, report and commands, or the reason for none.

import { offerCalls, showCommand } from "./curl.js";
import { byId, element, fill } from "./dom.js";
import { faultText } from "./form.js";
import { csvCall, lotPicker } from "./lots.js";
import { clearPlot, plotCall, showPlot } from "./plot.js";
import { offerReport, reportCall, withdrawReport } from "./report.js";
import { Problem } from "./service.js";
import { leadRow, named, provenanceFold, remark, warningList } from "./views.js";
import { t } from "./words.js";

export function clearResult(reason) {
  clearAnswer();
  fill(byId("lots"));
  fill(byId("no-result"), reason).hidden = false;
}

/** `reading` is the call that read the data, if there was one, and `lot` the name of their lot. */
export function showResult({ reading, ...subject }, keepFocus) {
  // Pasted text is in no file that a command could name.
  const calls = reading?.body instanceof File ? { reading: () => reading } : {};
  byId("no-result").hidden = true;
  if (subject.call.isBatch) showLots(subject, calls);
  else showAnswer(subject, calls);
  if (keepFocus) return;
  byId("result-heading").focus({ preventScroll: true });
  byId("result").scrollIntoView();
}

/** What can still be seen, and tried, when the service refuses the analysis. */
export function showRefusal(analysis, problem) {
  const { graphs = [], leads } = analysis.afterRefusal?.(problem, problem.call.body) || {};
  fill(byId("figures"), leadRow(leads));
  if (graphs.length) showPlot({ analysis, call: problem.call, fileName: analysis.name }, graphs);
}

function clearAnswer() {
  clearPlot();
  withdrawReport();
  offerCalls({});
  fill(byId("figures"));
  fill(byId("workings"));
}

function showAnswer({ analysis, call, answer, lot }, otherCalls) {
  const shown = analysis.present(answer, call.body);
  const { headline, remarks = [], warnings = answer.warnings, remedies, graphs } = shown;
  const sentences = remarks.filter(Boolean).join(t("space"));
  fill(byId("figures"), [
    lot && element("h3", {}, named(t("detail.lot"), lot)),
    element("p", { className: "headline" }, headline),
    remark(sentences),
    warningList(warnings, remedies),
    shown.figures,
  ]);
  fill(byId("workings"), leadRow(shown.leads), shown.workings, provenanceFold(answer.provenance));
  if (graphs) {
    const suffix = lot ? `-${lot.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60)}` : "";
    const subject = { analysis, call, lot, fileName: analysis.name + suffix };
    showPlot(subject, graphs);
    offerReport(subject);
  }
  const fileCalls = graphs && { plot: plotCall, report: reportCall };
  offerCalls({ result: () => call, ...fileCalls, ...otherCalls });
}

function showLots({ analysis, call: batchCall, answer: batch }, otherCalls) {
  const calls = { lots: () => batchCall, csv: () => csvCall(batchCall), ...otherCalls };
  const status = element("p", { className: "unseen", ariaLive: "polite" });

  function showLot(index) {
    const { id, fit, error } = batch.results[index];
    const name = named(t("detail.lot"), id);
    clearAnswer();
    fill(status, name, error && [" ", error.message]);
    if (error) {
      const problem = new Problem({ ...error, detail: error.message, fromService: true });
      const fault = faultText(problem, error.message, analysis.fields);
      fill(byId("figures"), element("h3", {}, name), element("p", { className: "fault" }, fault));
      return offerCalls(calls);
    }
    const call = analysis.callFor({ ...batchCall.body, lots: [batchCall.body.lots[index]] });
    const answer = { ...fit, provenance: batch.provenance };
    showAnswer({ analysis, call, answer, lot: id }, calls);
  }

  const leads = leadRow(analysis.leadsOfLots);
  fill(byId("lots"), lotPicker(batchCall, batch, showLot), leads, status);
}

byId("answer").addEventListener("input", showCommand);
