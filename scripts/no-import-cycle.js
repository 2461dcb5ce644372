// An ESLint rule. The published ones pass over `import type`, and a circle of types is as hard to read as any other.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

/** The project's files that a text imports, each with the offset of its name. */
function importsIn(path, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ path: resolve(dirname(path), fileName.replace(/\.js$/, '.ts')), pos }));
}

const known = new Map();

function importsOf(path) {
  if (!known.has(path)) known.set(path, existsSync(path) ? importsIn(path, readFileSync(path, 'utf8')) : []);
  return known.get(path);
}

/** The shortest chain of imports from one file to another, if there is any. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, soFar] of chains) {
    if (file === to) return soFar;
    for (const { path } of importsOf(file)) if (!chains.has(path)) chains.set(path, [...soFar, path]);
  }
  return undefined;
}

export const noImportCycle = {
  meta: {
    type: 'problem',
    messages: { cycle: 'This import leads back here: {{files}}. Move what they share below them.' },
  },
  create: (context) => ({
    Program() {
      const { physicalFilename, sourceCode, cwd } = context;
      for (const { path, pos } of importsIn(physicalFilename, sourceCode.text)) {
        const files = chain(path, physicalFilename)?.map((each) => relative(cwd, each));
        if (files)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            messageId: 'cycle',
            data: { files: files.join(' -> ') },
          });
      }
    },
  }),
};
