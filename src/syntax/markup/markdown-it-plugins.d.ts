declare module 'markdown-it-footnote' {
  const footnote: (markdown: import('markdown-it').MarkdownIt) => void;
  export default footnote;
}

declare module 'markdown-it-deflist' {
  const deflist: (markdown: import('markdown-it').MarkdownIt) => void;
  export default deflist;
}
