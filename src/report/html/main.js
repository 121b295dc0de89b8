// The state of the filters, the page of findings in view, and the keys.

const PAGE_SIZE = 50;

const report = readReport(JSON.parse(byId("data").textContent ?? ""));
const textBox = byId("text", HTMLInputElement);
const fixMenu = byId("fix", HTMLSelectElement);
const pageBox = byId("page", HTMLInputElement);
const kindBox = (/** @type {Kind} */ kind) => byId(`show-${kind}`, HTMLInputElement);

const state = {
  /** @type {number | null} */
  rule: null,
  /** Each section that was chosen on the way down, from the root. */
  trail: [report.root],
  /** @type {Finding[]} */
  findings: [],
  page: 0,
};

/** @returns {Filters} */
function readFilters() {
  return {
    rule: state.rule,
    section: state.trail[state.trail.length - 1],
    kinds: KINDS.filter((kind) => kindBox(kind).checked),
    fix: fixMenu.value,
    words: textBox.value.toLowerCase().split(/[\s`]+/).filter(Boolean),
  };
}

function update() {
  const filters = readFilters();
  const selected = select(report, filters);
  state.findings = selected.findings;
  drawRows(byId("rules"), ruleRows(selected.byRule), filters.kinds);
  drawRows(byId("sections"), sectionRows(selected.bySection, filters.section), filters.kinds);
  drawStatus(selected, filters);
  showPage(0);
}

/** @param {Map<number, Tally>} tallies */
function ruleRows(tallies) {
  const rows = [...tallies].map(([rule, tally]) => {
    const [name, title] = report.data.rules[rule];
    const isChosen = rule === state.rule;
    return { name, title, tally, isChosen, choose: () => chooseRule(isChosen ? null : rule) };
  });
  return ranked(rows);
}

/**
 * The chosen section, and then its parts.
 * @param {Map<Section, Tally>} tallies
 * @param {Section} chosen
 */
function sectionRows(tallies, chosen) {
  const row = (/** @type {Section} */ section) => {
    const isChosen = section === chosen;
    const choose = () => chooseTrail(isChosen ? state.trail.slice(0, -1) : [...state.trail, section]);
    return { name: section.name, title: section.name, tally: tallyOf(tallies, section), isChosen, choose };
  };
  const parts = ranked(sectionsBelow(chosen).filter((part) => tallies.has(part)).map(row));
  return chosen === report.root ? parts : [row(chosen), ...parts];
}

/** @param {number | null} rule */
function chooseRule(rule) {
  state.rule = rule;
  update();
}

/** @param {Section[]} trail */
function chooseTrail(trail) {
  state.trail = trail;
  update();
}

/**
 * @param {Selected} selected
 * @param {Filters} filters
 */
function drawStatus({ findings, hiddenAdvice }, { rule, section, kinds, fix, words }) {
  byId("count").textContent = findings.length === 0 ? "No findings match" : counted(findings.length, "finding");
  const chips = [];
  if (rule !== null) chips.push(drawChip(report.data.rules[rule][0], () => chooseRule(null)));
  if (section !== report.root) chips.push(drawChip(section.name, () => chooseTrail([report.root])));
  byId("chosen").replaceChildren(...chips);
  byId("rule-summary").replaceChildren(...(rule === null ? [] : prose(report.data.rules[rule][1])));
  byId("reveal").hidden = hiddenAdvice === 0;
  byId("reveal").textContent = `Show advice (${figure(hiddenAdvice)})`;
  byId("reset").hidden = chips.length + words.length === 0 && fix === "any" && kinds.join() === "error,warning";
}

/**
 * @param {string} name
 * @param {() => void} remove
 */
function drawChip(name, remove) {
  const chip = element("button", "chip", element("bdi", "", name), " ×");
  chip.setAttribute("aria-label", `Remove the filter ${name}`);
  onLastClick(chip, remove);
  return chip;
}

/**
 * For a button that goes away when it is pressed, and would take the focus with it.
 * @param {HTMLElement} button
 * @param {() => void} act
 */
function onLastClick(button, act) {
  button.addEventListener("click", () => {
    act();
    byId("count").focus();
  });
}

function pageCount() {
  return Math.max(1, Math.ceil(state.findings.length / PAGE_SIZE));
}

/** @param {number} page From 0. */
function showPage(page) {
  state.page = page;
  const shown = state.findings.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  byId("findings").replaceChildren(...shown.map((finding) => drawFinding(report.data, finding)));
  byId("pager").hidden = pageCount() === 1;
  byId("pages").textContent = figure(pageCount());
  byId("previous", HTMLButtonElement).disabled = page === 0;
  byId("next", HTMLButtonElement).disabled = page === pageCount() - 1;
  pageBox.max = String(pageCount());
  pageBox.value = String(page + 1);
  // The filters stay in view far down the list, but what they find starts at its top.
  if (byId("results").getBoundingClientRect().top < 0) byId("results").scrollIntoView();
}

/**
 * @param {number} page
 * @param {number} [focused] The finding on it that takes the focus; -1 is the last.
 */
function turnTo(page, focused = 0) {
  if (page < 0 || page >= pageCount()) return;
  showPage(page);
  focusFinding(articles().at(focused));
}

function articles() {
  return [...byId("findings").querySelectorAll("article")];
}

/** @param {HTMLElement | undefined} article */
function focusFinding(article) {
  article?.focus({ preventScroll: true });
  article?.scrollIntoView({ block: "nearest" });
}

/** @param {1 | -1} step */
function stepFinding(step) {
  const all = articles();
  const at = all.findIndex((article) => article.contains(document.activeElement));
  if (at === -1) focusFinding(all.find((article) => article.getBoundingClientRect().top >= 0));
  else if (all[at + step]) focusFinding(all[at + step]);
  else turnTo(state.page + step, step === 1 ? 0 : -1);
}

function resetFilters() {
  textBox.value = "";
  fixMenu.value = "any";
  for (const kind of KINDS) kindBox(kind).checked = kind !== "advice";
  state.rule = null;
  chooseTrail([report.root]);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target === textBox && event.key === "Enter") focusFinding(articles().at(0));
  if ([textBox, pageBox, fixMenu].some((field) => field === event.target)) return;
  const act = {
    "/": () => textBox.focus(),
    j: () => stepFinding(1),
    k: () => stepFinding(-1),
    n: () => turnTo(state.page + 1),
    p: () => turnTo(state.page - 1),
  }[event.key];
  if (!act) return;
  event.preventDefault();
  act();
}

function listen() {
  for (const field of [textBox, fixMenu, ...KINDS.map(kindBox)]) field.addEventListener("input", update);
  for (const list of [byId("rules"), byId("sections")]) {
    list.addEventListener("keydown", (event) => moveAmongRows(list, event));
  }
  onLastClick(byId("reveal"), () => kindBox("advice").click());
  onLastClick(byId("reset"), resetFilters);
  byId("previous").addEventListener("click", () => turnTo(state.page - 1));
  byId("next").addEventListener("click", () => turnTo(state.page + 1));
  pageBox.addEventListener("change", () => {
    const typed = Math.trunc(pageBox.valueAsNumber) || 1;
    turnTo(Math.min(Math.max(typed, 1), pageCount()) - 1);
  });
  document.addEventListener("keydown", onKey);
}

drawTotals(report);
update();
listen();
byId(report.findings.length === 0 ? "browser" : "clean").hidden = true;
byId("report").hidden = false;
