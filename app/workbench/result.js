// The result pane: an answer with its warnings, plot, report and commands, or the reason for none.

import { offerCalls, showCommand } from "./curl.js";
import { byId, element, fill, prose } from "./dom.js";
import { lotPicker } from "./lots.js";
import { clearPlot, plotCall, showPlot } from "./plot.js";
import { offerReport, reportCall, withdrawReport } from "./report.js";
import { provenanceFold, warningList } from "./views.js";

export function clearResult(reason) {
  clearAnswer();
  fill(byId("lots"));
  fill(byId("no-result"), reason).hidden = false;
}

/** `reading` is the call that read the data, if there was one. */
export function showResult({ analysis, call, answer, reading, lot }) {
  // Pasted text is in no file that a command could name.
  const calls = reading?.body instanceof File ? { "Reading the file": () => reading } : {};
  byId("no-result").hidden = true;
  if (call.body.lots) showLots(analysis, call, answer, calls);
  else showAnswer({ analysis, call, answer, fileName: analysis.name, lot }, calls);
  byId("result-heading").focus({ preventScroll: true });
  byId("result").scrollIntoView();
}

function clearAnswer() {
  clearPlot();
  withdrawReport();
  offerCalls({});
  fill(byId("figures"));
  fill(byId("workings"));
  byId("answer").hidden = true;
}

function showAnswer(subject, otherCalls) {
  const { analysis, call, answer } = subject;
  const { summary, figures, workings } = analysis.present(answer, call.body);
  fill(byId("figures"), summary, warningList(answer.warnings), figures);
  fill(byId("workings"), workings, provenanceFold(answer.provenance));
  byId("answer").hidden = false;
  showPlot(subject);
  offerReport(subject);
  offerCalls({
    "The result": () => call,
    "The plot": plotCall,
    "The report": reportCall,
    ...otherCalls,
  });
}

function showLots(analysis, batchCall, batch, otherCalls) {
  const calls = { "All lots": () => batchCall, ...otherCalls };
  const about = element("div", { ariaLive: "polite" });

  function showLot(index) {
    const { id, fit, error } = batch.results[index];
    clearAnswer();
    const fault = error && element("p", { className: "fault" }, prose(error.message));
    fill(about, element("h3", {}, `Lot: ${id}`), fault);
    if (error) {
      offerCalls(calls);
      return;
    }
    const call = analysis.callFor({ ...batchCall.body, lots: [batchCall.body.lots[index]] });
    const answer = { ...fit, provenance: batch.provenance };
    const fileName = `${analysis.name}-${id.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60)}`;
    showAnswer({ analysis, call, answer, fileName, lot: id }, calls);
  }

  fill(byId("lots"), lotPicker(batch, showLot), about);
}

byId("answer").addEventListener("input", showCommand);
