// Finds out which cases stop a build, in as few builds as it can.

/**
 * @typedef {import("./suite.js").Case} Case
 * @typedef {Record<string, string[]>} Pages The ids of the headings at each URL.
 * @typedef {{ built: true, pages: Pages } | { built: false, failure: string }} Outcome
 */

/**
 * @param {string} text
 * @param {string} name
 */
export function names(text, name) {
  return new RegExp(`(?<![a-z0-9-])${name}(?![a-z0-9-])`).test(text);
}

/**
 * A failure that names some cases settles those. One that names none is halved.
 *
 * @param {Case[]} cases
 * @param {(cases: Case[]) => Outcome} build
 * @returns {Generator<[Case, Outcome]>}
 */
export function* settle(cases, build) {
  if (cases.length === 0) return;
  const outcome = build(cases);
  if (outcome.built || cases.length === 1) {
    for (const each of cases) yield [each, outcome];
    return;
  }
  const blamed = cases.filter((each) => names(outcome.failure, each.name));
  if (blamed.length === 0) {
    const half = Math.ceil(cases.length / 2);
    yield* settle(cases.slice(0, half), build);
    yield* settle(cases.slice(half), build);
    return;
  }
  for (const each of blamed) yield [each, outcome];
  const rest = cases.filter((each) => !blamed.includes(each));
  yield* settle(rest, build);
}

/**
 * Cases that only add files named after them share a build, with those that should end alike.
 *
 * @param {Case[]} cases
 * @returns {Case[][]}
 */
export function batches(cases) {
  const shared = cases.filter((each) => Object.keys(each.files).every((path) => names(path, each.name)));
  const shouldStop = (/** @type {Case} */ each) => each.kind === "stops" || each.kind === "unseen";
  const alone = cases.filter((each) => !shared.includes(each)).map((each) => [each]);
  return [shared.filter((each) => !shouldStop(each)), shared.filter(shouldStop), ...alone];
}
