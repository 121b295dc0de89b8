// The report's data, and what the filters leave of it. The scripts in this folder are joined into one, in one scope.
/* exported KINDS, readReport, select, sectionsBelow, sum */

/**
 * As `data.rs` writes it. A number that stands for a text, a file, a rule or a detail is an index.
 * @typedef {object} Data
 * @property {number} pages
 * @property {number} partials
 * @property {number} linksChecked
 * @property {[links: number, cause: string, setting: string | null][]} unchecked
 * @property {string[]} notes
 * @property {[name: string, summary: string][]} rules
 * @property {string[]} paths
 * @property {string[]} texts
 * @property {Detail[]} details
 * @property {[detail: number, file: number, line: number, column: number][]} findings
 *
 * @typedef {object} Detail
 * @property {number} rule
 * @property {Kind} kind
 * @property {number} message
 * @property {number[]} excerpt The text before the span, the span, and the text after it.
 * @property {number} [label]
 * @property {number} [help]
 * @property {[listed: OtherPlace[], total: number]} [others]
 * @property {[safety: "safe" | "unsafe", changes: [listed: Change[], total: number]]} [fix]
 * @property {string} [searched] Its text in lower case, once a search has needed it.
 *
 * @typedef {[file: number, line: number, column: number, label: number, excerpt: number[]]} OtherPlace
 * @typedef {[file: number | null, linesAway: number, pieces: number[]]} Change
 */

/**
 * @typedef {"error" | "warning" | "advice"} Kind
 * @typedef {Record<Kind, number>} Tally
 * @typedef {{detail: Detail, file: Section, line: number, column: number}} Finding
 * @typedef {{data: Data, findings: Finding[], root: Section}} LintReport
 *
 * A folder, the files that lie directly in one, or a file.
 * @typedef {object} Section
 * @property {string} name
 * @property {string} searched
 * @property {Section | null} parent
 * @property {Map<string, Section>} children
 * @property {number} size Its findings, whatever the filters.
 *
 * @typedef {object} Filters
 * @property {number | null} rule
 * @property {Section} section
 * @property {Kind[]} kinds
 * @property {string} fix
 * @property {string[]} words
 *
 * Each tally heeds every filter but its own and that of kinds, so that it shows what another choice would give.
 * @typedef {object} Selected
 * @property {Finding[]} findings
 * @property {number} hiddenAdvice
 * @property {Map<number, Tally>} byRule
 * @property {Map<Section, Tally>} bySection
 */

/** @type {Kind[]} */
const KINDS = ["error", "warning", "advice"];

/**
 * @param {Data} data
 * @returns {LintReport}
 */
function readReport(data) {
  const root = newSection("", null);
  const files = data.paths.map((path) => addFile(root, path));
  /** @type {Record<Kind, Finding[]>} */
  const byKind = { error: [], warning: [], advice: [] };
  for (const [index, file, line, column] of data.findings) {
    const detail = data.details[index];
    byKind[detail.kind].push({ detail, file: files[file], line, column });
    files[file].size += 1;
  }
  for (const file of new Set(files)) {
    for (const folder of ancestors(file)) folder.size += file.size;
  }
  return { data, root, findings: byKind.error.concat(byKind.warning, byKind.advice) };
}

/**
 * @param {string} name
 * @param {Section | null} parent
 * @returns {Section}
 */
function newSection(name, parent) {
  return { name, searched: name.toLowerCase(), parent, children: new Map(), size: 0 };
}

/**
 * @param {Section} root
 * @param {string} path
 */
function addFile(root, path) {
  const folders = [...path.matchAll(/[/\\]/g)].map((slash) => path.slice(0, slash.index + 1));
  let section = root;
  for (const name of [...folders, `${folders.at(-1) ?? "./"}*`, path]) {
    const child = section.children.get(name) ?? newSection(name, section);
    section.children.set(name, child);
    section = child;
  }
  return section;
}

/** @param {Section} section */
function ancestors(section) {
  const found = [];
  for (let above = section.parent; above; above = above.parent) found.push(above);
  return found;
}

/**
 * The parts of a section. A folder that holds most of the findings says little, so its own parts take its place.
 * @param {Section} section
 * @returns {Section[]}
 */
function sectionsBelow(section, whole = section.size) {
  const children = [...section.children.values()].filter((child) => child.size > 0);
  return children.flatMap((child) => {
    const hasFolders = [...child.children.keys()].some((name) => /[/\\]$/.test(name));
    const isAll = child.size === whole && child.children.size > 0;
    const isMost = hasFolders && child.size > (whole * 2) / 3;
    const isOneFile = child.name.endsWith("*") && child.children.size === 1;
    return isAll || isMost || isOneFile ? sectionsBelow(child, whole) : [child];
  });
}

/**
 * @param {LintReport} report
 * @param {Filters} filters
 * @returns {Selected}
 */
function select({ data, findings, root }, filters) {
  /** @type {Selected} */
  const selected = { findings: [], hiddenAdvice: 0, byRule: new Map(), bySection: new Map() };
  const files = new Set(filters.section === root ? [] : filesIn(filters.section));
  for (const finding of findings) {
    const { detail, file } = finding;
    if (!hasFix(detail, filters.fix) || !hasWords(data, finding, filters.words)) continue;
    const isOfRule = filters.rule === null || filters.rule === detail.rule;
    const isInSection = filters.section === root || files.has(file);
    if (isInSection) tallyOf(selected.byRule, detail.rule)[detail.kind] += 1;
    if (isOfRule) tallyOf(selected.bySection, file)[detail.kind] += 1;
    if (!isOfRule || !isInSection) continue;
    if (filters.kinds.includes(detail.kind)) selected.findings.push(finding);
    else if (detail.kind === "advice") selected.hiddenAdvice += 1;
  }
  addUpFolders(selected.bySection);
  return selected;
}

/**
 * @param {Section} section
 * @returns {Section[]}
 */
function filesIn(section) {
  return section.children.size === 0 ? [section] : [...section.children.values()].flatMap(filesIn);
}

/** @param {Map<Section, Tally>} tallies Those of files. */
function addUpFolders(tallies) {
  for (const [file, tally] of [...tallies]) {
    for (const folder of ancestors(file)) {
      const total = tallyOf(tallies, folder);
      for (const kind of KINDS) total[kind] += tally[kind];
    }
  }
}

/**
 * @template Key
 * @param {Map<Key, Tally>} tallies
 * @param {Key} key
 */
function tallyOf(tallies, key) {
  let tally = tallies.get(key);
  if (!tally) {
    tally = { error: 0, warning: 0, advice: 0 };
    tallies.set(key, tally);
  }
  return tally;
}

/**
 * @param {Detail} detail
 * @param {string} wanted
 */
function hasFix(detail, wanted) {
  const safety = detail.fix?.[0] ?? "none";
  return wanted === "any" || wanted === safety || (wanted === "fixable" && safety !== "none");
}

/**
 * @param {Data} data
 * @param {Finding} finding
 * @param {string[]} words
 */
function hasWords(data, { detail, file }, words) {
  if (words.length === 0) return true;
  const searched = (detail.searched ??= searchedText(data, detail));
  return words.every((word) => searched.includes(word) || file.searched.includes(word));
}

/**
 * @param {Data} data
 * @param {Detail} detail
 */
function searchedText({ rules, texts }, { rule, message, help, excerpt }) {
  const source = excerpt.map((piece) => texts[piece]).join("");
  return [rules[rule][0], texts[message], help === undefined ? "" : texts[help], source].join("\n").toLowerCase();
}

/** @param {number[]} numbers */
function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

