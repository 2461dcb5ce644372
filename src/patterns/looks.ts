/** The query without the command around it. */
export const bareQuery = (query: string): string =>
  query
    .trim()
    .replace(/^Search\s+/, '')
    .replace(/\.$/, '');

/** False for one plain name, even an unfinished one. It needs no data, so it can decide whether to load any. */
export const looksLikePattern = (query: string): boolean => /[^\p{L}\p{N}\p{M}_'.]|^_$|^'|\.\d/u.test(query.trim());
