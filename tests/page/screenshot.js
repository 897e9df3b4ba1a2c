// `node screenshot.js PICTURE.png`: the README's picture of the page, part of the way through `baaba`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { explore, launch } from "./browser.js";

const SHOWN_STEP = "23";

const folder = mkdtempSync(join(tmpdir(), "cykforest-"));
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1340, height: 560 }, deviceScaleFactor: 1.25 });
await page.goto(explore("grammars/textbook.gra", "baaba", join(folder, "page.html")));
await page.locator("#position").fill(SHOWN_STEP);
await page.locator("#position").blur();
await page.screenshot({ path: process.argv[2] });
await browser.close();
rmSync(folder, { recursive: true });
