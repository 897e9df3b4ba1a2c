// `node latency.js`: how long the playground takes from a keystroke to the frame that shows its result.
import { answered, launch, playground } from "./browser.js";
import { CASES } from "./fitting.js";

const VIEWS = ["overview", "ambiguity", "properties", "chomsky", "parser"];
const KEYSTROKES = 15;

const browser = await launch();
for (const [name, state] of Object.entries(CASES)) {
  const medians = [];
  for (const view of VIEWS) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    await page.goto(playground({ ...state, view }));
    await answered(page);
    const times = [];
    for (let count = 0; count < KEYSTROKES; count++) times.push(await page.evaluate(timeOneKeystroke));
    times.sort((a, b) => a - b);
    medians.push(`${view} ${times[Math.floor(KEYSTROKES / 2)]?.toFixed(0)} ms`);
    await page.close();
  }
  console.log(`${name}: ${medians.join(", ")}`);
}
await browser.close();

/** @returns {Promise<number>} in milliseconds */
async function timeOneKeystroke() {
  const text = /** @type {HTMLTextAreaElement} */ (document.getElementById("grammar-text"));
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  const started = performance.now();
  text.value += " ";
  text.dispatchEvent(new Event("input"));
  await new Promise((done) => new MutationObserver(() => main.ariaBusy === "false" && done(null)).observe(main, { attributes: true }));
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - started;
}
