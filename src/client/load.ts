import { element } from './dom.js';

const requests = new Map<string, Promise<unknown>>();

/** The value of a data file, or undefined if it cannot be loaded; in that case the next call tries again. */
export function loadData<Data>(url: string): Promise<Data | undefined> {
  if (!requests.has(url)) {
    const script: HTMLScriptElement & { data?: Data } = element('script', { src: url, charset: 'utf-8' });
    const request = new Promise((resolve) => {
      script.onload = script.onerror = () => {
        if (!script.data) requests.delete(url);
        resolve(script.data);
      };
    });
    requests.set(url, request);
    document.head.append(script);
  }
  return requests.get(url) as Promise<Data | undefined>;
}

const isFlat = document.currentScript!.getAttribute('src')!.endsWith('tsqdoc-main.js');

/** Each view has its own data, in a folder beside its pages, or among them in a flat site. */
export function loadSiteData<Data>(path: string): Promise<Data | undefined> {
  return loadData(isFlat ? `tsqdoc-${path.replace('/', '-')}` : `tsqdoc-assets/${path}`);
}
