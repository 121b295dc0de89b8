import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { strFromU8, unzipSync } from "fflate";

import { PLATFORMS, binaryName } from "../../../npm/platforms.js";
import { folderWith } from "./folder";

const extension = join(__dirname, "..");

function runPackage(folder: string, ...flags: string[]) {
  const words = ["--prefix", extension, "run", "--silent", "package", "--", ...flags];
  return spawnSync("npm", words, { cwd: folder, encoding: "utf8" });
}

function filesIn(vsix: string): Record<string, string> {
  const entries = Object.entries(unzipSync(readFileSync(vsix)));
  return Object.fromEntries(entries.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

/** From the archive's last record of the name, which is in its central directory. */
function modeOf(vsix: string, name: string): number {
  const archive = readFileSync(vsix);
  return archive.readUInt16LE(archive.lastIndexOf(name) - 6) & 0o777;
}

test("a release has a package for each platform, with that platform's binary", (context) => {
  const binaries = PLATFORMS.map((platform) => `${platform.target}/${binaryName(platform)}`);
  const root = folderWith(context, binaries, 0o644);
  const run = runPackage(root, "--binaries", ".", "--out", "out");
  assert.equal(run.status, 0, run.stderr);

  const vsix = (target: string) => join(root, "out", `docslint-${target}.vsix`);
  for (const platform of PLATFORMS) {
    const [target, name] = [`${platform.os}-${platform.cpu}`, binaryName(platform)];
    const files = filesIn(vsix(target));
    assert.equal(files[`extension/bin/${name}`], `${platform.target}/${name}`);
    assert.equal(modeOf(vsix(target), `extension/bin/${name}`), 0o755);
    assert.ok(files["extension.vsixmanifest"]?.includes(`TargetPlatform="${target}"`));
  }
  assert.equal(filesIn(vsix("alpine-x64"))["extension/bin/docslint"], "x86_64-unknown-linux-musl/docslint");

  const universal = filesIn(vsix("universal"));
  const names = Object.keys(universal).filter((name) => name.startsWith("extension/"));
  const expected = ["LICENSE-SCOWL", "LICENSE.txt", "ThirdPartyNotices.txt", "extension.js", "package.json", "readme.md"];
  assert.deepEqual(names.sort(), expected.map((name) => `extension/${name}`));
  assert.match(universal["extension/ThirdPartyNotices.txt"] ?? "", /^vscode-languageclient$/m);
  const { version } = JSON.parse(universal["extension/package.json"] ?? "") as { version: string };
  assert.ok(readFileSync(join(extension, "../../Cargo.toml"), "utf8").includes(`\nversion = "${version}"`));
});

test("a missing binary stops the release before anything is written", (context) => {
  const root = folderWith(context, []);
  const run = runPackage(root, "--binaries", ".", "--out", "out");
  assert.equal(run.status, 2);
  assert.match(run.stderr, /missing binary/);
  assert.deepEqual(readdirSync(root), []);
});

test("the lock file names no registry", () => {
  assert.doesNotMatch(readFileSync(join(extension, "package-lock.json"), "utf8"), /"resolved":/);
});
