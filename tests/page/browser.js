// Makes pages with the command, and opens them from disk in headless Chromium.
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
