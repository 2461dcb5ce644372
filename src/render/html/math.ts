export type Typesetter = (tex: string, display: boolean) => { html?: string; error?: string };

export async function loadTypesetter(): Promise<Typesetter> {
  const { default: katex } = await import('katex');
  return (tex, displayMode) => {
    try {
      // With MathML beside it, the page would hold every formula's text twice.
      return { html: katex.renderToString(tex, { displayMode, output: 'html', strict: 'ignore', maxSize: 100 }) };
    } catch (error) {
      return { error: error instanceof katex.ParseError ? error.rawMessage : 'it is nested too deeply' };
    }
  };
}
