import { spawnSync } from 'node:child_process';
import { findProgram } from './tools.js';

/** Whether Coq's own compiler, run in `cwd`, accepts. Unless the arguments map a folder, `cwd` is `Lib`. */
export function coqc(cwd, ...args) {
  const [program, ...command] = findProgram('coqc') ? ['coqc'] : ['rocq', 'compile'];
  const loadPath = args.includes('-Q') ? [] : ['-Q', '.', 'Lib'];
  return spawnSync(program, [...command, ...loadPath, ...args], { cwd }).status === 0;
}
