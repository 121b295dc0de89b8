// Starts and stops `docslint lsp`, and shows which binary that is.

import { homedir } from "node:os";
import { setTimeout } from "node:timers/promises";

import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";

import { type Binary, type Surroundings, findBinary, serverEnvironment } from "./binary";

const PAGES = "**/*.{md,mdx}";
/** Configuration, navigation and redirects, whose unsaved text counts too. */
const SITE_FILES = ["**/*.{json,toml,yml,yaml}", "**/_redirects", "**/{sidebars*,_meta*,*.config}.{js,mjs,cjs,jsx,ts,mts,tsx}", "**/.vitepress/config.*"];
const PATIENCE_MS = 10_000;

export class Server {
  readonly log = vscode.window.createOutputChannel("docslint", { log: true });
  private readonly status = vscode.languages.createLanguageStatusItem("docslint", { pattern: PAGES });
  private client: LanguageClient | undefined;
  /** Restarts wait for each other, so that two servers never run at once. */
  private queue = Promise.resolve();

  constructor(private readonly extensionFolder: string) {
    this.status.name = "docslint";
    this.status.text = "docslint";
    this.status.command = { title: "Show Log", command: "docslint.showLog" };
  }

  restart(): Promise<void> {
    this.queue = this.queue.then(async () => {
      await this.stop();
      await this.start();
    });
    return this.queue;
  }

  async close(): Promise<void> {
    await this.queue;
    await this.stop();
    this.status.dispose();
    this.log.dispose();
  }

  private async start(): Promise<void> {
    const around = this.surroundings();
    const binary = findBinary(around);
    if ("problem" in binary) {
      this.showProblem(binary.problem);
      if (around.isTrusted) void vscode.window.showWarningMessage(binary.problem);
      return;
    }
    this.log.info(`Starting ${binary.path} (${binary.origin})`);
    const client = this.newClient(binary, around);
    this.client = client;
    const started = client.start().catch((error: unknown) => {
      if (client === this.client) this.showProblem(`Cannot start ${binary.path}: ${String(error)}`);
    });
    // A program that never answers must not hold up the restart that replaces it.
    await Promise.race([started, setTimeout(PATIENCE_MS, undefined, { ref: false })]);
  }

  private newClient(binary: Binary, around: Surroundings): LanguageClient {
    // A version manager's shim on PATH picks the version by the working folder.
    const project = around.isTrusted ? around.workspaceFolders[0] : undefined;
    const options = { cwd: project ?? around.extensionFolder, env: serverEnvironment(around) };
    const documentSelector = [PAGES, ...SITE_FILES].map((pattern) => ({ scheme: "file", pattern }));
    const command = { command: binary.path, args: ["lsp"], options };
    const client = new LanguageClient("docslint", "docslint", command, { documentSelector, outputChannel: this.log });
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) {
        this.status.severity = vscode.LanguageStatusSeverity.Information;
        this.status.detail = around.isTrusted ? binary.origin : `${binary.origin}, in Restricted Mode`;
      } else if (newState === State.Stopped && client === this.client) {
        this.showProblem("The server has stopped.");
      }
    });
    return client;
  }

  private async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    try {
      await client?.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop in good order: ${String(error)}`);
    }
  }

  private showProblem(problem: string): void {
    this.log.error(problem);
    this.status.severity = vscode.LanguageStatusSeverity.Error;
    this.status.detail = problem;
  }

  private surroundings(): Surroundings {
    const folders = vscode.workspace.workspaceFolders ?? [];
    const setting: unknown = vscode.workspace.getConfiguration("docslint", folders[0]).get("path");
    return {
      isTrusted: vscode.workspace.isTrusted,
      setting: typeof setting === "string" ? setting : "",
      workspaceFolders: folders.filter(({ uri }) => uri.scheme === "file").map(({ uri }) => uri.fsPath),
      extensionFolder: this.extensionFolder,
      homeFolder: homedir(),
      env: process.env,
      platform: process.platform,
      arch: process.arch,
    };
  }
}
