// The totals, and the counts by rule and by section.
/* exported drawTotals, drawRows, ranked, moveAmongRows */

/** @typedef {{name: string, title: string, tally: Tally, isChosen: boolean, choose: () => void}} Row */

const MOST_ROWS = 200;

/** @param {LintReport} report */
function drawTotals({ data, findings }) {
  const partials = data.partials > 0 ? ` and ${counted(data.partials, "partial")}` : "";
  byId("scope").textContent = `${counted(data.pages, "page")}${partials} checked`;
  for (const kind of KINDS) {
    const own = findings.filter((finding) => finding.detail.kind === kind);
    const files = new Set(own.map((finding) => finding.file)).size;
    const fixable = own.filter((finding) => finding.detail.fix).length;
    byId(`total-${kind}`).textContent = figure(own.length);
    const about = `in ${counted(files, "file")}, ${figure(fixable)}\u00A0fixable`;
    byId(`about-${kind}`).textContent = files > 0 ? about : "";
  }
  drawLinks(data);
  byId("notes").append(...data.notes.map((note) => element("li", "", ...prose(note))));
}

/** @param {Data} data */
function drawLinks({ linksChecked, unchecked }) {
  const total = linksChecked + sum(unchecked.map(([links]) => links));
  // Rounded down, so that 100% means every link.
  byId("link-share").textContent = total === 0 ? "–" : `${Math.floor((linksChecked * 1000) / total) / 10}%`;
  byId("link-count").textContent = total === 0 ? "no links" : `${figure(linksChecked)} of ${figure(total)}`;
  for (const [links, cause, setting] of [...unchecked].sort((first, second) => second[0] - first[0])) {
    const remedy = setting ? `; set \`${setting}\` to settle it` : "";
    const count = element("b", "", `${figure(links)} not checked: `);
    byId("unchecked").append(element("li", "", count, ...prose(cause + remedy)));
  }
}

/**
 * Errors first, as among the findings.
 * @param {Row[]} rows
 */
function ranked(rows) {
  return rows.sort(({ tally: a }, { tally: b }) => b.error - a.error || b.warning - a.warning || b.advice - a.advice);
}

/**
 * The list is one stop for the Tab key, and keeps the focus if it has it.
 * @param {HTMLElement} list
 * @param {Row[]} rows
 * @param {Kind[]} kinds Those that are shown.
 */
function drawRows(list, rows, kinds) {
  const focused = list.contains(document.activeElement) ? document.activeElement?.getAttribute("data-name") : null;
  const listed = rows.slice(0, MOST_ROWS);
  const longest = Math.max(1, ...listed.map((row) => sum(kinds.map((kind) => row.tally[kind]))));
  const buttons = listed.map((row) => drawRow(row, kinds, longest));
  list.replaceChildren(...buttons);
  if (rows.length > listed.length) list.append(element("p", "", `and ${figure(rows.length - listed.length)} more`));
  if (rows.length === 0) list.append(element("p", "", "Nothing matches."));
  const current = buttons.find((button) => button.dataset.name === focused) ?? buttons.at(0);
  if (current) current.tabIndex = 0;
  if (focused) current?.focus();
}

/**
 * @param {Row} row
 * @param {Kind[]} kinds
 * @param {number} longest
 */
function drawRow({ name, title, tally, isChosen, choose }, kinds, longest) {
  const bar = element("span", "bar");
  for (const kind of kinds.filter((kind) => tally[kind] > 0)) {
    const part = element("span", kind);
    part.style.width = `${(tally[kind] * 100) / longest}%`;
    bar.append(part);
  }
  const button = element("button", "row", element("span", "name", element("bdi", "", name)), bar);
  for (const kind of KINDS) {
    const isFaint = tally[kind] === 0 || !kinds.includes(kind);
    button.append(element("span", isFaint ? "faint" : "", tally[kind] === 0 ? "–" : figure(tally[kind])));
  }
  const counts = `${counted(tally.error, "error")}, ${counted(tally.warning, "warning")}, ${figure(tally.advice)} advice`;
  button.setAttribute("aria-label", `${name}: ${counts}`);
  button.setAttribute("aria-pressed", String(isChosen));
  button.dataset.name = name;
  button.title = title;
  button.tabIndex = -1;
  button.addEventListener("click", choose);
  return button;
}

/**
 * @param {HTMLElement} list
 * @param {KeyboardEvent} event
 */
function moveAmongRows(list, event) {
  const buttons = [...list.querySelectorAll("button")];
  const at = buttons.findIndex((button) => button === event.target);
  const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: buttons.length - 1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  if (!buttons[to]) return;
  for (const button of buttons) button.tabIndex = button === buttons[to] ? 0 : -1;
  buttons[to].focus();
}

