// Reports from the real binary, and a headless Chromium to open them.
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
const BINARY = resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? "target", "debug/docslint");

export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["google-chrome", "chromium"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("install Chromium, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Checks `site`, writes the report to `file` and gives its URL.
 * @param {string} site
 * @param {string} file
 */
export function writeReport(site, file) {
  const run = spawnSync(BINARY, ["--format", "html"], { cwd: site, encoding: "utf8" });
  if (run.status !== 0 && run.status !== 1) throw run.error ?? new Error(run.stderr);
  writeFileSync(file, run.stdout);
  return pathToFileURL(file).href;
}
