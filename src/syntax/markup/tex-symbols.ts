// Unicode characters, and what gives each in LaTeX's math mode with no package.

/** A table is a list of words. Each is some non-ASCII characters, then the ASCII code that they share. */
export function readTable(table: string, wrap: (code: string) => string): [string, string][] {
  return [...table.matchAll(/(\P{ASCII}+)(\S+)/gu)].flatMap(([, characters, code]) =>
    [...characters!].map((character): [string, string] => [character, wrap(code!)]),
  );
}

export const mathTable = String.raw`
  α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa λ\lambda μµ\mu
  ν\nu ξ\xi ο{o} π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega
  Α\mathrm{A} Β\mathrm{B} Γ\Gamma Δ∆\Delta Ε\mathrm{E} Ζ\mathrm{Z} Η\mathrm{H} Θ\Theta Ι\mathrm{I} Κ\mathrm{K}
  Λ\Lambda Μ\mathrm{M} Ν\mathrm{N} Ξ\Xi Ο\mathrm{O} Π\Pi Ρ\mathrm{P} Σ\Sigma Τ\mathrm{T} Υ\Upsilon Φ\Phi Χ\mathrm{X}
  Ψ\Psi Ω\Omega ƛ\rlap{$\mathchar"16$}\lambda ℵ\aleph ℓ\ell ℘\wp ℜ\Re ℑ\Im ∂\partial ∇\nabla ∞\infty

  ←⭠\leftarrow →⭢\rightarrow ↑\uparrow ↓\downarrow ↔\leftrightarrow ↕\updownarrow ↖\nwarrow ↗\nearrow ↘\searrow
  ↙\swarrow ⇐\Leftarrow ⇒\Rightarrow ⇑\Uparrow ⇓\Downarrow ⇔\Leftrightarrow ⇕\Updownarrow ↦\mapsto ↩\hookleftarrow
  ↪\hookrightarrow ↼\leftharpoonup ↽\leftharpoondown ⇀\rightharpoonup ⇁\rightharpoondown ⟵\longleftarrow
  ⟶\longrightarrow ⟷\longleftrightarrow ⟸\Longleftarrow ⟹\Longrightarrow ⟺\Longleftrightarrow ⟼\longmapsto
  ↤\leftarrow\mkern-4mu\mapstochar\mkern4mu ⟻\longleftarrow\mkern-4mu\mapstochar\mkern4mu ⤇⟾{|}\mkern-4mu{\Rightarrow}
  ⤆⟽{\Leftarrow}\mkern-4mu{|} ⇅{\uparrow}\!{\downarrow} ⇵{\downarrow}\!{\uparrow} ⇤{|}\mkern-3mu{\leftarrow}
  ⇥{\rightarrow}\mkern-3mu{|} ⇸\rlap{$\mkern6mu\mapstochar$}{\rightarrow} ⇾{-}\mkern-4mu{\triangleright}
  ⇽{\triangleleft}\mkern-4mu{-} ⇢⤏{\cdot}{\cdot}\!{\rightarrow} ⇠{\leftarrow}\!{\cdot}{\cdot} ⊽\overline{\vee}
  ↥\rlap{\kern.05em\rule[-.2em]{.4em}{.04em}}{\uparrow} ⟜{\circ}\mkern-3mu{-}
  ↧\rlap{\kern.05em\rule[.66em]{.4em}{.04em}}{\downarrow} ⤙{-}\mkern-6mu{<} ⤚{>}\mkern-6mu{-}
  ⤖{\succ}\mkern-9mu{\rightarrow}\mkern-14mu{\rightarrow} ⟿⤳↝{\sim}\mkern-5mu{\rightarrow}
  ↜⇜⬳{\leftarrow}\mkern-5mu{\sim}

  ∀\forall ∃\exists ∅\emptyset ∈∊\in ∉\notin ∋∍\ni ∏\prod ∐\coprod ∑\sum −{-} ∓\mp ±\pm ×⨯\times ÷\div ∕{/}
  ∖⧵⧹\setminus ∗⁎﹡\ast ∘\circ ∙•⦁\bullet ⋅·⸱\cdot √\surd ∝\propto ∣\mid ∥‖\| ∧\wedge ∨\vee ∩\cap ∪\cup ∫\int ∮\oint
  ∬\int\!\!\int ¬\neg ∷{:}{:} ∸\dot{-} ∹{-}{:} ∼\sim ≀\wr ≃\simeq ≅\cong ≈\approx ≍\asymp ≐\doteq ≔{:}{=} ≕{=}{:}
  ⩴{:}{:}{=} ⩵{=}{=} ⩶{=}{=}{=} ≠\neq ≡\equiv ≤\leq ≥\geq ≪\ll ≫\gg ≺\prec ≻\succ ⪯\preceq ⪰\succeq ⊂\subset ⊃\supset
  ⊆\subseteq ⊇\supseteq ⊎\uplus ⊑\sqsubseteq ⊒\sqsupseteq ⊓\sqcap ⊔\sqcup ⊕\oplus ⊖\ominus ⊗\otimes ⊘\oslash ⊙\odot
  ⊢⊦\vdash ⊣\dashv ⊤⟙\top ⊥⟂⟘\bot ⊧\models ⋀\bigwedge ⋁\bigvee ⋂\bigcap ⋃\bigcup ⋄⬦\diamond ⋆\star ⋈⨝\bowtie
  ⋮\vdots ⋯\cdots ⋱\ddots ⨀\bigodot ⨁\bigoplus ⨂\bigotimes ⨄\biguplus ⨆\bigsqcup ⨅\sqcap ⨿\amalg ⨉\times ⧺{+}\!\!{+}
  ⧻{+}\!\!{+}\!\!{+} ⫽{/}\!{/} ⫴⦀{|}\!{|}\!{|} ⫫{\bot}\mkern-10mu{\bot} ⟛{\dashv}\!{\vdash} ⟚⫤{=}\mkern-4mu{|}
  ⊫{\|}\mkern-4mu{=} ⊍\rlap{$\mkern3.5mu\cdot$}{\cup} ⩓{\wedge}\mkern-8mu{\wedge}
  ⩔{\vee}\mkern-8mu{\vee} ⪡{<}\mkern-9mu{<} ⪢{>}\mkern-9mu{>} ⊶{\circ}\mkern-3mu{-}\mkern-3mu{\bullet}
  ⊷{\bullet}\mkern-3mu{-}\mkern-3mu{\circ} ≙\stackrel{\wedge}{=} ≚\stackrel{\vee}{=} ≛\stackrel{\star}{=}
  ≝\stackrel{\mathrm{def}}{=} ≞\stackrel{\mathrm{m}}{=} ≟\stackrel{?}{=} ≘\stackrel{\frown}{=} ⩮\stackrel{\ast}{=}
  ≋\stackrel{\textstyle\sim}{\smash{\approx}} ≣\overline{\equiv} ⊜\rlap{$\mkern2mu\scriptstyle=$}{\bigcirc}
  ⋢\not\sqsubseteq ⋣\not\sqsupseteq ⋤\sqsubseteq\llap{$_/\,$} ⋥\sqsupseteq\llap{$_/\,$}

  ⟨〈❬\langle ⟩〉❭\rangle ⟪《\langle\!\langle ⟫》\rangle\!\rangle ⟦〚[\![ ⟧〛]\!] ⌈⎡\lceil ⌉⎤\rceil ⌊⎣\lfloor ⌋⎦\rfloor
  ⦃\{\mkern-4mu| ⦄|\mkern-4mu\} ⦇(\mkern-3mu| ⦈|\mkern-3mu) ⦅⸨(\!( ⦆⸩)\!)
  ⦑\langle\!\cdot ⦒\cdot\!\rangle

  ′ʹ{}' ″ʺ{}'' ‴{}''' ⁗{}'''' ♭\flat ♮\natural ♯\sharp ♠\spadesuit ♡\heartsuit ♢\diamondsuit ♣\clubsuit
  ◯○⚪⭘\bigcirc ◦\circ ▹\triangleright ◃\triangleleft ▵\triangle ▿\bigtriangledown †\dagger ‡\ddagger
  ⧖\stackrel{\bigtriangledown}{\scriptstyle\bigtriangleup} ⁂\stackrel{\ast}{\ast\ast} ‿\smile ⁀\frown
`;

