// Writes the declarations of src/index.ts into dist/types, with those that they import and no others.
import { rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('..', import.meta.url));
const { config } = ts.readConfigFile(resolve(root, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const entry = resolve(root, 'src/index.ts');
const program = ts.createProgram([entry], { ...options, emitDeclarationOnly: true });

rmSync(options.outDir, { recursive: true, force: true });
const sources = new Set([entry]);
for (const source of sources) {
  const { diagnostics } = program.emit(program.getSourceFile(source), (path, text) => {
    // The API speaks of Buffer, and TypeScript loads Node.js's types only where they are asked for.
    ts.sys.writeFile(path, source === entry ? `/// <reference types="node" />\n${text}` : text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith('.')) sources.add(resolve(dirname(source), fileName.replace(/\.js$/, '.ts')));
    }
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}
