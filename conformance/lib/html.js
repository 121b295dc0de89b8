// The URLs and heading ids of a built site.

import { readFileSync, readdirSync } from "node:fs";
import { join, sep } from "node:path";

/**
 * @param {string} html
 * @returns {string[]}
 */
export function headingIds(html) {
  const found = html.matchAll(/<h[1-6](?:\s[^>]*?)?\sid=(?:"([^"]*)"|([^\s">]+))/g);
  return [...found].map((groups) => groups[1] ?? groups[2]).filter((id) => id !== "");
}

/**
 * @param {string} folder
 * @returns {import("./batches.js").Pages}
 */
export function readPages(folder) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".html"));
  const page = (/** @type {string} */ file) => {
    const url = `/${file.replaceAll(sep, "/")}`.replace(/(\/index)?\.html$/, "");
    return [url || "/", headingIds(readFileSync(join(folder, file), "utf8"))];
  };
  return Object.fromEntries(files.sort().map(page));
}
