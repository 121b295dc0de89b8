#!/usr/bin/env node
// Runs the binary that the package manager installed for this platform.

import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";

import { binaryName, packageName, thisPlatform } from "../platforms.js";

/**
 * Exits with 2, because 1 would say that the docs have errors.
 * @param {string} problem
 * @returns {never}
 */
function fail(problem) {
  console.error(`error: ${problem}`);
  process.exit(2);
}

function findBinary() {
  const platform = thisPlatform();
  if (!platform) {
    fail(`docslint has no binary for ${process.platform} on ${process.arch}; build it with cargo`);
  }
  try {
    return createRequire(import.meta.url).resolve(`${packageName(platform)}/${binaryName(platform)}`);
  } catch {
    fail(`the package ${packageName(platform)} is missing; install docslint again, with its optional dependencies`);
  }
}

// An editor stops the language server by signalling this process alone.
for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
  process.on(signal, () => child.kill(signal));
}
const child = spawn(findBinary(), process.argv.slice(2), { stdio: "inherit" });
child.on("error", (error) => fail(`cannot run docslint: ${error.message}`));
child.on("exit", (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
