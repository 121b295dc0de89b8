// Bundles the extension, and writes a .vsix for each binary that is given.

import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";

import { PLATFORMS, binaryName, thisPlatform } from "../../../npm/platforms.js";
import manifest from "../package.json";
import { bundle } from "./bundle";

const USAGE = `usage: npm run package -- [--out FOLDER]    without a binary, for any platform
         ... --host BINARY                  with this platform's binary
         ... --binaries FOLDER              every platform, from FOLDER/<Rust target>/`;

const extension = join(__dirname, "..");
const repository = join(extension, "..", "..");

interface Build {
  /** VS Code's name for the platform. */
  target?: string;
  binary?: { source: string; name: string };
}

type Platform = (typeof PLATFORMS)[number];

function buildFor(platform: Platform, source: string, system: string = platform.os): Build {
  if (!existsSync(source)) throw new Error(`missing binary: ${source}`);
  return { target: `${system}-${platform.cpu}`, binary: { source, name: binaryName(platform) } };
}

function hostBuild(binary: string): Build {
  const platform = thisPlatform();
  if (!platform) throw new Error("this platform is not in npm/platforms.js");
  return buildFor(platform, binary);
}

function releaseBuilds(binaries: string): Build[] {
  const builds: Build[] = [{}];
  for (const platform of PLATFORMS) {
    const source = join(binaries, platform.target, binaryName(platform));
    builds.push(buildFor(platform, source));
    // VS Code counts Alpine as a system of its own. A static binary runs there too.
    if (platform.os === "linux") builds.push(buildFor(platform, source, "alpine"));
  }
  return builds;
}

/** Cargo.toml is the only place that states the version. */
function version(): string {
  const found = /^version = "(.*)"/m.exec(readFileSync(join(repository, "Cargo.toml"), "utf8"))?.[1];
  if (!found) throw new Error("Cargo.toml has no version");
  return found;
}

async function writeCommonFiles(stage: string): Promise<void> {
  const forUsers = { ...manifest, version: version(), scripts: undefined, devDependencies: undefined };
  writeFileSync(join(stage, "package.json"), JSON.stringify(forUsers, null, 2));
  writeFileSync(join(stage, ".vscodeignore"), "");
  cpSync(join(extension, "README.md"), join(stage, "README.md"));
  for (const licence of ["LICENSE", "LICENSE-SCOWL"]) cpSync(join(repository, licence), join(stage, licence));
  await bundle(extension, stage);
}

async function writeVsix(stage: string, { target, binary }: Build, out: string): Promise<void> {
  rmSync(join(stage, "bin"), { recursive: true, force: true });
  if (binary) {
    const copy = join(stage, "bin", binary.name);
    cpSync(binary.source, copy, { dereference: true });
    // CI artifacts lose their mode.
    chmodSync(copy, 0o755);
  }
  const packagePath = join(out, `docslint-${target ?? "universal"}.vsix`);
  await createVSIX({ cwd: stage, packagePath, target, dependencies: false, allowMissingRepository: true });
}

async function main(): Promise<void> {
  const path = { type: "string" } as const;
  const { values } = parseArgs({ options: { host: path, binaries: path, out: path } });
  if (values.host && values.binaries) throw new Error(USAGE);
  // npm runs a script in the package's folder, wherever it was called.
  const asTyped = (given: string) => resolve(process.env.INIT_CWD ?? ".", given);
  let builds: Build[] = [{}];
  if (values.host) builds = [hostBuild(asTyped(values.host))];
  if (values.binaries) builds = releaseBuilds(asTyped(values.binaries));
  const out = values.out ? asTyped(values.out) : join(extension, "dist");
  mkdirSync(out, { recursive: true });

  const stage = mkdtempSync(join(tmpdir(), "docslint-vsix-"));
  try {
    await writeCommonFiles(stage);
    for (const build of builds) await writeVsix(stage, build, out);
  } finally {
    rmSync(stage, { recursive: true });
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
});
