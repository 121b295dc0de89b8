import assert from "node:assert/strict";
import { chmodSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { test } from "node:test";

import { type Surroundings, findBinary, serverEnvironment } from "../src/binary";
import { folderWith } from "./folder";

const LAUNCHER = "node_modules/docslint/package.json";
const NATIVE = "node_modules/docslint-linux-x64/docslint";
const BUNDLED = "extension/bin/docslint";
const IN_ORDER = [
  `project/${NATIVE}`,
  "project/.venv/bin/docslint",
  "project/venv/bin/docslint",
  "active/bin/docslint",
  "tools/docslint",
  BUNDLED,
];

function surroundings(root: string, changes: Partial<Surroundings> = {}): Surroundings {
  return {
    isTrusted: true,
    setting: "",
    workspaceFolders: [join(root, "project")],
    extensionFolder: join(root, "extension"),
    homeFolder: join(root, "home"),
    env: { VIRTUAL_ENV: join(root, "active"), PATH: [join(root, "absent"), join(root, "tools")].join(delimiter) },
    platform: "linux",
    arch: "x64",
    ...changes,
  };
}

/** The binary's path below `root`, or the problem. */
function found(root: string, changes: Partial<Surroundings> = {}): string {
  const binary = findBinary(surroundings(root, changes));
  return "problem" in binary ? binary.problem : relative(root, binary.path);
}

test("the project's binary comes before the machine's, and that before the bundled one", (context) => {
  const root = folderWith(context, [`project/${LAUNCHER}`, ...IN_ORDER]);
  for (const expected of IN_ORDER) {
    assert.equal(found(root), expected);
    rmSync(join(root, expected));
  }
  assert.match(found(root), /^Found no docslint binary/);
});

test("the setting comes first, and a wrong one is not passed over", (context) => {
  const root = folderWith(context, ["project/bin/lint", "home/lint", ...IN_ORDER]);
  assert.equal(found(root, { setting: "bin/lint" }), "project/bin/lint");
  assert.equal(found(root, { setting: "~/lint" }), "home/lint");
  assert.equal(found(root, { setting: join(root, "home/lint"), workspaceFolders: [] }), "home/lint");
  assert.equal(found(root, { setting: "bin" }), 'docslint.path is "bin", which is no program.');
});

test("without trust, only the bundled binary runs", (context) => {
  const root = folderWith(context, [`project/${LAUNCHER}`, ...IN_ORDER]);
  const untrusted = { isTrusted: false, setting: "venv/bin/docslint" };
  assert.equal(found(root, untrusted), BUNDLED);
  rmSync(join(root, BUNDLED));
  assert.match(found(root, untrusted), /Trust the workspace/);
});

test("without trust, the server finds no other program", () => {
  const env = { Path: "/usr/bin", LANG: "C" };
  assert.deepEqual(serverEnvironment(surroundings("/", { env })), env);
  const restricted = serverEnvironment(surroundings("/", { env, isTrusted: false }));
  assert.deepEqual(restricted, { LANG: "C", PATH: "/extension/bin" });
});

test("follows pnpm's link to the platform's package", (context) => {
  const store = "project/node_modules/.pnpm/docslint@1.0.0";
  const root = folderWith(context, [`${store}/${LAUNCHER}`, `${store}/${NATIVE}`]);
  symlinkSync(join(root, store, "node_modules/docslint"), join(root, "project/node_modules/docslint"));
  assert.equal(found(root), `${store}/${NATIVE}`);
});

test("looks in a site's folder, and in each workspace folder", (context) => {
  const root = folderWith(context, [`other/website/${LAUNCHER}`, `other/website/${NATIVE}`]);
  const workspaceFolders = [join(root, "project"), join(root, "other")];
  assert.equal(found(root, { workspaceFolders }), `other/website/${NATIVE}`);
});

test("looks up to the root of the repository, and no further", (context) => {
  const root = folderWith(context, [LAUNCHER, NATIVE, ".git/HEAD", "nested/.git", BUNDLED]);
  assert.equal(found(root), NATIVE);
  assert.equal(found(root, { workspaceFolders: [join(root, "nested/docs")] }), BUNDLED);
  rmSync(join(root, ".git"), { recursive: true });
  assert.equal(found(root), BUNDLED);
});

test("passes over a file that cannot run, and a relative folder on PATH", (context) => {
  const root = folderWith(context, ["project/.venv/bin/docslint", "tools/docslint", BUNDLED]);
  chmodSync(join(root, "project/.venv/bin/docslint"), 0o644);
  assert.equal(found(root, { env: { PATH: relative(".", join(root, "tools")) } }), BUNDLED);
});

test("knows the names on Windows", (context) => {
  const programs = ["project/node_modules/docslint-win32-x64/docslint.exe", "project/.venv/Scripts/docslint.exe"];
  const root = folderWith(context, [`project/${LAUNCHER}`, ...programs]);
  for (const expected of programs) {
    assert.equal(found(root, { platform: "win32" }), expected);
    rmSync(join(root, expected));
  }
});
