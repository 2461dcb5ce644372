// The public API: the functions behind the commands. See docs/api.md. What is exported here stays in every release.

export { build, type BuildOptions, type BuildReport, type Report } from './commands/build/index.js';
export { check, type CheckReport, type VerifyOptions } from './commands/check.js';
export { serve, type Preview, type ServeOptions } from './commands/serve/index.js';
export { show, type ShowOptions, type Shown } from './commands/show/index.js';
export { search, type SearchOptions, type SearchResult } from './commands/search.js';
export { browse, type BrowseOptions, type Browsing } from './commands/browse/index.js';
export { diff, type Change, type ChangeKind, type Diff, type DiffOptions } from './commands/diff/index.js';
export { inventory, type InventoryOptions } from './commands/inventory.js';
export { readInventory, writeInventory } from './pipeline/inventory.js';
export type { Inventory, InventoryLibrary, InventoryName } from './render/inventory.js';
export { expand } from './commands/expand.js';
export { coqdoc, type CoqdocOptions, type CoqdocResult } from './commands/coqdoc/index.js';
export type { TheoremAssumptions } from './checking/assumptions.js';
export type { CheckOptions } from './checking/check.js';
export type { Progress } from './checking/outcome.js';
export type { ProjectOptions } from './project/read.js';
export { compareTimings, type Timing, type TimingComparison } from './commands/timing.js';

export { openSession, type CoqSession } from './commands/papers/session.js';
export { weave, type WeaveOptions, type WeaveResult } from './commands/papers/weave.js';
export { watchWeave, type WatchOptions } from './commands/papers/watch.js';
export { coqTex, type CoqTexOptions } from './commands/papers/weave-tex.js';
export type { CoqOptions } from './commands/papers/surroundings.js';
export type { SentenceResult } from './snippets/conversation.js';
export type { Goal, Goals, Message } from './checker/types.js';

export { findDependencies, type DependencyOptions } from './commands/dependencies.js';
export type { Dependency, Unit } from './project/deps/find.js';
export { countFile, type LineCounts } from './syntax/counts.js';

export { formatDiagnostic, InputError, UsageError, type Diagnostic, type Location } from './source/diagnostic.js';
export type { Settings } from './project/settings.js';
export type { External, LoadPath } from './project/types.js';
export type { TemplateData } from './render/html/template-data.js';
