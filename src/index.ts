export { parseFile } from './syntax/outline.js';
export { countLines, type LineCounts } from './syntax/counts.js';
export { findDependencies, type Dependency, type DependencyOptions, type Unit } from './project/deps/find.js';
export { formatGraph, formatRules, sortUnits, type RuleOptions } from './project/deps/format.js';
export { findProjectRoot, loadProject, type LoadOptions } from './project/load.js';
export { applyExclude, expandGuides, loadSettings, type Settings } from './project/settings.js';
export type { LoadPath, Project, ProjectFile } from './project/types.js';
export { loadTheme } from './build/theme.js';
export { renderHtml, type HtmlOptions, type TemplateData, type Theme } from './render/html/index.js';
