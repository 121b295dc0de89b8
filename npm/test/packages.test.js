import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { PLATFORMS, binaryName, packageName } from "../platforms.js";

const generator = fileURLToPath(new URL("../generate.js", import.meta.url));
// The stand-in for the binary is a shell script.
const withShell = { skip: process.platform === "win32" };

/** @param {string[]} words */
const node = (...words) => spawnSync(process.execPath, words, { encoding: "utf8" });

/**
 * Generates every package into a node_modules folder, as if installed.
 * @param {import("node:test").TestContext} context
 * @param {string} script
 */
function install(context, script, platforms = PLATFORMS) {
  const folder = mkdtempSync(join(tmpdir(), "docslint-"));
  context.after(() => rmSync(folder, { recursive: true }));
  for (const platform of platforms) {
    mkdirSync(join(folder, platform.target));
    writeFileSync(join(folder, platform.target, binaryName(platform)), `#!/bin/sh\n${script}\n`);
  }
  const modules = join(folder, "node_modules");
  return { modules, launcher: join(modules, "docslint/bin/docslint.js"), run: node(generator, folder, modules) };
}

test("the launcher pins one optional package for each platform", (context) => {
  const { modules, run } = install(context, "");
  assert.equal(run.status, 0, run.stderr);
  const manifest = (/** @type {string} */ name) =>
    JSON.parse(readFileSync(join(modules, name, "package.json"), "utf8"));
  const { version, optionalDependencies } = manifest("docslint");
  assert.match(version, /^\d+\.\d+\.\d+/);
  for (const platform of PLATFORMS) {
    const found = manifest(packageName(platform));
    assert.deepEqual([found.os, found.cpu, found.version], [[platform.os], [platform.cpu], version]);
    assert.equal(optionalDependencies[found.name], version);
  }
});

test("nothing is generated while a binary is missing", (context) => {
  const { modules, run } = install(context, "", PLATFORMS.slice(1));
  assert.equal(run.status, 2);
  assert.match(run.stderr, new RegExp(PLATFORMS[0].target));
  assert.equal(existsSync(modules), false);
});

test("the release builds exactly the targets that are packaged", () => {
  const workflow = readFileSync(new URL("../../.github/workflows/release.yml", import.meta.url), "utf8");
  const built = [...workflow.matchAll(/\{ target: ([\w-]+),/g)].map((match) => match[1]);
  assert.deepEqual(
    built,
    PLATFORMS.map(({ target }) => target),
  );
});

test("arguments and the exit status pass through unchanged", withShell, (context) => {
  const run = node(install(context, `printf '%s|' "$@"; exit 1`).launcher, "--fix", "a b", "$HOME");
  assert.deepEqual([run.status, run.stdout], [1, "--fix|a b|$HOME|"]);
});

test("a signal reaches the binary, and is no pass", withShell, async (context) => {
  const child = spawn(process.execPath, [install(context, "exec cat").launcher]);
  child.stdin.write("ready\n");
  await once(child.stdout, "data");
  child.kill("SIGTERM");
  assert.deepEqual(await once(child, "close"), [143, null]);
});

test("a missing platform package is named, with status 2", (context) => {
  const { modules, launcher } = install(context, "");
  PLATFORMS.forEach((platform) => rmSync(join(modules, packageName(platform)), { recursive: true }));
  const run = node(launcher);
  assert.equal(run.status, 2);
  assert.match(run.stderr, /docslint-\w+-\w+ is missing/);
});
