// A `%` or `#` belongs to the address unless it starts an escape, as in `https://example.org#</a>#`.
const address = /https?:\/\/(?=[\p{L}\p{N}])[^\s<>"`{}[\]\\^|“”‘’«»，。]+/uy;

/** The web address that starts at `at` in prose, without the punctuation of the sentence around it. */
export function bareUrlAt(text: string, at: number): string | undefined {
  address.lastIndex = at;
  const url = address.exec(text)?.[0];
  if (!url) return undefined;
  let unopened = url.split(')').length - url.split('(').length;
  let end = url.length;
  while (".,;:!?'*_#%$(".includes(url[end - 1]!) || (url[end - 1] === ')' && unopened-- > 0)) end--;
  return url.slice(0, end);
}
