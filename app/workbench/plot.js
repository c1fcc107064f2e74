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

export const plotCall = ({ route, body }) => ({
  route: `${route}/plot`,
  query: { format: "svg" },
  body,
});

export function clearPlot() {
  task.cancel();
  URL.revokeObjectURL(address);
  say(byId("plot-fault"));
  fill(byId("plot")).hidden = true;
}

export async function showPlot({ analysis, call, fileName }) {
  const picture = await task.run((signal) => fetchBlob(plotCall(call), signal));
  if (!picture) return;
  address = URL.createObjectURL(picture);
  const image = element("img", { src: address, alt: analysis.plotDescription });
  const save = element("a", { href: address, download: `${fileName}.svg` }, "Save the plot as SVG");
  fill(byId("plot"), image, element("figcaption", {}, save)).hidden = false;
}
