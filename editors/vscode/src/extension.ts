// What VS Code calls.

import * as vscode from "vscode";

import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context.extensionPath);
  running = server;
  const restart = () => server.restart();
  context.subscriptions.push(
    vscode.commands.registerCommand("docslint.fixAll", fixAll),
    vscode.commands.registerCommand("docslint.restart", restart),
    vscode.commands.registerCommand("docslint.showLog", () => {
      server.log.show();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("docslint.path")) await restart();
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  await running?.close();
}

async function fixAll(): Promise<void> {
  await vscode.commands.executeCommand("editor.action.sourceAction", { kind: "source.fixAll.docslint", apply: "first" });
}