const synonyms = String.raw`→\to ←\gets ≤\le ≥\ge ≠\ne ∧\land ∨\lor ¬\lnot …\dots …\ldots`;
let characters: Map<string, string> | undefined;

/** The character for a command such as `\alpha`. */
export function characterFor(command: string): string | undefined {
  characters ??= new Map(
    readTable(`${mathTable} ${synonyms}`, (code) => code)
      .toReversed()
      .map(([character, code]) => [code, character]),
  );
  return characters.get(command);
}

/** These came into Unicode before the rest of their alphabet. */
const earlyDoubleStruck: Record<string, string> = { C: 'ℂ', H: 'ℍ', N: 'ℕ', P: 'ℙ', Q: 'ℚ', R: 'ℝ', Z: 'ℤ' };
const doubleStruck = (capital: string): string =>
  earlyDoubleStruck[capital] ?? String.fromCodePoint('𝔸'.codePointAt(0)! + capital.charCodeAt(0) - 65);

/** For where a formula cannot be typeset, as in a list of contents. A command with no character stays as it is. */
export function formulaAsText(tex: string): string {
  return tex
    .replace(/\\mathbb\s*(?:\{([A-Z])\}|([A-Z]))/g, (_, inBraces?: string, bare?: string) =>
      doubleStruck(inBraces ?? bare!),
    )
    .replace(/\\(?:text|operatorname|(?:math|text)(?:rm|sf|tt|it))\s*\{([^{}]*)\}/g, '$1')
    .replace(/\\[a-zA-Z]+/g, (command) => characterFor(command) ?? command)
    .replace(/\\(?:overline|bar)(?:\{(\p{L})\}|\s+(\p{L}))/gu, '$1$2\u0305');
}
