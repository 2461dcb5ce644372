import type { AnalysedFile, Analysis } from '../../checking/analysis.js';
import { uncheckedGuide } from '../../checking/check-guide.js';
import type { Follower } from '../../checking/check.js';
import { readGuides } from '../../checking/read-guides.js';
import { RunningJobs } from '../../checking/running.js';
import { homeOf, planPages } from '../../pipeline/site-plan.js';
import type { Sources } from '../../project/read.js';
import { fileOf } from '../../render/html/addresses.js';
import type { Viewer } from '../build/index.js';
import type { SiteWriter } from '../build/site.js';

/** If all checking ends this soon after the edited file's, the site is written once. */
const patienceMs = 100;
/** Between later updates there is a rest, this many times as long as one takes, in which Coq has the cores. */
const restFactor = 5;
const leastRestMs = 2000;

const unchecked = { kind: 'unchecked', note: 'This file waits to be checked.' } as const;

/** Keeps a site as fresh as it can be while its project is checked again and again. */
export class LiveSite {
  readonly jobs = new RunningJobs();
  /** What the pages on disk were made from. */
  #shown: Analysis | undefined;
  /** One writes the site at a time. */
  #writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly preview: {
      /** These pages are about to show results that are out of date. */
      setWaiting(files: readonly string[]): void;
      reload(): void;
    },
  ) {}

  /** For one build. */
  viewerOf(sources: Sources, signal: AbortSignal): Viewer {
    let timer: NodeJS.Timeout | undefined;
    let isOver = false;
    const stop = (): void => {
      isOver = true;
      clearTimeout(timer);
    };
    signal.addEventListener('abort', stop);

    const follow = (write: SiteWriter): Follower => {
      const before = new Map(this.#shown?.files.map(({ path, saved }) => [path, saved.digest]));
      const isEdited: Follower['isUrgent'] = ({ path, saved }) => before.size > 0 && before.get(path) !== saved.digest;
      const checked = new Map<string, AnalysedFile>();
      let restMs = leastRestMs;
      const update = async (): Promise<void> => {
        if (isOver) return;
        const started = performance.now();
        const analysis = this.#soFar(sources, checked);
        this.preview.setWaiting(waitingPages(analysis, checked));
        await write(analysis);
        this.#shown = analysis;
        this.preview.reload();
        restMs = Math.max(leastRestMs, restFactor * (performance.now() - started));
      };
      const updateIn = (ms: number): void => {
        clearTimeout(timer);
        timer = setTimeout(() => {
          timer = undefined;
          // Whatever fails here fails again in the build's own writing, which reports it.
          this.#inTurn(update).catch(() => undefined);
        }, ms);
      };
      return {
        signal,
        jobs: this.jobs,
        isUrgent: isEdited,
        onChecked(file) {
          checked.set(file.path, file);
          if (isOver || before.size === 0) return;
          if (isEdited(file)) updateIn(patienceMs);
          else if (!timer) updateIn(restMs);
        },
      };
    };

    return {
      follow,
      finish: (write, analysis, begun) => {
        stop();
        return this.#inTurn(async () => {
          signal.throwIfAborted();
          const written = await write(analysis, begun);
          this.#shown = analysis;
          this.preview.setWaiting([]);
          return written;
        });
      },
    };
  }

  /** Stops Coq, and settles once nothing is being written. */
  async close(): Promise<void> {
    this.jobs.keepOnly([]);
    await this.#writing;
  }

  #inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.#writing.then(job);
    this.#writing = result.catch(() => undefined);
    return result;
  }

  /** What is yet to be checked stays as it is shown. */
  #soFar(sources: Sources, checked: ReadonlyMap<string, AnalysedFile>): Analysis {
    const earlier = new Map(this.#shown!.files.map((file) => [`${file.path} ${file.library}`, file]));
    const files = sources.files.map(
      ({ path, library, saved }): AnalysedFile =>
        checked.get(path) ??
        earlier.get(`${path} ${library}`) ?? {
          path,
          library,
          saved,
          status: unchecked,
          requires: [],
          hasPrivate: false,
        },
    );
    const guides = readGuides(sources).guides.map((guide) => {
      const shown = this.#shown!.guides.find(({ path, name }) => path === guide.path && name === guide.name);
      return shown?.source.text === guide.source.text ? shown : uncheckedGuide(guide, '').input;
    });
    const dependencies = this.#shown!.files.filter(({ isDependency }) => isDependency);
    return { files: [...files, ...dependencies], guides, diagnostics: [], findCompiled: this.#shown!.findCompiled };
  }
}

/** The guides come last, so all that have examples wait. */
function waitingPages({ files, guides }: Analysis, checked: ReadonlyMap<string, unknown>): string[] {
  const waiting = new Set([
    ...files.flatMap(({ path, isDependency }) => (checked.has(path) || isDependency ? [] : path)),
    ...guides.flatMap(({ path, examples }) => (examples ? path : [])),
  ]);
  const sources = [...guides, ...files.map((file) => ({ ...file, kind: 'library' as const, name: file.library }))];
  return planPages({ sources, home: homeOf(guides) })
    .filter((page) => page.sources.some(({ path }) => waiting.has(path)))
    .map(fileOf);
}
