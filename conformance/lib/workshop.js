// A folder outside the repository, in which one framework is installed and its sites are built.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";

import { readPages } from "./html.js";

const ROOT = join(tmpdir(), "docslint-conformance");
const NODE = "node@24";
const BUILD_MILLISECONDS = 600_000;
const QUIET = {
  CI: "1",
  DO_NOT_TRACK: "1",
  ASTRO_TELEMETRY_DISABLED: "1",
  MINTLIFY_TELEMETRY_DISABLED: "1",
  NEXT_TELEMETRY_DISABLED: "1",
};

/**
 * @param {string} command
 * @param {string} folder
 */
function run(command, folder) {
  const programs = [join(ROOT, "node/node_modules/node/bin"), join(folder, "node_modules/.bin"), process.env.PATH];
  const env = { ...process.env, ...QUIET, PATH: programs.join(delimiter) };
  const options = { cwd: folder, env, shell: true, timeout: BUILD_MILLISECONDS, maxBuffer: 1 << 28 };
  const result = spawnSync(`${command} 2>&1`, options);
  // A build that was cut off says nothing about its site.
  if (result.status === null) throw new Error(`\`${command}\` did not end by itself in ${folder}`);
  return { passed: result.status === 0, log: stripVTControlCharacters(result.stdout.toString()) };
}

/**
 * @param {string} folder
 * @param {string[]} packages
 */
function install(folder, packages) {
  const { passed, log } = run(`npm install --no-audit --no-fund ${packages.join(" ")}`, folder);
  if (!passed) throw new Error(`cannot install in ${folder}:\n${log}`);
}

/**
 * @param {string} folder
 * @param {import("./suite.js").Files} files
 */
function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** The frameworks need a newer Node.js than this script does. */
export function installNode() {
  const folder = join(ROOT, "node");
  if (existsSync(join(folder, "node_modules/node/bin"))) return;
  write(folder, { "package.json": "{}" });
  install(folder, [NODE]);
}

export class Workshop {
  /**
   * @param {string} name
   * @param {import("./suite.js").Suite} suite
   */
  constructor(name, suite) {
    this.folder = join(ROOT, name);
    this.suite = suite;
  }

  /**
   * @param {boolean} takesNewest Past the ranges in the site's `package.json`.
   * @returns {Record<string, string>} The version of each of the framework's packages.
   */
  install(takesNewest) {
    const { settings, base } = this.suite;
    const packages = settings.packages.split(" ");
    if (takesNewest) rmSync(this.folder, { recursive: true, force: true });
    write(this.folder, { "package.json": base["package.json"] });
    const newest = settings.newest?.split(" ").map((name) => `${name}@latest`) ?? [];
    install(this.folder, takesNewest ? newest : []);
    const manifest = (/** @type {string} */ name) => join(this.folder, "node_modules", name, "package.json");
    return Object.fromEntries(packages.map((name) => [name, JSON.parse(readFileSync(manifest(name), "utf8")).version]));
  }

  /**
   * @param {import("./suite.js").Case[]} cases
   * @returns {import("./batches.js").Outcome}
   */
  build(cases) {
    const { settings, base } = this.suite;
    const earlier = readdirSync(this.folder).filter((name) => name !== "node_modules" && name !== "package-lock.json");
    for (const name of [...earlier, "node_modules/.astro", "node_modules/.cache"]) {
      rmSync(join(this.folder, name), { recursive: true, force: true });
    }
    for (const files of [base, ...cases.map((each) => each.files)]) write(this.folder, files);
    const { passed, log } = run(settings.build, this.folder);
    writeFileSync(`${this.folder}.log`, `== ${cases.map((each) => each.name).join(" ")}\n${log}\n`, { flag: "a" });
    if (passed) return { built: true, pages: settings.output ? readPages(join(this.folder, settings.output)) : {} };
    // Progress and warnings name pages too.
    const failures = log.matchAll(new RegExp(settings.failure, "g"));
    return { built: false, failure: [...failures].map((found) => found[0]).join("\n") };
  }
}
