import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, afterEach, test } from "node:test";
import { launch, writeReport } from "./harness.js";

const scratch = mkdtempSync(join(tmpdir(), "docslint-"));
const browser = await launch();
const page = await browser.newPage();

/** Errors in the script, breaches of the policy, dialogs, and requests for anything but the report. */
const mishaps = /** @type {string[]} */ ([]);
page.on("pageerror", (error) => mishaps.push(error.message));
page.on("console", (message) => mishaps.push(message.text()));
page.on("dialog", (dialog) => (mishaps.push("a dialog"), dialog.dismiss()));
page.on("request", (request) => request.isNavigationRequest() || mishaps.push(request.url()));

afterEach(() => assert.deepEqual(mishaps.splice(0), []));
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/**
 * The report on a SolidBase site. Each body starts on line 5.
 * @param {Record<string, string>} bodies
 * @param {Record<string, string>} [otherFiles]
 */
function reportOn(bodies, otherFiles = {}) {
  const site = mkdtempSync(join(scratch, "site-"));
  const files = Object.entries({ "package.json": '{"dependencies": {"@kobalte/solidbase": "^0.2.20"}}', ...otherFiles });
  for (const [index, [path, body]] of Object.entries(bodies).entries()) {
    files.push([`src/routes/${path}`, `---\ntitle: Page ${index}\n---\n\n${body}\n`]);
  }
  for (const [path, text] of files) {
    mkdirSync(dirname(join(site, path)), { recursive: true });
    writeFileSync(join(site, path), text);
  }
  return writeReport(site, `${site}.html`);
}

const texts = (/** @type {string} */ selector) => page.locator(selector).allTextContents();
const places = async () => (await texts(".origin .place")).map((place) => place.replace("src/routes/", ""));
const rows = (/** @type {string} */ id) => page.$$eval(`#${id} button`, (all) => all.map((row) => row.ariaLabel));
const press = (/** @type {string} */ name) => page.getByRole("button", { name }).click();
const focusedPlace = () => page.textContent("article:focus .place");

