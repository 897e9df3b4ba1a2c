// What is typed and chosen, and its copy in the fragment of the page's address.
/* global byId */
/* exported Fields, stateInAddress, linkTo */

/** The fields of the page that have a name. */
class Fields {
  #all = /** @type {(HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement)[]} */ ([
    ...document.querySelectorAll("body [name]"),
  ]);

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    for (const field of this.#all) field.addEventListener("input", onEdit);
  }

  /** @returns {State} */
  read() {
    return Object.fromEntries(this.#all.filter((field) => field.value).map((field) => [field.name, field.value]));
  }

  /**
   * A state may come from a stranger's link. It goes only into values, where it stays text.
   * @param {State} state
   */
  write(state) {
    for (const field of this.#all) {
      const value = state[field.name] ?? "";
      // Writing the same value would still move the cursor.
      if (field.value !== value) field.value = value;
      if (field instanceof HTMLSelectElement && field.selectedIndex < 0) field.selectedIndex = 0;
    }
    byId("file-name").textContent = `${state.file ?? ""} ×`;
    byId("file-name").hidden = !state.file;
    if (byId("options").querySelector("option:checked:not(:first-child), input:not(:placeholder-shown)")) {
      byId("options").setAttribute("open", "");
    }
  }
}

/** @returns {State | undefined} */
function stateInAddress() {
  const state = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return Object.keys(state).length > 0 ? state : undefined;
}

/** @param {State} state */
function linkTo(state) {
  const address = new URL(location.href);
  address.hash = new URLSearchParams(state).toString();
  return address.href;
}
