// Work that takes time. It shows progress, can be cancelled, and only its latest run counts.

import { announce, button, element, fill } from "./dom.js";
import { t } from "./words.js";

const QUIET_MILLISECONDS = 300;

export class Task {
  #place;
  #label;
  #fail;
  #running = null;

  /** `label` is the key of its name. `fail` is told of whatever goes wrong in a run that still counts. */
  constructor(place, label, fail) {
    this.#place = place;
    this.#label = label;
    this.#fail = fail;
  }

  /** Resolves to what `work(signal)` gives; to null if it fails, is cancelled or is overtaken. */
  async run(work) {
    this.cancel();
    const running = (this.#running = new AbortController());
    this.#showProgress(running.signal);
    try {
      const outcome = await work(running.signal);
      return running.signal.aborted ? null : outcome;
    } catch (error) {
      if (!running.signal.aborted) this.#fail(error);
      return null;
    } finally {
      running.abort();
    }
  }

  cancel() {
    this.#running?.abort();
    fill(this.#place);
  }

  #showProgress(signal) {
    const start = performance.now();
    const seconds = element("span", { ariaHidden: "true" });
    const label = t(this.#label);
    const cancel = button(t("task.cancel"), () => this.#cancelByHand(), "link");
    const bar = element("progress", { ariaLabel: label });
    const appearing = setTimeout(() => {
      const line = element("p", { className: "progress" }, bar, `${label}…`, seconds, cancel);
      fill(this.#place, line);
      announce(`${label}…`);
    }, QUIET_MILLISECONDS);
    const counting = setInterval(() => {
      seconds.textContent = `${Math.round((performance.now() - start) / 1000)} s`;
    }, 1000);
    signal.addEventListener("abort", () => {
      clearTimeout(appearing);
      clearInterval(counting);
      if (document.activeElement === cancel) {
        // The button is about to go, and the keyboard should not lose its place.
        this.#place.tabIndex = -1;
        this.#place.focus();
      }
      fill(this.#place);
    });
  }

  #cancelByHand() {
    this.cancel();
    const message = t("task.cancelled", { work: t(this.#label) });
    fill(this.#place, element("p", { className: "progress" }, message));
    announce(message);
  }
}
