// The plot. As an image it can run no script, whatever text it holds.

import { announce, byId, element, fill, say } from "./dom.js";
import { faultText, rootsOf, valuesOf } from "./form.js";
import { fetchBlob } from "./service.js";
import { Task } from "./task.js";
import { t } from "./words.js";

const task = new Task(byId("plot-progress"), "task.drawing", (problem) => {
  const reason = [t("plot.none"), t("space"), faultText(problem, problem.message)];
  fill(byId("plot-fault"), reason).hidden = false;
  announce(byId("plot-fault").textContent);
});
let address = "";
let subject = null;
let graphs = [];

const chosenGraph = () => graphs[byId("graph").selectedIndex];

export function plotCall() {
  const { query = {} } = chosenGraph();
  return {
    route: `${subject.call.route}/plot`,
    query: { format: "svg", ...query, ...valuesOf(subject.analysis.plotOptions) },
    body: subject.call.body,
    output: `${[subject.fileName, ...Object.values(query)].join("-")}.svg`,
  };
}

export function clearPlot() {
  clearPicture();
  byId("graphs").hidden = true;
}

/** Of many graphs, each {label, query}, one is shown at a time, so that it is large enough to read. */
export function showPlot(answered, offered) {
  [subject, graphs] = [answered, offered];
  fill(
    byId("graph"),
    graphs.map(({ label }) => new Option(label)),
  );
  fill(byId("plot-options"), rootsOf(subject.analysis.plotOptions));
  byId("graph-choice").hidden = graphs.length < 2;
  byId("graphs").hidden = false;
  draw();
}

function clearPicture() {
  task.cancel();
  URL.revokeObjectURL(address);
  say(byId("plot-fault"));
  fill(byId("plot")).hidden = true;
}

async function draw() {
  clearPicture();
  const call = plotCall();
  const picture = await task.run((signal) => fetchBlob(call, signal));
  if (!picture) return;
  address = URL.createObjectURL(picture);
  const image = element("img", { src: address, alt: chosenGraph().label });
  const save = element("a", { href: address, download: call.output }, t("plot.save"));
  fill(byId("plot"), image, element("figcaption", {}, save)).hidden = false;
}

byId("graphs").addEventListener("change", draw);
