import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { explore, launch, watch } from "./browser.js";
import { CASES, assertAllFits, pictures } from "./fitting.js";

const folder = mkdtempSync(join(tmpdir(), "cykforest-"));
const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const TEXTBOOK = ["B", "AC", "AC", "B", "AC", "SA", "B", "SC", "SA", "", "B", "B", "", "SAC", "SAC"];

/** Runs a test on a page, which must log no error and ask for nothing but itself. */
function onPage(name, grammar, sentence, check, options = {}) {
  test(name, async () => {
    const page = await browser.newPage(options);
    const seen = watch(page);
    const address = explore(grammar, sentence, join(folder, "page.html"));
    await page.clock.install();
    await page.goto(address);
    await check(page);
    assert.deepEqual(seen, { faults: [], requests: [address] });
    await page.close();
  });
}

function written(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const texts = (page, selector) => page.locator(selector).allTextContents();
const cells = (page) =>
  page.locator("#table td").evaluateAll((found) => found.map((cell) => [...cell.querySelectorAll("button:not(.absent)")].map((entry) => entry.textContent).join("")));
const titles = (page, selector) => page.locator(selector).evaluateAll((found) => found.map((cell) => cell.title));

onPage("it opens with the verdict and the whole table", "grammars/textbook.gra", "baaba", async (page) => {
  assert.equal(await page.textContent("#verdict"), "Accepted, with 2 trees.");
  assert.deepEqual(await cells(page), TEXTBOOK);
  assert.equal(await page.locator("#rules li").count(), 8);
  assert.deepEqual(await texts(page, "#forest .heading"), ["S, positions 1-5: 2 ways"]);
});

onPage("stepping lights the two cells and the rules", "grammars/textbook.gra", "baaba", async (page) => {
  await page.click("#first");
  assert.equal((await cells(page)).join(""), "");
  for (let step = 0; step < 5; step++) await page.click("#forward");
  await page.keyboard.press("ArrowRight");
  assert.equal(await page.textContent("#says"), "V[1,2], split k = 1: compare V[1,1] = {B} with V[2,1] = {A, C}.\nS → B C, A → B A fire, adding S, A.");
  assert.deepEqual(await Promise.all(["td.lit", "td.left", "td.right"].map((lit) => titles(page, lit))), [["V[1,2]"], ["V[1,1]"], ["V[2,1]"]]);
  assert.deepEqual(await texts(page, "#rules .lit"), ["S → B C", "A → B A"]);
  await page.keyboard.press("ArrowLeft");
  assert.equal((await cells(page))[5], "");
  await page.keyboard.press("End");
  assert.deepEqual(await cells(page), TEXTBOOK);
});

onPage("play runs until it is paused or done", "grammars/textbook.gra", "baaba", async (page) => {
  await page.click("#first");
  await page.keyboard.press("Space");
  await page.clock.runFor(3000);
  await page.click("#play");
  const paused = await page.textContent("#counter");
  await page.clock.runFor(5000);
  assert.equal(await page.textContent("#counter"), paused);
  assert.ok(parseInt(paused) >= 3 && parseInt(paused) < 16, paused);
  await page.click("#play");
  await page.clock.runFor(60_000);
  assert.deepEqual([await page.textContent("#counter"), await page.textContent("#play")], ["16 / 16", "Play"]);
});

onPage("idle steps are skipped unless they are asked for", "grammars/english.gra", CASES["13 words of English"].sentence, async (page) => {
  await page.click("#first");
  for (let step = 0; step < 14; step++) await page.keyboard.press("ArrowRight");
  const fourteenth = await page.textContent("#says");
  assert.match(fourteenth, /^V\[3,2\].*fires/s);
  assert.deepEqual([await page.textContent("#counter"), await titles(page, "td.none")], ["14 / 47", ["V[1,2]", "V[2,2]"]]);
  await page.check("#idle");
  assert.deepEqual([await page.textContent("#counter"), await page.textContent("#says")], ["16 / 377", fourteenth]);
  await page.click("#back");
  assert.match(await page.textContent("#says"), /No rule fits/);
});

onPage("a long rule lights the parts that it uses", "grammars/quest.gra", "xqxex", async (page) => {
  await page.click("#back");
  await page.click("#forward");
  assert.deepEqual(await titles(page, "td.left, td.right"), ["V[1,1]", "V[3,1]", "V[5,1]"]);
  assert.deepEqual([await titles(page, "td.lit"), await texts(page, "th.lit")], [["V[1,5]"], ["q", "e"]]);
});

onPage("a click on an entry shows its backpointers", "grammars/textbook.gra", "baaba", async (page) => {
  await page.click('td[title="V[1,5]"] button:text-is("S")');
  assert.deepEqual(await texts(page, "#backpointers li"), ["S → B C, split k = 1: V[1,1] and V[2,4]", "S → A B, split k = 2: V[1,2] and V[3,3]"]);
  await page.locator("#backpointers li").nth(1).hover();
  assert.deepEqual([await titles(page, "td.left"), await titles(page, "td.right")], [["V[1,2]"], ["V[3,3]"]]);
});

onPage("trees are linked to the table, and compared side by side", "grammars/textbook.gra", "baaba", async (page) => {
  assert.deepEqual(await texts(page, ".pane .marked"), ["S", "A", "S", "C"]);
  const [left, right] = await Promise.all([0, 1].map((pane) => page.locator(".pane").nth(pane).boundingBox()));
  assert.ok(left.y === right.y && left.x + left.width <= right.x);
  await page.click("#pair");
  await page.locator('.pane [data-from="2"][data-to="5"]').hover();
  assert.deepEqual([await titles(page, "td.lit"), await texts(page, "#sentence .lit")], [["V[3,3]"], ["a", "b", "a"]]);
  await page.getByLabel("Next tree").click();
  await page.click("summary");
  assert.equal(await page.locator(".derivation tr").nth(1).textContent(), "⇒B CS → B C");
});

onPage("a picture can be zoomed, and fitted again", "grammars/textbook.gra", "baaba", async (page) => {
  await page.click('#tabs :text-is("Forest")');
  for (let times = 0; times < 5; times++) await page.locator("#forest-bar").getByLabel("Zoom in").click();
  assert.deepEqual(await pictures(page), { count: 1, cutOff: ["forest"] });
  await page.click('#forest-bar :text("Fit")');
  assert.deepEqual(await pictures(page), { count: 1, cutOff: [] });
});

onPage("precedence rules trees out", written("ranked.gra", "%left +\nE -> E + E | x"), "x+x+x", async (page) => {
  assert.equal(await page.textContent("#verdict"), "Accepted, with 1 tree.");
  assert.match(await page.textContent("#notes"), /rules alone/);
});

onPage("practice hides the answers and marks the student's", "grammars/textbook.gra", "baaba", async (page) => {
  await page.click("#practice");
  assert.equal((await cells(page)).join(""), "");
  for (const hidden of ["#verdict", "#panes", "#forest"]) assert.equal(await page.isVisible(hidden), false);
  const answers = ["B", "C, A", "{A C}", "B", "A", "SAB", ...TEXTBOOK.slice(6)];
  for (const [index, answer] of answers.entries()) await page.locator("#table input").nth(index).fill(answer);
  await page.click("#mark");
  assert.equal(await page.textContent("#says"), "13 of 15 cells are right.");
  assert.deepEqual(await texts(page, "td.wrong"), ["✗ 1 missing", "✗ 1 extra"]);
  await page.getByLabel("V[5,1]").fill("A,C");
  await page.keyboard.press("Enter");
  assert.deepEqual(await titles(page, "td.wrong"), ["V[1,2]"]);
  await page.click("#practice");
  assert.deepEqual(await cells(page), TEXTBOOK);
});

onPage("a rejection shows where and why", "grammars/expressions.gra", "id + * id", async (page) => {
  assert.equal(await page.textContent("#verdict"), "Rejected: found `*` at position 3, expected `(` or `id`.");
  assert.deepEqual(await texts(page, ".failed"), ["*"]);
  assert.equal(await page.isVisible("#trees-section"), false);
});

onPage("the empty sentence has a tree and no table", "grammars/anbn.gra", "", async (page) => {
  assert.deepEqual([await page.isVisible("#table-section"), await texts(page, ".pane .node")], [false, ["S", "~"]]);
});

const AWKWARD = ["</script>", "<img/src=x/onerror=alert(1)>", "<!--", "&amp;", "\\", "_", '"', "@@data@@"];
const awkwardRules = [{ head: "<b>", body: AWKWARD.map((terminal) => ({ terminal })) }];
onPage("symbols stay text", written("awkward.json", JSON.stringify({ rules: awkwardRules })), AWKWARD.join(" "), async (page) => {
  for (const place of ["#sentence span", ".pane .terminal", "#forest .terminal"]) assert.deepEqual(await texts(page, place), AWKWARD);
  assert.equal(await page.locator("img, b").count(), 0);
});

onPage("a long sentence shows a part and says so", written("pairs.gra", "S -> S S | a"), "a".repeat(60), async (page) => {
  assert.equal(await page.locator("#table td").count(), (48 * 49) / 2);
  assert.match((await texts(page, "#notes li")).join(" "), /first 48.*first 22 trees.*nearest its root/);
  await page.keyboard.press("ArrowLeft");
  assert.match(await page.textContent("#says"), /^V\[1,48\], split k = 46/);
});

onPage(
  "it fits a phone, in the dark",
  "grammars/english.gra",
  "she saw the man with the telescope",
  async (page) => {
    assert.deepEqual(await pictures(page), { count: 3, cutOff: [] });
    assert.equal(await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor), "rgb(20, 23, 28)");
  },
  { viewport: { width: 360, height: 700 }, colorScheme: "dark" },
);

for (const [index, [name, { grammar, sentence }]] of Object.entries(CASES).entries()) {
  onPage(`no picture of ${name} is cut off`, written(`${index}.gra`, grammar), sentence, assertAllFits);
}
