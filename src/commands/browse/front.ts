import type { GuideInput } from '../../document/input.js';
import { homeName } from '../../document/page-names.js';
import { groupBy } from '../../source/group.js';
import { sourceOfText } from '../../source/source.js';
import { lastPart, qualifierOf } from '../../syntax/names.js';

/** The name of a page that stands for all the libraries in a folder. No library has a hyphen. */
export const wholeFolder = 'all-of-';

/** A page that lists the installed libraries by their packages and folders. */
export function frontPage(libraries: readonly string[], prover: string): GuideInput {
  const plain = (name: string): string => name.replace(/[_*]/g, '\\$&');
  const link = (text: string, page: string): string => `[${plain(text)}](${encodeURIComponent(page)}.html)`;
  const packages = [...groupBy(libraries, (library) => library.split('.')[0]!)].map(([root, own]) => {
    const folders = [...groupBy(own, qualifierOf)].map(
      ([folder, files]) =>
        `- **${link(folder || root, wholeFolder + (folder || root))}**: ${files.map((file) => link(lastPart(file), file)).join(', ')}\n`,
    );
    return `## ${plain(root)}\n\n${folders.join('')}`;
  });
  const text = `# Installed libraries

${prover} has ${libraries.length} files. A page is made when it is first opened, which can take some seconds. A folder's
name opens all of its files. Search and the index cover what has been opened.

${packages.join('\n')}`;
  const path = 'installed.md';
  return {
    kind: 'front',
    name: homeName,
    path,
    source: sourceOfText(path, text),
    status: { kind: 'unchecked', note: '' },
  };
}
