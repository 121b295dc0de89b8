// node conformance/record.js [--all | --newest] [site…]

import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";

import { batches, names, settle } from "./lib/batches.js";
import { readSuite } from "./lib/suite.js";
import { Workshop, installNode } from "./lib/workshop.js";

/**
 * @typedef {import("./lib/batches.js").Pages} Pages
 * @typedef {{ digest: string, built: boolean, pages?: Pages }} Entry
 * @typedef {{ versions: Record<string, string>, cases: Record<string, Entry> }} Recording
 */

/**
 * The pages that a case adds, without the ids that the theme gives any page.
 *
 * @param {string} name
 * @param {Pages} pages
 * @param {Pages} basePages
 * @returns {Pages}
 */
function ownPages(name, pages, basePages) {
  const common = Object.values(basePages).flat();
  const own = Object.entries(pages).filter(([url]) => names(url, name));
  return Object.fromEntries(own.map(([url, ids]) => [url, ids.filter((id) => !common.includes(id))]));
}

/**
 * One line for each case, so that a diff shows which have changed.
 *
 * @param {Recording} recording
 * @param {string[]} order
 */
function format({ versions, cases }, order) {
  const lines = order.filter((name) => name in cases).map((name) => `    "${name}": ${JSON.stringify(cases[name])}`);
  return `{\n  "versions": ${JSON.stringify(versions)},\n  "cases": {\n${lines.join(",\n")}\n  }\n}\n`;
}

/**
 * @param {string} site
 * @param {{ all?: boolean, newest?: boolean }} options
 */
function record(site, { all, newest }) {
  const suite = readSuite(readFileSync(new URL(`sites/${site}.txt`, import.meta.url), "utf8"));
  const file = new URL(`records/${site}.json`, import.meta.url);
  const workshop = new Workshop(site, suite);
  const versions = workshop.install(newest ?? false);
  /** @type {Recording | undefined} */
  const earlier = existsSync(file) && !all && !newest ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  const cases = earlier && JSON.stringify(earlier.versions) === JSON.stringify(versions) ? earlier.cases : {};
  const stale = suite.cases.filter((each) => cases[each.name]?.digest !== each.digest);
  const order = suite.cases.map((each) => each.name);
  // Unless the site builds alone, a failure proves nothing about a case.
  const base = stale.length > 0 ? workshop.build([]) : { built: true, pages: {} };
  if (!base.built) throw new Error(`${site} does not build without any case; see ${workshop.folder}.log`);
  for (const batch of batches(stale)) {
    for (const [{ kind, name, digest }, outcome] of settle(batch, (chosen) => workshop.build(chosen))) {
      const pages = outcome.built ? ownPages(name, outcome.pages, base.pages) : undefined;
      cases[name] = { digest, built: outcome.built, pages };
      writeFileSync(file, format({ versions, cases }, order));
      console.log(`${site}: ${kind} ${name}: ${outcome.built ? "built" : "stopped"}`);
    }
  }
  writeFileSync(file, format({ versions, cases }, order));
}

const { values, positionals } = parseArgs({
  options: { all: { type: "boolean" }, newest: { type: "boolean" } },
  allowPositionals: true,
});
const known = readdirSync(new URL("sites", import.meta.url)).map((file) => file.replace(/\.txt$/, ""));
installNode();
for (const site of positionals.length > 0 ? positionals : known) {
  try {
    record(site, values);
  } catch (error) {
    console.error(`${site}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
