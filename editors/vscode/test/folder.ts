import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { TestContext } from "node:test";

/** A folder that lasts for one test. Each file holds its own path. */
export function folderWith(context: TestContext, files: string[], mode = 0o755): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "docslint-")));
  context.after(() => {
    rmSync(root, { recursive: true });
  });
  for (const file of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), file, { mode });
  }
  return root;
}
