// `node screenshot.js PICTURE.png`: the README's picture of the playground, part of the way through `baaba`.
import { answered, launch, playground } from "./browser.js";

const SHOWN_STEP = "15";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1400, height: 555 }, deviceScaleFactor: 1.25 });
await page.goto(playground());
await answered(page);
await page.locator("#position").fill(SHOWN_STEP);
await page.locator("#position").blur();
await page.screenshot({ path: process.argv[2] });
await browser.close();
