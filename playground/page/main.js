// Starts the playground, and joins its controls to its answers.
/* global byId, make, pageData, Tabs, PARSE_VIEWS, Engine, Fields, stateInAddress, linkTo, ReportView, Answers */

const REPORT_VIEWS = { sentences: "Sentences", ambiguity: "Ambiguity", properties: "Properties", chomsky: "Chomsky form", parser: "LL and LR" };
/** Browsers limit how often a page may change its address. */
const ADDRESS_MILLISECONDS = 110;
/** And how long an address may be. */
const LONGEST_LINK = 500_000;

class Playground {
  #engine;
  #answers;
  #fields = new Fields(() => this.#update());
  #tabs = new Tabs({ ...PARSE_VIEWS, ...REPORT_VIEWS }, () => this.#update());
  #isAddressDue = false;

  /**
   * @param {PlaygroundData} data
   * @param {Engine} engine
   */
  constructor({ examples, largestFile }, engine) {
    this.#engine = engine;
    const reportView = new ReportView({
      useGrammar: (grammar) => this.#goTo({ ...this.#withoutOptions(), grammar }),
      useSentence: (sentence) => this.#goTo({ ...this.#state(), sentence, view: "overview" }),
    });
    this.#answers = new Answers(engine, reportView);
    this.#offerExamples(examples);
    this.#offerFiles(largestFile);
    byId("share").addEventListener("click", () => this.#share());
    const loadAddress = () => this.#load(stateInAddress() ?? examples[0]?.state ?? {});
    window.addEventListener("popstate", loadAddress);
    loadAddress();
  }

  /** @returns {State} */
  #state() {
    return { view: this.#tabs.view, ...this.#fields.read() };
  }

  /** The state for another grammar, which the options for reading this one do not fit. */
  #withoutOptions() {
    return { ...this.#state(), file: "", from: "", symbols: "", input: "", start: "", empty: "" };
  }

  #update() {
    byId("status").textContent = "";
    this.#answers.show(this.#state());
    this.#keepInAddressSoon();
  }

  #keepInAddressSoon() {
    if (this.#isAddressDue) return;
    this.#isAddressDue = true;
    setTimeout(() => {
      this.#isAddressDue = false;
      this.#keepInAddress();
    }, ADDRESS_MILLISECONDS);
  }

  /** @param {State} state */
  #load(state) {
    this.#fields.write(state);
    this.#tabs.show(state.view ?? "");
    this.#update();
  }

  /**
   * Replaces what is typed. The browser's Back brings it again.
   * @param {State} state
   */
  #goTo(state) {
    this.#keepInAddress();
    history.pushState(null, "");
    this.#load(state);
  }

  /** @returns {boolean} whether the state fits in the address */
  #keepInAddress() {
    const link = linkTo(this.#state());
    const fits = link.length <= LONGEST_LINK;
    history.replaceState(null, "", fits ? link : linkTo({}));
    return fits;
  }

  async #share() {
    const status = byId("status");
    if (!this.#keepInAddress()) {
      status.textContent = "This is too long for a link. Send the grammar as a file.";
      return;
    }
    try {
      await navigator.clipboard.writeText(location.href);
      status.textContent = "The link is copied.";
    } catch {
      status.textContent = "Copy the link from the address bar.";
    }
  }

  /** @param {PlaygroundData["examples"]} examples */
  #offerExamples(examples) {
    const menu = /** @type {HTMLSelectElement} */ (byId("examples"));
    make(menu, "option", "Examples").hidden = true;
    for (const { title } of examples) make(menu, "option", title);
    menu.selectedIndex = 0;
    menu.addEventListener("change", () => {
      const example = examples[menu.selectedIndex - 1];
      menu.selectedIndex = 0;
      if (example) this.#goTo({ view: this.#tabs.view, ...example.state });
    });
  }

  /** @param {number} largestFile in bytes */
  #offerFiles(largestFile) {
    const chooser = /** @type {HTMLInputElement} */ (byId("chooser"));
    byId("open").addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", async () => {
      const file = chooser.files?.[0];
      // One byte too many is enough for the engine to refuse it.
      if (file) await this.#open(file.name, await file.slice(0, largestFile + 1).arrayBuffer());
      chooser.value = "";
    });
    const forgetName = () => this.#fields.write({ ...this.#state(), file: "" });
    byId("file-name").addEventListener("click", () => {
      forgetName();
      this.#update();
    });
    const text = /** @type {HTMLTextAreaElement} */ (byId("grammar-text"));
    text.addEventListener("beforeinput", () => {
      const replacesAll = text.selectionEnd - text.selectionStart === text.value.length;
      if (replacesAll) forgetName();
    });
  }

  /**
   * @param {string} name
   * @param {ArrayBuffer} bytes
   */
  async #open(name, bytes) {
    /** @type {Reply<string> | undefined} */
    const reply = await this.#engine.run(bytes);
    if (!reply) return;
    if ("answer" in reply) return this.#goTo({ ...this.#withoutOptions(), file: name, grammar: reply.answer });
    // Decoding may have cancelled the work on what is typed.
    this.#update();
    byId("status").textContent = `${name} was not opened. ${reply.failure}`;
  }
}

async function start() {
  const data = /** @type {PlaygroundData} */ (pageData());
  /** @type {Engine} */
  let engine;
  try {
    engine = await Engine.load(data);
  } catch {
    document.body.textContent = "The playground could not start. It needs a current browser, with WebAssembly turned on.";
    return;
  }
  new Playground(data, engine);
}

start();
