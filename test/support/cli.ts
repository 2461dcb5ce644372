import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const mainScript = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Whether a run lasts long enough to print one depends on the machine. */
const progressLines = /^\[\d+:\d\d\] .*\n/gm;

/** Runs the built command in `cwd`, and resolves to its exit code and output, without lines of progress. */
export function tsqdoc(cwd, args, { input = '', env = {} } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(process.execPath, [mainScript, ...args], { cwd, env: { ...process.env, ...env } });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
    }
    child
      .on('error', reject)
      .on('close', (code) => resolve({ code, ...output, stderr: output.stderr.replace(progressLines, '') }));
    child.stdin.on('error', () => {}).end(input);
  });
}
