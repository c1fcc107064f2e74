// Where the data come from: the text box, or a file that was chosen or dropped.

import { byId } from "./dom.js";

export class Source {
  #text = byId("text");
  #file = null;
  #changed;

  /** `changed(isNew)` is told whether these are other data, or the same data edited. */
  constructor(changed) {
    this.#changed = changed;
    this.#watchText();
    this.#watchFiles();
  }

  /** A File, a Blob of the text, or null if there are no data. */
  get blob() {
    return this.#file ?? (this.#text.value.trim() ? new Blob([this.#text.value]) : null);
  }

  setText(text) {
    this.#text.value = text;
    this.#use(null);
  }

  #use(file) {
    this.#file = file;
    byId("pasted").hidden = Boolean(file);
    byId("chosen").hidden = !file;
    byId("file-name").textContent = file?.name ?? "";
    this.#changed(true);
  }

  #watchText() {
    const text = this.#text;
    let replacesAll = false;
    text.addEventListener("beforeinput", () => {
      replacesAll = text.selectionEnd - text.selectionStart >= text.value.trim().length;
    });
    text.addEventListener("input", () => this.#changed(replacesAll));
  }

  #watchFiles() {
    const picker = byId("file");
    byId("choose-file").addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      if (picker.files.length) this.#use(picker.files[0]);
      picker.value = ""; // or choosing the same file again, after editing it, would do nothing
    });
    byId("remove-file").addEventListener("click", () => {
      this.#use(null);
      this.#text.focus();
    });

    // The whole page takes the drop, since a browser leaves the page for a file that misses.
    const data = byId("data");
    document.addEventListener("dragleave", () => data.classList.remove("dropping"));
    for (const type of ["dragover", "drop"]) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        if (data.hidden) event.dataTransfer.dropEffect = "none";
        data.classList.toggle("dropping", type === "dragover");
        const [file] = event.dataTransfer.files;
        if (type === "drop" && file && !data.hidden) this.#use(file);
      });
    }
  }
}
