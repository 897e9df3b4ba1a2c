import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { answered, launch, playground, watch } from "./browser.js";
import { CASES, assertAllFits, pictures } from "./fitting.js";

const browser = await launch();
after(() => browser.close());

const SUMS = { grammar: "E -> E + E | E * E | ( E ) | id", sentence: "id + id * id" };
const REPORT_TABS = ["Sentences", "Ambiguity", "Properties", "Chomsky form", "LL and LR"];

/** Runs a test on the playground, which must log no error and ask for nothing but itself. */
function inPlayground(name, state, check) {
  test(name, async () => {
    const page = await browser.newPage();
    const seen = watch(page);
    await page.goto(playground(state));
    await answered(page);
    await check(page);
    assert.deepEqual(seen, { faults: [], requests: [playground()] });
    await page.close();
  });
}

async function type(page, field, text) {
  await page.fill(`[name=${field}]`, text);
  await answered(page);
}

async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).click();
  await answered(page);
}

async function choose(page, field, value) {
  await page.selectOption(field, value);
  await answered(page);
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const verdict = (page) => page.textContent("#verdict");

inPlayground("it starts with an example, and follows the typing", undefined, async (page) => {
  assert.equal(await verdict(page), "Accepted, with 2 trees.");
  await type(page, "grammar", "S -> S S | a");
  await page.fill("[name=sentence]", "");
  await page.locator("[name=sentence]").pressSequentially("a a a a a");
  await answered(page);
  assert.deepEqual([await verdict(page), await page.locator("#table td").count()], ["Accepted, with 14 trees.", 15]);
});

// Catalan's number of 99, which is far beyond the 32 bits of the engine's words.
inPlayground("a large count is exact", { grammar: "S -> S S | a", sentence: "a".repeat(100) }, async (page) => {
  let catalan = 1n;
  for (let n = 0n; n < 99n; n++) catalan = (catalan * 2n * (2n * n + 1n)) / (n + 2n);
  assert.equal(await verdict(page), `Accepted, with ${catalan} trees.`);
});

const DENSE = { grammar: "S -> S S | A B | a\nA -> S A | a\nB -> B S | a", sentence: "a".repeat(48) };
inPlayground("a table with too many steps is cut short, and the verdict stays", DENSE, async (page) => {
  assert.match(await verdict(page), /^Accepted/);
  assert.match(await page.textContent("#notes"), /the table is that of the first 27/);
});

inPlayground("an error is shown at its line, until it is mended", SUMS, async (page) => {
  await type(page, "grammar", "S -> '😀' B\nB -> b\nB B -> b");
  assert.match(await page.textContent("#messages .error"), /^Line 3error: the rule is not context-free/);
  assert.deepEqual([await page.locator("#line-marks .error").count(), await page.isVisible("#verdict")], [1, false]);
  await page.click("#messages button");
  assert.equal(await page.locator("[name=grammar]").evaluate((text) => text.value.slice(text.selectionStart, text.selectionEnd)), "B B");
  await type(page, "grammar", "S -> id\nB -> b");
  assert.match((await texts(page, "#messages li")).join("\n"), /^Line 2warning: `B` is unreachable[^\n]*$/);
  assert.deepEqual([await page.isVisible("#verdict"), await page.isVisible("#failure")], [true, false]);
});

inPlayground("a link brings the state back", SUMS, async (page) => {
  await type(page, "grammar", "S -> a & b # 100%\n  | é + ε");
  await press(page, "LL and LR");
  await choose(page, "[name=method]", "lr1");
  await press(page, "Share");
  const other = await browser.newPage();
  await other.goto(page.url());
  await answered(other);
  assert.equal(await other.inputValue("[name=grammar]"), await page.inputValue("[name=grammar]"));
  assert.equal(await other.textContent("#report .verdict"), "The grammar is LR(1).");
  await other.close();
});

inPlayground("a link can set an exercise, whose answers outlast a look at another tab", { ...SUMS, practice: "on" }, async (page) => {
  assert.deepEqual([await page.isVisible("#verdict"), await page.getByRole("button", { name: "Save SVG" }).count()], [false, 0]);
  await page.getByLabel("V[1,1]").fill("E");
  await press(page, "Properties");
  await press(page, "Overview");
  assert.equal(await page.getByLabel("V[1,1]").inputValue(), "E");
  await press(page, "Practice");
  await page.waitForURL((address) => !address.hash.includes("practice"));
});

const MARKUP = "<img/src=x/onerror=alert(1)>";
const markupRules = [[{ terminal: MARKUP }], [{ symbol: "<b>" }, { symbol: "<b>" }]].map((body) => ({ head: "<b>", body }));
const MARKUP_STATE = { grammar: JSON.stringify({ rules: markupRules }), sentence: MARKUP, sentences: MARKUP };
inPlayground("a link's content stays text", { ...MARKUP_STATE, file: MARKUP, method: MARKUP, view: "constructor" }, async (page) => {
  assert.deepEqual(await texts(page, ".pane .terminal"), [MARKUP]);
  for (const tab of REPORT_TABS) {
    await press(page, tab);
    assert.ok((await page.textContent("#report")).includes(MARKUP), tab);
    assert.equal(await page.locator("img, b").count(), 0, tab);
  }
});

// Its table takes billions of steps.
const RUNAWAY = { grammar: "S -> S S | S S S | a", sentence: "a".repeat(5_000) };
inPlayground("a keystroke cancels a runaway input", { ...RUNAWAY, sentence: "a" }, async (page) => {
  const [busy] = page.workers();
  const ended = busy.waitForEvent("close");
  await page.fill("[name=sentence]", RUNAWAY.sentence);
  await page.waitForTimeout(500);
  assert.equal(await page.getAttribute("main", "aria-busy"), "true");
  await type(page, "sentence", "aaa");
  assert.equal(await verdict(page), "Accepted, with 3 trees.");
  await ended;
});

inPlayground("an ambiguity has a cure that can be taken", { ...SUMS, view: "ambiguity" }, async (page) => {
  assert.equal(await page.textContent("#report .verdict"), "Ambiguous. A shortest sentence with two trees: id + id + id");
  await page.setViewportSize({ width: 390, height: 768 });
  await press(page, "Ambiguity");
  assert.deepEqual(await pictures(page), { count: 1, cutOff: [] });
  await press(page, "Use this grammar");
  assert.equal(await page.textContent("#report .verdict"), "Unambiguous: the grammar is LR(1).");
  await page.goBack();
  await page.waitForSelector("#report .verdict.no");
  assert.equal(await page.inputValue("[name=grammar]"), SUMS.grammar);
});

inPlayground("the tables and the Chomsky form are the textbook's", { grammar: "S -> L = R | R\nL -> * R | id\nR -> L" }, async (page) => {
  await press(page, "LL and LR");
  await choose(page, "[name=method]", "slr1");
  assert.deepEqual(await texts(page, "#report td.marked"), ["s6/r5"]);
  await choose(page, "[name=method]", "lalr1");
  assert.equal(await page.textContent("#report .verdict"), "The grammar is LALR(1).");
  await press(page, "Chomsky form");
  await choose(page, "[name=recipe]", "sipser");
  assert.match(await page.textContent("#report h3"), /^Step 1.*start symbol/);
  await press(page, "Use this grammar");
  await press(page, "Properties");
  assert.ok((await texts(page, "#report tr")).includes("Chomsky formyes"));
});

inPlayground("a list of sentences leads to each one's trees", { ...SUMS, view: "sentences" }, async (page) => {
  await type(page, "sentences", "id+id+id+id\nid +\n");
  assert.deepEqual(await texts(page, "#report td:last-child"), ["Accepted, with 5 trees.", "Rejected: the sentence ends too soon: expected `(` or `id`."]);
  await press(page, "id+id+id+id");
  assert.deepEqual([await verdict(page), await page.isVisible("#panes")], ["Accepted, with 5 trees.", true]);
});

inPlayground("every example is read without a message, and accepts its sentence", undefined, async (page) => {
  const titles = (await texts(page, "#examples option")).slice(1);
  assert.ok(titles.length > 5);
  for (const title of titles) {
    await choose(page, "#examples", title);
    assert.deepEqual(await texts(page, "#messages li"), [], title);
    assert.match(await verdict(page), /^Accepted/, title);
  }
});

inPlayground("files open in any notation and encoding", SUMS, async (page) => {
  const open = async (file) => {
    await page.setInputFiles("#chooser", file);
    await page.waitForFunction(() => document.getElementById("chooser").value === "");
    await answered(page);
  };
  const folder = fileURLToPath(new URL("../files/", import.meta.url));
  for (const name of readdirSync(folder)) {
    await open(folder + name);
    assert.equal(await page.textContent("#file-name"), `${name} ×`);
    assert.match(await page.textContent("#summary"), /^\d+ rules/, name);
  }
  await open({ name: "wide.txt", mimeType: "text/plain", buffer: Buffer.from("\ufeffS → é", "utf16le") });
  assert.equal(await page.inputValue("[name=grammar]"), "S → é");
  await open({ name: "huge.gra", mimeType: "text/plain", buffer: Buffer.alloc(3_000_000, "a") });
  assert.match(await page.textContent("#status"), /^huge.gra was not opened.*limit/);
  assert.equal(await page.inputValue("[name=grammar]"), "S → é");
});

inPlayground("each picture can be saved", SUMS, async (page) => {
  const names = [];
  for (const button of await page.getByRole("button", { name: "Save SVG" }).all()) {
    const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
    assert.match(readFileSync(await download.path(), "utf8"), /^<svg xmlns=.*>id<.*<\/svg>\n$/s);
    names.push(download.suggestedFilename());
  }
  assert.deepEqual(names, ["table.svg", "tree-1.svg", "tree-2.svg", "forest.svg"]);
});

for (const [name, state] of Object.entries(CASES)) inPlayground(`no picture of ${name} is cut off`, state, assertAllFits);