/** @param {...string} keys */
async function type(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

const MIXED = reportOn({
  "api/kettle.mdx": "Open the the lid.\n\n## Parts\n\n#### Spout",
  "guide/brew.mdx": "See [the kettle](/api/ketle).",
  "guide/pour.mdx": "See [the saucer](/nowhere-at-all) and [brewing](/guide/brew).\n\nTip the the pot.",
});
const definitions = Array.from({ length: 120 }, (_, n) => `[d${n}]: https://example.org/${n}`).join("\n");
const LONG = reportOn({ "a.mdx": `Text.\n\n${definitions}` }, { ".docslint.toml": '[rules]\nunused-definition = "error"' });

test("the counts include advice, and the list has errors first and no advice", async () => {
  await page.goto(MIXED);
  assert.deepEqual(await texts(".figure"), ["2", "2", "1", "100%"]);
  assert.deepEqual(await rows("rules"), [
    "broken-link: 2 errors, 0 warnings, 0 advice",
    "repeated-word: 0 errors, 2 warnings, 0 advice",
    "skipped-heading-level: 0 errors, 0 warnings, 1 advice",
  ]);
  assert.deepEqual(await texts(".kind"), ["error", "error", "warning", "warning"]);
  await press("Show advice (1)");
  assert.deepEqual(await texts(".kind"), ["error", "error", "warning", "warning", "advice"]);
});

test("filters narrow the list together, and can be taken back", async () => {
  await page.goto(MIXED);
  const all = await places();
  await press("repeated-word:");
  assert.deepEqual(await texts(".rule"), ["repeated-word", "repeated-word"]);
  await press("src/routes/guide/: 0 errors, 1 warning");
  assert.deepEqual(await texts(".text:has(mark)"), ["Tip the the pot."]);
  await press("Remove the filter repeated-word");
  assert.deepEqual(await texts(".kind"), ["error", "error", "warning"]);
  await press("pour.mdx:");
  await page.getByLabel("Errors", { exact: true }).uncheck();
  assert.deepEqual(await texts(".kind"), ["warning"]);
  await press("Reset filters");
  assert.deepEqual(await places(), all);
});

test("findings are filtered by their fix and by text", async () => {
  await page.goto(MIXED);
  for (const [fix, count] of Object.entries({ fixable: "3 findings", none: "1 finding", any: "4 findings" })) {
    await page.selectOption("#fix", fix);
    assert.deepEqual(await texts("#count"), [count]);
  }
  await page.fill("#text", "SAUCER pour.mdx");
  assert.deepEqual(await texts("mark"), ["/nowhere-at-all"]);
  await page.fill("#text", "saucer brew.mdx");
  assert.deepEqual(await texts("#count, article"), ["No findings match"]);
});

test("a fix shows its line before and after", async () => {
  await page.goto(MIXED);
  await page.fill("#text", "ketle");
  assert.deepEqual(await texts(".before .text"), ["See [the kettle](/api/ketle)."]);
  assert.deepEqual(await texts(".after .text"), ["See [the kettle](/api/kettle)."]);
  await page.goto(LONG);
  await page.fill("#text", "[d7]");
  assert.deepEqual(await texts(".before .text, .after .text"), ["[d7]: https://example.org/7", "removed"]);
});

test("a finding shows its other places", async () => {
  const passage = ["one", "two", "three", "four", "five"].map((n) => `the kettle keeps heat number ${n} for an hour`).join(" ");
  await page.goto(reportOn({ "a.mdx": passage, "b.mdx": passage, "c.mdx": passage }));
  await page.getByLabel("Advice", { exact: true }).check();
  await page.getByText("1 more place").click();
  const shown = await texts("article .place:visible");
  assert.deepEqual(shown.sort(), ["a", "b", "c"].map((name) => `src/routes/${name}.mdx:5:1`));
});

test("the share of links names the causes of the rest", async () => {
  const config = { ".docslint.toml": '[site]\ngenerated = ["/made/**"]' };
  await page.goto(reportOn({ "a.mdx": "[One](/b), [two](/b) and [three](/made/later).", "b.mdx": "Text." }, config));
  assert.deepEqual(await texts("#link-share, #link-count"), ["66.6%", "2 of 3"]);
  assert.match((await texts("#unchecked li"))[0], /^1 not checked: .*generated/);
  assert.ok(await page.getByText("No findings.").isVisible());
});

test("the keyboard reaches the filters", async () => {
  await page.goto(MIXED);
  await type("Tab", "ArrowDown", "Enter");
  assert.deepEqual(await texts(".rule"), ["repeated-word", "repeated-word"]);
  await type("Space", "Tab", "End", "Enter");
  assert.deepEqual(await texts(".chip bdi"), ["src/routes/api/"]);
  await type("Enter", "/", "p", "o", "t", "Enter");
  assert.equal(await page.inputValue("#text"), "pot");
  assert.match((await focusedPlace()) ?? "", /pour.mdx:7/);
});

test("a long report is drawn a page at a time, and keys move through it", async () => {
  await page.goto(LONG);
  assert.equal(await page.locator("article").count(), 50);
  await type("j", "j");
  assert.equal(await focusedPlace(), "src/routes/a.mdx:8:1");
  await type("n", "k");
  assert.equal(await focusedPlace(), "src/routes/a.mdx:56:1");
  await page.fill("#page", "99");
  await type("Enter");
  assert.equal(await page.locator("article").count(), 20);
  await type("p");
  assert.equal(await page.inputValue("#page"), "2");
});

test("text stays text in sources, paths, messages and help", async () => {
  const markup = "</script><!--<script><img src=x onerror=alert(1)>&amp;";
  const path = "<img src=x>/<b>\u202E\u0007.mdx";
  const rule = JSON.stringify({ name: "no-kettle", kind: "forbid", pattern: "kettle", message: markup, help: markup });
  await page.goto(reportOn({ [path]: `\`${markup}\` \u001B\u202E kettle` }, { ".docslint/rules/kettle.yml": rule }));
  await press("no-kettle:");
  assert.deepEqual(await texts("article h3, .help"), [markup, `Help${markup}`]);
  assert.deepEqual(await texts(".text:has(mark)"), [`\`${markup}\` \u241B\uFFFD kettle`]);
  assert.match((await places())[0], /^<img src=x>\/<b>\uFFFD\u2407\.mdx:5:/);
  assert.equal(await page.locator("img, main script").count(), 0);
});

test("the policy refuses any other script", async () => {
  await page.goto(MIXED);
  await assert.rejects(page.addScriptTag({ content: "document.title = 'changed'" }));
  assert.equal(await page.title(), "docslint report");
  mishaps.length = 0;
});

test("the colours follow the reader's scheme, and a narrow screen does not scroll sideways", async () => {
  await page.goto(MIXED);
  const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await page.setViewportSize({ width: 360, height: 700 });
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 360);
});
