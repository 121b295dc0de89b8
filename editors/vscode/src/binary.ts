// Chooses the binary to run. Nothing here starts a process or needs VS Code.

import { accessSync, constants, existsSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, resolve } from "node:path";

export interface Surroundings {
  isTrusted: boolean;
  /** The value of `docslint.path`. */
  setting: string;
  workspaceFolders: string[];
  extensionFolder: string;
  homeFolder: string;
  env: NodeJS.ProcessEnv;
  platform: NodeJS.Platform;
  arch: string;
}

export interface Binary {
  path: string;
  origin: "docslint.path" | "node_modules" | "virtual environment" | "PATH" | "bundled";
}

export interface Missing {
  problem: string;
}

/** Where a repository usually keeps a site that has packages of its own. */
const SITE_FOLDERS = ["docs", "website", "site", "www", "apps/docs"];

export function findBinary(around: Surroundings): Binary | Missing {
  const bundled: Binary = { path: join(around.extensionFolder, "bin", fileName(around)), origin: "bundled" };
  // Even PATH, or the user's own setting, may lead into the workspace.
  if (!around.isTrusted) {
    const problem = "This build of the extension has no binary of its own. Trust the workspace to use another.";
    return isProgram(bundled.path) ? bundled : { problem };
  }
  if (around.setting) return fromSetting(around);
  for (const candidate of [...installed(around), bundled]) {
    if (isProgram(candidate.path)) return candidate;
  }
  return { problem: "Found no docslint binary. Install it in the project or on PATH, or set docslint.path." };
}

/** A wrong setting is reported: another version would give other findings, unnoticed. */
function fromSetting({ setting, homeFolder, workspaceFolders }: Surroundings): Binary | Missing {
  const given = /^~[/\\]/.test(setting) ? join(homeFolder, setting.slice(2)) : setting;
  const candidates = isAbsolute(given) ? [given] : workspaceFolders.map((folder) => resolve(folder, given));
  const path = candidates.find(isProgram);
  return path ? { path, origin: "docslint.path" } : { problem: `docslint.path is "${setting}", which is no program.` };
}

function* installed(around: Surroundings): Generator<Binary> {
  for (const folder of around.workspaceFolders.flatMap(projectFolders)) {
    for (const path of inNodeModules(folder, around)) yield { path, origin: "node_modules" };
    for (const name of [".venv", "venv"]) yield inVirtualEnvironment(join(folder, name), around);
  }
  const { VIRTUAL_ENV = "", PATH = "" } = around.env;
  if (isAbsolute(VIRTUAL_ENV)) yield inVirtualEnvironment(VIRTUAL_ENV, around);
  for (const folder of PATH.split(delimiter).filter(isAbsolute)) {
    yield { path: join(folder, fileName(around)), origin: "PATH" };
  }
}

function projectFolders(open: string): string[] {
  return [open, ...SITE_FOLDERS.map((name) => join(open, name)), ...aboveInRepository(open)];
}

/** A monorepo installs packages at its root. What lies above that belongs to someone else. */
function aboveInRepository(open: string): string[] {
  const above: string[] = [];
  let folder = open;
  while (!existsSync(join(folder, ".git"))) {
    if (dirname(folder) === folder) return [];
    folder = dirname(folder);
    above.push(folder);
  }
  return above;
}

/** The platform's package, since the launcher in `.bin` needs Node.js on PATH, and a shell on Windows. */
function inNodeModules(folder: string, around: Surroundings): string[] {
  const modules = join(folder, "node_modules");
  const launcher = realPath(join(modules, "docslint"));
  if (!launcher) return [];
  // pnpm keeps it beside the launcher's real folder.
  const homes = [join(launcher, "node_modules"), dirname(launcher), modules];
  return homes.map((home) => join(home, `docslint-${around.platform}-${around.arch}`, fileName(around)));
}

function inVirtualEnvironment(folder: string, around: Surroundings): Binary {
  const programs = around.platform === "win32" ? "Scripts" : "bin";
  return { path: join(folder, programs, fileName(around)), origin: "virtual environment" };
}

function fileName({ platform }: Surroundings): string {
  return platform === "win32" ? "docslint.exe" : "docslint";
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    return undefined;
  }
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Without trust, the server must not find git either: a repository's own config can make git run a program. */
export function serverEnvironment({ isTrusted, env, extensionFolder }: Surroundings): NodeJS.ProcessEnv {
  if (isTrusted) return env;
  // Windows takes any spelling of the name.
  const others = Object.entries(env).filter(([name]) => name.toUpperCase() !== "PATH");
  return { ...Object.fromEntries(others), PATH: join(extensionFolder, "bin") };
}
