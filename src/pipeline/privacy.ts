import type { Analysis } from '../checking/analysis.js';
import { targetKey } from '../document/tree.js';
import { privacyError, privacyFaults, type PrivacyFault } from '../interfaces/privacy.js';
import { symbolsOf } from '../links/symbols.js';
import type { Target } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { pause } from '../source/pause.js';
import { ownKey } from '../store/store.js';
import { stillHolds, tracing, type Trace } from '../store/trace.js';
import type { LinkedFiles } from './linked.js';

/** An error at each use of a private name that is not allowed. It calls `link` only if there can be any. */
export async function privacyErrors(
  { files }: Pick<Analysis, 'files'>,
  link: () => Promise<LinkedFiles>,
): Promise<Diagnostic[]> {
  if (!files.some(({ hasPrivate }) => hasPrivate)) return [];
  const linked = await link();
  const { summaries, index } = linked;
  if (index.privateNames.size === 0) return [];
  const privateNames = (target: Target) => index.privateNames.get(targetKey(target)) ?? [];
  const oracle = linked.oracle((target) => JSON.stringify(privateNames(target)));

  const faults: PrivacyFault[][] = [];
  for (const { path } of files) {
    const file = index.files.get(path)!;
    const key = ownKey('privacy', summaries.keyOf(path), file.isBehindInterface);
    let result = summaries.store.get<{ trace: Trace; faults: PrivacyFault[] }>(key);
    if (!result || !stillHolds(result.trace, oracle)) {
      const { ask, trace } = tracing(oracle);
      const text = await linked.textOf(path, ask);
      const found = privacyFaults({ ...file, parsed: text.parsed, symbols: symbolsOf(text) }, privateNames);
      result = {
        trace: trace(),
        faults: found.map((each) => ({ ...each, location: { ...each.location, file: path } })),
      };
      summaries.store.put(key, result);
    }
    faults.push(result.faults);
    await pause();
  }
  return faults.flat().map((fault) => privacyError(fault, (path) => summaries.files.get(path)!.saved.path));
}
