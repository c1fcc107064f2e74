// The fits of all the lots in a file, a page at a time, with one of them chosen.

import { button, element, fill } from "./dom.js";
import { counted, figure } from "./format.js";
import { lifeName, table, warningList } from "./views.js";

const PAGE_LENGTH = 20;

/** Calls `choose(index)` at once for the first lot that has a fit, and then at each choice. */
export function lotPicker({ results, warnings }, choose) {
  let chosen = Math.max(
    0,
    results.findIndex((result) => result.fit),
  );
  let page = Math.floor(chosen / PAGE_LENGTH);
  const life = results[chosen].fit?.lives[0];
  const headings = [
    "Lot",
    "Units",
    "Failed",
    "Shape",
    "Scale",
    life ? lifeName(life) : "Life",
    "Remark",
  ];
  const unfitted = results.filter((result) => result.error).length;
  const caption = `${counted(results.length, "lot")}${unfitted ? `, ${unfitted} with no fit` : ""}. Choose one for its plot and report.`;

  const place = element("div");
  const search = element("input", {
    type: "search",
    ariaLabel: "Find a lot",
    placeholder: "Find a lot",
  });
  const position = element("span", { className: "hint", role: "status" });
  const turn = (pages) => () => showPage(page + pages);
  const pager = element("div", { className: "row", hidden: results.length <= PAGE_LENGTH }, [
    search,
    button("Previous", turn(-1)),
    button("Next", turn(1)),
    position,
  ]);
  search.addEventListener("input", () => showPage(0));

  function row(index) {
    const onchange = () => choose((chosen = index));
    const radio = element("input", {
      type: "radio",
      name: "lot",
      checked: index === chosen,
      onchange,
    });
    return [element("label", {}, radio, results[index].id), ...cellsOf(results[index].fit)];
  }

  function showPage(wanted) {
    const sought = search.value.trim().toLowerCase();
    const found = [...results.keys()].filter((index) =>
      results[index].id.toLowerCase().includes(sought),
    );
    const pages = Math.max(1, Math.ceil(found.length / PAGE_LENGTH));
    page = Math.min(Math.max(wanted, 0), pages - 1);
    position.textContent = `Page ${page + 1} of ${pages}, ${counted(found.length, "lot")}`;
    const shown = found.slice(page * PAGE_LENGTH, (page + 1) * PAGE_LENGTH);
    fill(place, table(caption, headings, shown.map(row)));
  }

  showPage(page);
  choose(chosen);
  return [warningList(warnings), place, pager];
}

function cellsOf(fit) {
  if (!fit) return [...Array(5).fill(figure(null)), "no fit"];
  const estimates = [fit.shape, fit.scale, fit.lives[0]].map(({ estimate }) => figure(estimate));
  const remark = fit.warnings.length ? counted(fit.warnings.length, "warning") : "";
  return [`${fit.sample_size}`, `${fit.failure_count}`, ...estimates, remark];
}
