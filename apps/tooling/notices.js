// The licence notices of the libraries whose code is in a bundle.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;
const RULE = `\n\n${"-".repeat(80)}\n`;

/**
 * One text for all that `product` holds, from the `outputs` of esbuild's metafiles for runs in
 * `folder`. `embedded` has the folders of works whose origin esbuild cannot see.
 */
export function thirdPartyNotices(product, outputs, folder, embedded = []) {
  const bundled = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const libraries = bundled.flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notices = [...new Set([...libraries, ...embedded])].map((path) =>
    noticeOf(join(folder, path)),
  );
  const heading = `${product} contains the following works, each under its own licence.`;
  return `${[heading, ...new Set(notices.sort())].join(RULE)}\n`;
}

function noticeOf(library) {
  const read = (name) => readFileSync(join(library, name), "utf8").trim();
  const { name, version, license, author, repository } = JSON.parse(read("package.json"));
  const texts = readdirSync(library)
    .filter((file) => LICENCE_FILE.test(file))
    .sort()
    .map(read);
  if (!license && texts.length === 0) throw new Error(`${name} states no licence.`);
  const facts = [
    `${name} ${version}`,
    license && `Licence: ${license}`,
    author && `Author: ${author.name ?? author}`,
    repository && `Source: ${repository.url ?? repository}`,
    texts.length === 0 && `Text: https://spdx.org/licenses/${license}.html`,
  ];
  return [facts.filter(Boolean).join("\n"), ...texts].join("\n\n");
}
