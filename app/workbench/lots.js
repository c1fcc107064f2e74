// The fits of all the lots in a file, a page at a time, with one of them chosen.

import { button, element, fill, say } from "./dom.js";
import { download } from "./download.js";
import { figure, given, valueOrBound } from "./format.js";
import { chooseLot, isChosen } from "./lot-choice.js";
import { Task } from "./task.js";
import { ageText, lifeRows, parameterRows, remark, table, warningList, warns } from "./views.js";
import { t } from "./words.js";

const PAGE_LENGTH = 20;

export const csvCall = (call) => ({ ...call, query: { format: "csv" }, output: "lots.csv" });

/** Calls `show(index)` at once for the lot chosen before or the first with a fit, then at each choice. */
export function lotPicker(call, { results, warnings }, show) {
  const fitted = results.filter(({ fit }) => fit);
  let chosen = results.indexOf(results.find(isChosen) ?? fitted[0] ?? results[0]);
  let page = Math.floor(chosen / PAGE_LENGTH);
  const counts = { count: results.length, unfitted: results.length - fitted.length };
  const caption = t(counts.unfitted ? "lots.caption_unfitted" : "lots.caption", counts);

  const columns = fitColumns(results);
  const place = element("div");
  const find = t("lots.find");
  const search = element("input", { type: "search", ariaLabel: find, placeholder: find });
  const position = element("span", { className: "hint", role: "status" });
  const turn = (pages) => () => showPage(page + pages);
  const pager = element("div", { className: "row", hidden: results.length <= PAGE_LENGTH }, [
    search,
    button(t("lots.previous"), turn(-1)),
    button(t("lots.next"), turn(1)),
    position,
  ]);
  search.addEventListener("input", () => showPage(0));

  function choose(index) {
    chosen = index;
    chooseLot(results[index].id);
    show(index);
  }

  function radioOf({ id, index }) {
    const onchange = () => choose(index);
    const checked = index === chosen;
    return element(
      "label",
      {},
      element("input", { type: "radio", name: "lot", checked, onchange }),
      id,
    );
  }

  function showPage(wanted) {
    const sought = search.value.trim().toLowerCase();
    const found = [...results.keys()].filter((index) =>
      results[index].id.toLowerCase().includes(sought),
    );
    const pages = Math.max(1, Math.ceil(found.length / PAGE_LENGTH));
    page = Math.min(Math.max(wanted, 0), pages - 1);
    position.textContent = t("lots.page", { page: page + 1, pages, count: found.length });
    const shown = found.slice(page * PAGE_LENGTH, (page + 1) * PAGE_LENGTH);
    const rows = shown.map((index) => ({ ...results[index], index }));
    fill(place, table(caption, rows, { lot: radioOf, ...columns }));
  }

  showPage(page);
  choose(chosen);
  return [warningList(warnings), place, remark(ageText(call.body)), pager, csvButton(call)];
}

/** The columns of a table of {fit}, where a fit may be missing. */
export function fitColumns(parts) {
  const like = parts.find(({ fit }) => fit)?.fit;
  const rowsOf = (fit) => [...parameterRows(fit.distribution, fit), lifeRows(fit)[0]];
  const column = ([heading], index) => [
    heading,
    { heading, cell: ({ fit }) => (fit ? valueOrBound(rowsOf(fit)[index][1]) : figure(null)) },
  ];
  return {
    units: ({ fit }) => given(fit?.sample_size),
    failed: ({ fit }) => given(fit?.failure_count),
    ...(like && Object.fromEntries(rowsOf(like).map(column))),
    remark: ({ fit }) => (fit ? remarkOn(fit) : t("lots.no_fit")),
  };
}

function remarkOn(fit) {
  const count = fit.warnings.length;
  if (warns(fit, "poor_fit")) return element("strong", {}, t("lots.poor_fit"));
  return count > 0 && t("lots.warnings", { count });
}

function csvButton(call) {
  const [progress, fault] = [element("div"), element("p", { className: "fault", hidden: true })];
  const task = new Task(progress, "task.writing_table", ({ message }) => say(fault, message));
  fault.role = "alert";
  const save = () => {
    say(fault);
    download(task, csvCall(call));
  };
  return [element("div", { className: "row" }, button(t("lots.download"), save), progress), fault];
}
