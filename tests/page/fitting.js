// Sentences whose pictures are hard to fit, and the check that they do.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

/** @param {string} name */
const example = (name) => readFileSync(new URL(`../../grammars/${name}`, import.meta.url), "utf8");

export const CASES = {
  baaba: { grammar: example("textbook.gra"), sentence: "baaba" },
  "the dangling else": { grammar: example("dangling-else.gra"), sentence: "if c then if c then other else other" },
  "13 words of English": { grammar: example("english.gra"), sentence: "she saw the man on the hill with a telescope on a hill" },
  "an expression of 25 terminals": {
    grammar: example("expressions.gra"),
    sentence: "( id + id ) * id + id * ( id + id * id ) + id * id + id * id",
  },
  "a cycle": { grammar: "S -> S S | ( S ) | ε", sentence: "( ) ( )" },
};

const WIDTHS = [390, 1366];

/**
 * Looks at each view of the sentence, and at practice, on a phone and on a laptop.
 * @param {import("playwright-core").Page} page
 */
export async function assertAllFits(page) {
  for (const width of WIDTHS) {
    await page.setViewportSize({ width, height: 768 });
    for (const button of ["Forest", "Trees", "Overview", "Table", "Practice", "Mark my table", "Practice"]) {
      await page.getByRole("button", { name: button, exact: true }).click();
      const { count, cutOff } = await pictures(page);
      assert.ok(count > 0);
      assert.deepEqual(cutOff, [], `${button}, at ${width} pixels`);
    }
  }
}

/**
 * How many pictures are in sight, and which of them are cut off by their frame, their card or the window.
 * @param {import("playwright-core").Page} page
 */
export function pictures(page) {
  return page.evaluate(() => {
    const shown = [...document.querySelectorAll("main svg, #table")].filter((picture) => picture.checkVisibility());
    const isCutOff = (/** @type {Element} */ picture) => {
      const box = picture.getBoundingClientRect();
      for (let holder = picture.parentElement; holder; holder = holder.parentElement) {
        if (!holder.matches(".sizer, .frame, .card")) continue;
        const room = holder.getBoundingClientRect();
        if (box.left < room.left - 1 || box.right > room.right + 1 || box.top < room.top - 1 || box.bottom > room.bottom + 1) return true;
      }
      return box.width === 0 || box.right > window.innerWidth;
    };
    const cutOff = shown.filter(isCutOff).map((picture) => picture.closest("[id]")?.id);
    if (document.documentElement.scrollWidth > window.innerWidth) cutOff.push("the page");
    return { count: shown.length, cutOff };
  });
}
