/** A place as Coq gives it: a line counted from 1, and UTF-8 bytes counted from that line's start. */
export interface Location {
  file: string;
  line: number;
  start: number;
  end: number;
}

export interface Diagnostic {
  severity: 'error' | 'warning';
  message: string;
  location?: Location;
}

/** The user's input has a fault that stops the work (exit code 1). The message names the cause and the remedy. */
export class InputError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(message: string, location?: Location) {
    super(message);
    this.diagnostic = { severity: 'error', message, location };
  }
}

/** The call itself is wrong (exit code 2). */
export class UsageError extends Error {}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** The same diagnostics, with `file` in their locations. What is stored names no file as the current folder sees it. */
export function inFile(file: string, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.map((each) => (each.location ? { ...each, location: { ...each.location, file } } : each));
}

export function formatLocation({ file, line, start, end }: Location): string {
  return `File "${file}", line ${line}, characters ${start}-${end}`;
}

/** Coq's form, which editors parse. */
export function formatDiagnostic({ severity, message, location }: Diagnostic): string {
  const place = location ? `${formatLocation(location)}:\n` : '';
  return `${place}${severity === 'error' ? 'Error' : 'Warning'}: ${message}`;
}

const systemFailures: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'a file is in the way',
  ELOOP: 'its symbolic links form a loop',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'its name is too long',
};

/** Why a system call failed, as a clause for a message. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return systemFailures[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message;
}
