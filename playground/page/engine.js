// The library, in a worker. WebAssembly cannot be interrupted, so a job is cancelled by ending its worker.
/* exported Engine */

/** A job that has run for this long is slow. */
const SLOW_MILLISECONDS = 100;
/** A browser takes a while to end a busy worker. So after a slow job, the next waits for a pause in the typing. */
const PAUSE_MILLISECONDS = 250;
const BROKEN = { failure: "The work stopped, perhaps for want of memory. The cykforest command can go further." };

class Engine {
  #module;
  #address;
  #worker;
  /** Started already, to take over at once. */
  #spare;
  /** @type {{ started: number, settle: (reply: undefined) => void } | undefined} */
  #running;
  #waitsForPause = false;
  /** Goes up at each cancellation. */
  #round = 0;

  /**
   * @param {PlaygroundData} data
   * @returns {Promise<Engine>}
   */
  static async load({ engine, worker }) {
    const packed = Uint8Array.from(atob(engine), (character) => character.charCodeAt(0));
    const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    const module = await WebAssembly.compile(await new Response(unpacked).arrayBuffer());
    return new Engine(module, URL.createObjectURL(new Blob([worker], { type: "text/javascript" })));
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {string} address that of the worker's source
   */
  constructor(module, address) {
    this.#module = module;
    this.#address = address;
    this.#worker = this.#start();
    this.#spare = this.#start();
  }

  /**
   * Cancels the job before it.
   * @template Answer
   * @param {Job} job
   * @returns {Promise<Reply<Answer> | undefined>} undefined if it is cancelled in its turn
   */
  async run(job) {
    this.cancel();
    if (this.#waitsForPause) {
      const round = this.#round;
      await new Promise((resume) => setTimeout(resume, PAUSE_MILLISECONDS));
      if (round !== this.#round) return undefined;
      this.#waitsForPause = false;
    }
    return new Promise((settle) => {
      this.#running = { started: performance.now(), settle };
      this.#worker.onmessage = (/** @type {MessageEvent<string | null>} */ { data }) => {
        this.#running = undefined;
        if (data === null) this.#replaceWorker();
        settle(data === null ? BROKEN : JSON.parse(data));
      };
      this.#worker.postMessage(job);
    });
  }

  cancel() {
    this.#round += 1;
    if (!this.#running) return;
    this.#waitsForPause = performance.now() - this.#running.started > SLOW_MILLISECONDS;
    this.#running.settle(undefined);
    this.#running = undefined;
    this.#replaceWorker();
  }

  #replaceWorker() {
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = this.#spare;
    this.#spare = this.#start();
  }

  #start() {
    const worker = new Worker(this.#address);
    worker.postMessage(this.#module);
    return worker;
  }
}
