// The public API: the functions behind the commands. See docs/api.md. What is exported here stays in every release.

export { build, type BuildOptions, type BuildReport, type Report } from './build/site/build.js';
export { check, type CheckReport, type VerifyOptions } from './build/tools/verify.js';
export { serve, type Preview, type ServeOptions } from './build/site/serve.js';
export { show, type ShowOptions, type Shown } from './build/tools/show.js';
export { expand } from './build/tools/expand.js';
export { coqdoc, type CoqdocOptions, type CoqdocResult } from './build/coqdoc/index.js';
export type { TheoremAssumptions } from './build/checking/assumptions.js';
export type { CheckOptions } from './build/checking/check.js';
export type { Progress } from './build/checking/schedule.js';
export type { ProjectOptions } from './build/sources.js';
export { compareTimings, type Timing, type TimingComparison } from './build/tools/timing.js';

export { openSession, type CoqSession } from './build/papers/session.js';
export { weave, type WeaveOptions, type WeaveResult } from './build/papers/weave.js';
export { coqTex, type CoqTexOptions } from './build/papers/weave-tex.js';
export type { CoqOptions } from './build/papers/surroundings.js';
export type { SentenceResult } from './snippets/conversation.js';
export type { Goal, Goals, Message } from './checker/types.js';

export { findDependencies, type Dependency, type DependencyOptions, type Unit } from './project/deps/find.js';
export { countFile, type LineCounts } from './syntax/counts.js';

export { formatDiagnostic, InputError, UsageError, type Diagnostic, type Location } from './source/diagnostic.js';
export type { Settings } from './project/settings.js';
export type { External, LoadPath } from './project/types.js';
export type { TemplateData } from './render/html/index.js';
