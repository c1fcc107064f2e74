// The plot. As an image it can run no script, whatever text it holds.

import { announce, byId, element, fill, say } from "./dom.js";
import { fetchBlob } from "./service.js";
import { Task } from "./task.js";

const task = new Task(byId("plot-progress"), "Drawing the plot", (problem) => {
  const message = `There is no plot. ${problem.message}`;
  say(byId("plot-fault"), message);
  announce(message);
});
let address = "";
let subject = null;
let graphs = [];

const chosenGraph = () => graphs[byId("graph").selectedIndex];

export function plotCall() {
  const { query = {} } = chosenGraph();
  return {
    route: `${subject.call.route}/plot`,
    query: { format: "svg", ...query },
    body: subject.call.body,
    output: `${[subject.fileName, ...Object.values(query)].join("-")}.svg`,
  };
}

export function clearPlot() {
  task.cancel();
  URL.revokeObjectURL(address);
  say(byId("plot-fault"));
  fill(byId("plot")).hidden = true;
}

/** Where an answer has many graphs, one is shown at a time, so that it is large enough to read. */
export function showPlot(answered) {
  subject = answered;
  graphs = subject.analysis.graphs(subject.answer);
  fill(
    byId("graph"),
    graphs.map(({ label }) => new Option(label)),
  );
  byId("graph-choice").hidden = graphs.length < 2;
  draw();
}

async function draw() {
  clearPlot();
  const call = plotCall();
  const picture = await task.run((signal) => fetchBlob(call, signal));
  if (!picture) return;
  address = URL.createObjectURL(picture);
  const image = element("img", { src: address, alt: chosenGraph().label });
  const save = element("a", { href: address, download: call.output }, "Save the plot as SVG");
  fill(byId("plot"), image, element("figcaption", {}, save)).hidden = false;
}

byId("graph").addEventListener("change", draw);
