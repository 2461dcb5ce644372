// What is known of coqc's flags, for all who pass them on.

/** From a flag to the number of values that it takes. The first text lists those that take none, and so on. */
export function flagTable(...byCount: string[]): ReadonlyMap<string, number> {
  return new Map(byCount.flatMap((flags, count) => (flags.match(/\S+/g) ?? []).map((flag) => [flag, count] as const)));
}

/** They choose what coqc makes of a file, and under which name. That is for tsqdoc to choose. */
export const outputFlags = flagTable(
  '-vos -vok -vio -quick -noglob -no-glob',
  '-o -dump-glob -time-file -top -topfile',
);

/** Their value is a file or a folder for Coq to read. Coq runs in another folder, so it needs the full path. */
export const fileFlags: ReadonlySet<string> = new Set([
  '-l',
  '-lv',
  '-load-vernac-source',
  '-load-vernac-source-verbose',
  '-init-file',
  '-coqlib',
  '-nI',
]);

/** They change the logic, or what is there before the first sentence. None takes a value. */
export const logicFlags = flagTable(
  '-impredicative-set -indices-matter -type-in-type -allow-sprop -disallow-sprop -allow-rewrite-rules -noinit -nois',
);

/** The flags that projects commonly give. */
export const valueCounts: ReadonlyMap<string, number> = new Map([
  ...outputFlags,
  ...logicFlags,
  ...flagTable(
    '-q -boot -bt -time -quiet -unicode -profile-ltac',
    `-w -W -d -set -unset -compat -mangle-names -exclude-dir -native-compiler -bytecode-compiler -async-proofs -color
     -I -include -package -require -load-vernac-object -require-import -ri -require-export -re ${[...fileFlags].join(' ')}`,
    '-Q -R -require-from -rfrom -require-import-from -rifrom -require-export-from -refrom -compat-from',
  ),
]);
