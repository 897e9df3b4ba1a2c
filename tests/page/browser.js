// Opens the playground, and pages made with the command, from disk in headless Chromium.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../..", import.meta.url));
const command = process.env.CYKFOREST ?? join(root, "target", "debug", "cykforest");

export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error("install Chromium, or name it in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-quic"] });
}

/**
 * Writes the page of a sentence to `path`, and returns its address.
 * @param {string} grammar
 * @param {string} sentence
 * @param {string} path
 * @returns {string}
 */
export function explore(grammar, sentence, path) {
  const { status, stderr, error } = spawnSync(command, ["explore", grammar, "-o", path, "--", sentence], { cwd: root, encoding: "utf8" });
  if (status !== 0 && status !== 1) throw error ?? new Error(stderr);
  return pathToFileURL(path).href;
}

/**
 * The address of the playground that `playground/build` has made, in some state.
 * @param {Record<string, string>} [state]
 * @returns {string}
 */
export function playground(state) {
  const path = join(root, "target", "playground", "index.html");
  if (!existsSync(path)) throw new Error("run playground/build first");
  return pathToFileURL(path).href + (state ? `#${new URLSearchParams(state)}` : "");
}

/**
 * Waits until the playground has answered all that it was asked.
 * @param {import("playwright-core").Page} page
 */
export async function answered(page) {
  await page.waitForSelector('main[aria-busy="false"]', { state: "attached" });
}

/**
 * The lists grow as the page logs, fails, opens a dialog, or asks for anything that is not in its memory.
 * @param {import("playwright-core").Page} page
 */
export function watch(page) {
  /** @type {{ faults: string[], requests: string[] }} */
  const seen = { faults: [], requests: [] };
  page.on("console", (message) => seen.faults.push(message.text()));
  page.on("pageerror", (error) => seen.faults.push(error.message));
  page.on("dialog", (dialog) => seen.faults.push(`dialog: ${dialog.message()}`));
  page.on("request", (request) => request.url().startsWith("blob:") || seen.requests.push(request.url()));
  return seen;
}
