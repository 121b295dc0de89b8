// Writes the npm packages: one for each platform's binary, and the launcher that depends on them.

import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

import { PLATFORMS, binaryName, packageName, thisPlatform } from "./platforms.js";

const USAGE = `usage: node npm/generate.js BINARIES OUT      every platform, from BINARIES/<Rust target>/
       node npm/generate.js --host BINARY OUT  this platform only`;

const root = fileURLToPath(new URL("..", import.meta.url));

// Trusted publishing takes a package only from the repository that it names.
const { GITHUB_SERVER_URL: server, GITHUB_REPOSITORY: slug } = process.env;
const repository = server && slug ? { type: "git", url: `git+${server}/${slug}.git` } : undefined;

/**
 * A string in the first table of Cargo.toml, the only place that states the version.
 * @param {string} key
 */
function fromCargo(key) {
  const value = new RegExp(`^${key} = "(.*)"`, "m").exec(readFileSync(join(root, "Cargo.toml"), "utf8"))?.[1];
  if (!value) throw new Error(`Cargo.toml has no ${key}`);
  return value;
}

/**
 * @param {string} out
 * @param {string} name
 * @param {object} fields For package.json.
 * @param {Record<string, string>} files Where each comes from, by its name in the package.
 * @param {string} executable
 */
function writePackage(out, name, fields, files, executable) {
  const folder = join(out, name);
  mkdirSync(folder, { recursive: true });
  const manifest = { name, version: fromCargo("version"), license: fromCargo("license"), repository, ...fields };
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  const licences = { LICENSE: join(root, "LICENSE"), "LICENSE-SCOWL": join(root, "LICENSE-SCOWL") };
  for (const [file, source] of Object.entries({ ...licences, ...files })) {
    cpSync(source, join(folder, file), { dereference: true });
  }
  // CI artifacts lose their mode.
  chmodSync(join(folder, executable), 0o755);
  console.log(folder);
}

function main() {
  const { values, positionals } = parseArgs({ options: { host: { type: "boolean" } }, allowPositionals: true });
  if (positionals.length !== 2) throw new Error(USAGE);
  const [source, out] = positionals;
  const builds = PLATFORMS.filter((platform) => !values.host || platform === thisPlatform()).map((platform) => ({
    platform,
    binary: values.host ? source : join(source, platform.target, binaryName(platform)),
  }));
  if (builds.length === 0) throw new Error("this platform is not in npm/platforms.js");
  const missing = builds.map(({ binary }) => binary).filter((binary) => !existsSync(binary));
  if (missing.length > 0) throw new Error(`missing binaries:\n${missing.join("\n")}`);

  for (const { platform, binary } of builds) {
    const { os, cpu } = platform;
    // Yarn keeps packages zipped unless asked, and a binary cannot run from there.
    const fields = {
      description: `The docslint binary for ${os} on ${cpu}`,
      os: [os],
      cpu: [cpu],
      preferUnplugged: true,
    };
    writePackage(out, packageName(platform), fields, { [binaryName(platform)]: binary }, binaryName(platform));
  }
  const launcher = "bin/docslint.js";
  const fields = {
    description: fromCargo("description"),
    type: "module",
    bin: { docslint: launcher },
    engines: { node: ">=18" },
    optionalDependencies: Object.fromEntries(
      builds.map(({ platform }) => [packageName(platform), fromCargo("version")]),
    ),
  };
  const files = {
    [launcher]: join(root, "npm", launcher),
    "platforms.js": join(root, "npm", "platforms.js"),
    "README.md": join(root, "npm", "README.md"),
  };
  writePackage(out, "docslint", fields, files, launcher);
}

try {
  main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
