import { describeFailure, InputError } from '../source/diagnostic.js';
import { writeAtomically } from '../source/write.js';

/** Puts a compiled library in its place, where another Coq may be looking for it. */
export function saveVo(path: string, vo: Uint8Array): void {
  try {
    writeAtomically(path, vo);
  } catch (error) {
    throw new InputError(`${describeFailure(error)} Mend that, or give another --cache-dir.`);
  }
}
