import assert from "node:assert/strict";
import { test } from "node:test";

import { batches, settle } from "../lib/batches.js";
import { headingIds } from "../lib/html.js";
import { readSuite } from "../lib/suite.js";

const SUITE = `page: docs/%.md
--- docs/%.md
# Title
%
--- config.js
sound
=== sound plain
Costs $&.
=== stops tab
BAD
=== stops tab-value
---
whole: true
---
=== stops config
--- config.js
BAD
`;

test("a case's text goes into the template, unless it has frontmatter", () => {
  const { base, cases } = readSuite(SUITE);
  assert.deepEqual(base, { "config.js": "sound\n" });
  assert.deepEqual(cases[0].files, { "docs/plain.md": "# Title\nCosts $&.\n" });
  assert.deepEqual(cases[2].files, { "docs/tab-value.md": "---\nwhole: true\n---\n" });
});

test("a change to the site makes every case stale, and one to a case only that", () => {
  const digests = (text) => readSuite(text).cases.map((each) => each.digest);
  const changed = (text) => digests(text).filter((digest) => !digests(SUITE).includes(digest)).length;
  assert.equal(changed(SUITE.replace("# Title", "# Other")), 4);
  assert.equal(changed(SUITE.replace("Costs", "Is")), 1);
});

test("a case that changes a shared file is built alone", () => {
  const cases = readSuite(SUITE.replace("stops config", "stops setting")).cases;
  const grouped = batches(cases).map((batch) => batch.map((each) => each.name));
  assert.deepEqual(grouped, [["plain"], ["tab", "tab-value"], ["setting"]]);
});

for (const [manner, describe] of [
  ["names the page", (each) => `Error in docs/${each.name}.md`],
  ["names nothing", () => "Error"],
]) {
  test(`each case gets its own outcome when a failure ${manner}`, () => {
    const build = (cases) => {
      const bad = cases.find((each) => Object.values(each.files).join().includes("BAD"));
      return bad ? { built: false, failure: describe(bad) } : { built: true, pages: {} };
    };
    const outcomes = [...settle(readSuite(SUITE).cases, build)].map(([each, outcome]) => [each.name, outcome.built]);
    assert.deepEqual(Object.fromEntries(outcomes), { plain: true, tab: false, "tab-value": true, config: false });
  });
}

test("ids are read from minified HTML too", () => {
  assert.deepEqual(headingIds('<h2 class="a" id="one"><h3 id=two><h4 data-id="no"><p id="no">'), ["one", "two"]);
});
