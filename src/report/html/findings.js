// One finding, with its source, other places, help and fix.
/* exported drawFinding */

/** @typedef {[text: string, tag?: "mark" | "del" | "ins"]} Piece */

/**
 * @param {Data} data
 * @param {Finding} finding
 */
function drawFinding(data, finding) {
  const { detail, file, line, column } = finding;
  const origin = element(
    "p",
    "origin",
    element("span", "kind", detail.kind),
    element("bdi", "rule", data.rules[detail.rule][0]),
    element("bdi", "place", `${file.name}:${line}:${column}`),
  );
  const message = element("h3", "", ...prose(data.texts[detail.message]));
  const article = element("article", `card ${detail.kind}`, origin, message);
  article.tabIndex = -1;
  article.append(drawExcerpt(data, detail.excerpt, line, detail.label));
  if (detail.others) article.append(...drawOthers(data, ...detail.others));
  if (detail.help !== undefined) {
    article.append(element("p", "help", element("b", "", "Help"), ...prose(data.texts[detail.help])));
  }
  if (detail.fix) article.append(drawFix(data, finding, detail.fix));
  return article;
}

/**
 * @param {Data} data
 * @param {number[]} excerpt
 * @param {number} firstLine
 * @param {number} [label]
 */
function drawExcerpt({ texts }, excerpt, firstLine, label) {
  const [before, marked, after] = excerpt.map((piece) => texts[piece]);
  const source = element("div", "source");
  if (before + marked + after === "") return source;
  const lines = splitLines([[before], [marked, "mark"], [after]]);
  source.append(...lines.map((nodes, index) => drawLine("", String(firstLine + index), nodes)));
  if (label !== undefined) source.append(drawLine("label", "↳", prose(texts[label])));
  return source;
}

/**
 * The first is in view, and the rest are folded.
 * @param {Data} data
 * @param {OtherPlace[]} listed
 * @param {number} total
 */
function drawOthers(data, listed, total) {
  const [first, ...rest] = listed.map(([file, line, column, label, excerpt]) => {
    const place = element("bdi", "place", `${data.paths[file]}:${line}:${column}`);
    const caption = element("p", "caption", element("span", "", ...prose(data.texts[label])), place);
    return element("div", "other", caption, drawExcerpt(data, excerpt, line));
  });
  if (rest.length === 0) return [first];
  const summary = element("summary", "", counted(total - 1, "more place"));
  return [first, element("details", "", summary, ...rest, ...unlisted(total - listed.length, "more place"))];
}

/**
 * @param {Data} data
 * @param {Finding} finding
 * @param {NonNullable<Detail["fix"]>} fix
 */
function drawFix(data, finding, [safety, [changes, total]]) {
  const how = safety === "safe" ? "safe, with `--fix`" : "a guess to review, with `--fix --unsafe-fixes`";
  const fix = element("div", "fix", element("p", "help", element("b", "", "Fix"), ...prose(how)));
  for (const [file, linesAway, pieces] of changes) {
    if (file !== null || linesAway !== 0) {
      const place = `${file === null ? finding.file.name : data.paths[file]}:${finding.line + linesAway}`;
      fix.append(element("p", "caption", element("bdi", "place", place)));
    }
    fix.append(drawChange(pieces.map((piece) => data.texts[piece])));
  }
  fix.append(...unlisted(total - changes.length, "more change"));
  return fix;
}

/** @param {string[]} texts Kept, removed and added text in turn. */
function drawChange(texts) {
  /** @type {Piece[]} */
  const pieces = texts.map((text, index) => [text, /** @type {const} */ ([undefined, "del", "ins"])[index % 3]]);
  const before = splitLines(pieces.filter(([text, tag]) => text !== "" && tag !== "ins"));
  const after = splitLines(pieces.filter(([text, tag]) => text !== "" && tag !== "del"));
  if (after.length === 0) after.push([element("i", "faint", "removed")]);
  return element(
    "div",
    "source",
    ...before.map((nodes, index) => drawLine("before", index === 0 ? "before" : "", nodes)),
    ...after.map((nodes, index) => drawLine("after", index === 0 ? "after" : "", nodes)),
  );
}

/**
 * @param {Piece[]} pieces
 * @returns {(Node | string)[][]}
 */
function splitLines(pieces) {
  /** @type {(Node | string)[][]} */
  const lines = [[]];
  for (const [text, tag] of pieces) {
    for (const [index, part] of text.split("\n").entries()) {
      if (index > 0) lines.push([]);
      // An empty span still marks a place.
      const isShown = part !== "" || (tag === "mark" && text === "");
      if (isShown) lines[lines.length - 1].push(tag ? element(tag, "", part) : part);
    }
  }
  if (lines[lines.length - 1].length === 0) lines.pop();
  return lines;
}

/**
 * @param {string} className
 * @param {string} gutter
 * @param {(Node | string)[]} nodes
 */
function drawLine(className, gutter, nodes) {
  return element("div", `line ${className}`, element("span", "gutter", gutter), element("span", "text", ...nodes));
}

/**
 * @param {number} count
 * @param {string} noun
 */
function unlisted(count, noun) {
  if (count === 0) return [];
  return [element("p", "caption", element("span", "", ...prose(`\`--format json\` lists ${counted(count, noun)}.`)))];
}

