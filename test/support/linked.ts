import { LinkedFiles } from '../../src/pipeline/linked.js';
import { Summaries } from '../../src/pipeline/summaries.js';
import { hashOf } from '../../src/store/files.js';
import { MemoryStore } from '../../src/store/store.js';

/** A file for the pipeline, with these glob entries if any. */
export function libraryFile(path, library, text, entries = undefined) {
  const saved = { path, bytes: Buffer.from(text), latin1: false, digest: hashOf(text) };
  const results = entries && { globKey: '', entries: () => entries };
  return { path, library, saved, results, status: { kind: 'unchecked', note: '' }, requires: [], hasPrivate: true };
}

export const summariesOf = (files, options = {}) => new Summaries(files, new MemoryStore(), options);

export const link = (files, options = {}) => LinkedFiles.link(summariesOf(files, options));
