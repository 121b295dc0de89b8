// Makes the picture in the manual again.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch, REPOSITORY, writeReport } from "./harness.js";

const folder = mkdtempSync(join(tmpdir(), "docslint-"));
cpSync(join(REPOSITORY, "fixtures/docusaurus"), join(folder, "site"), { recursive: true });
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1100, height: 860 } });
await page.goto(writeReport(join(folder, "site"), join(folder, "report.html")));
await page.getByRole("button", { name: "broken-link:" }).click();
await page.screenshot({ path: join(REPOSITORY, "docs/html-report.png") });
await browser.close();
rmSync(folder, { recursive: true });
