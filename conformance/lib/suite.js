// Reads a file in `sites`, which tests/conformance.rs reads too.
//
// A site's file starts with its settings and base files. In the file that `page` names, `%` stands for a case's name
// and text. Cases are built together, and a batch that fails is split.
//
//   === stops lost-image
//   ![A kite](./gone.png)
//   --- another/file.md
//   Its text.
//
// A case is `stops`, `unseen` (stops the build, and is missed), `harms` (builds, and has to be found) or `sound`.

import { createHash } from "node:crypto";

/**
 * @typedef {Record<string, string>} Files
 * @typedef {{ kind: string, name: string, digest: string, files: Files }} Case
 * @typedef {{ settings: Record<string, string>, base: Files, cases: Case[] }} Suite
 */

/**
 * @param {string} block
 * @returns {[string, Files]} The text before the first file, and the files.
 */
function splitFiles(block) {
  const [lead, ...parts] = block.split(/^--- /m);
  return [lead, Object.fromEntries(parts.map(splitFirstLine))];
}

/**
 * @param {string} text
 * @returns {[string, string]}
 */
function splitFirstLine(text) {
  const end = text.indexOf("\n");
  return [text.slice(0, end), text.slice(end + 1)];
}

/**
 * @param {string} text
 * @returns {Suite}
 */
export function readSuite(text) {
  const [head, ...blocks] = text.split(/^=== /m);
  const [lead, files] = splitFiles(head);
  const settings = Object.fromEntries([...lead.matchAll(/^(\w+): (.*)$/gm)].map((line) => [line[1], line[2]]));
  const { [settings.page]: template, ...base } = files;
  const cases = blocks.map((block) => {
    const [title, rest] = splitFirstLine(block);
    const [kind, name] = title.split(" ");
    const [body, own] = splitFiles(rest);
    if (body !== "") {
      const page = body.startsWith("---\n") ? body : template.replace("%\n", () => body);
      own[settings.page.replace("%", name)] = page;
    }
    const digest = createHash("sha256").update(head).update(rest).digest("hex").slice(0, 12);
    return { kind, name, digest, files: own };
  });
  return { settings, base, cases };
}
