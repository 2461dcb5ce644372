// What stands for a Unicode character in LaTeX. Nothing here needs a package: a symbol is a command of LaTeX itself,
// or a glyph taken straight from a font. So it cannot clash with an author's preamble or use up math alphabets.

/** A table is a list of words. Each is some non-ASCII characters, then the ASCII code that they share. */
function readTable(table: string, wrap: (code: string) => string): [string, string][] {
  return [...table.matchAll(/(\P{ASCII}+)(\S+)/gu)].flatMap(([, characters, code]) =>
    [...characters!].map((character): [string, string] => [character, wrap(code!)]),
  );
}

/** One glyph of a font, by the name of its metrics file. */
export const glyph = (font: string, slot: number): string => `\\tsqdocglyph{${font}}{${slot}}`;

/** Consecutive glyphs of a font. A `.` skips one. */
function glyphs(font: string, firstSlot: number, characters: string): [string, string][] {
  return [...characters].flatMap((character, index): [string, string][] =>
    character === '.' ? [] : [[character, glyph(font, firstSlot + index)]],
  );
}

function range(first: number, last: number): string {
  return String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));
}

const math = String.raw`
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

const text = String.raw`
  ¡\textexclamdown ¢\textcent £\pounds ¤\textcurrency ¥\textyen ¦\textbrokenbar §\S ¨\textasciidieresis
  ©\textcopyright ª\textordfeminine ®\textregistered ¯‾\textasciimacron °\textdegree ´\textasciiacute ¶\P
  º\textordmasculine ¼\textonequarter ½\textonehalf ¾\textthreequarters ¿\textquestiondown Æ\AE Ø\O ß\ss æ\ae ø\o ı\i
  ȷ\j Ł\L ł\l Œ\OE œ\oe ƒ\textflorin ‐‑{-} ‒–\textendash —―\textemdash ‘ʻ\textquoteleft ’ʼ\textquoteright
  “\textquotedblleft ”\textquotedblright …\dots ‰\textperthousand ‱\normalfont\textpertenthousand ※\textreferencemark
  ‽\textinterrobang €\texteuro ₩\textwon ₤\textlira №\textnumero ™\textsuperscript{TM} ℃\textcelsius ␣\textvisiblespace
  ˆ\textasciicircum ˜\textasciitilde ˇ\textasciicaron ˘\textasciibreve ˙\.{} ˚\r{} ♪\textmusicalnote
  ⚠\rlap{\makebox[.9em]{\normalfont\tiny\raisebox{.2ex}{!}}}$\triangle$
`;

/** LaTeX's default font encoding lacks these. */
const corkText = String.raw`
  «\guillemotleft »\guillemotright ‹\guilsinglleft ›\guilsinglright ‚\quotesinglbase „\quotedblbase Ð\DH ð\dh Þ\TH
  þ\th Đ\DJ đ\dj Ŋ\NG ŋ\ng ¸\c{}
`;

export const inCorkEncoding = (code: string): string => `{\\fontencoding{T1}\\selectfont${code}}`;

/** Each group of box-drawing characters has the arms that follow it: left, right, up, down. */
const boxes = `─━⎯lr │┃ud ┌┏╭rd ┐┓╮ld └┗╰ru ┘┛╯lu ├┣rud ┤┫lud ┬┳lrd ┴┻lru ┼╋lrud`;
const doubleBoxes = `═lr ║ud ╔rd ╗ld ╚ru ╝lu ╠rud ╣lud ╦lrd ╩lru ╬lrud`;
const arms: Record<string, string> = {
  l: '\\llap{\\rule[.28em]{.27em}{.04em}}',
  r: '\\rlap{\\rule[.28em]{.27em}{.04em}}',
  u: '\\makebox[0pt]{\\smash{\\rule[.28em]{.04em}{.6em}}}',
  d: '\\makebox[0pt]{\\smash{\\rule[-.3em]{.04em}{.6em}}}',
};

const drawArms = (names: string): string => [...names].map((name) => arms[name]).join('');

/** Two copies, of which one lies inside the other's corner. */
function drawDoubleArms(names: string): string {
  const [up, down] = ['.06em', '-.06em'];
  const [first, second] = names === 'ld' || names === 'ru' ? [down, up] : [up, down];
  return `\\raisebox{${first}}{${drawArms(names)}}\\kern.12em\\raisebox{${second}}{${drawArms(names)}}`;
}

/** Later additions to Unicode, in the places of dingbats that it has elsewhere. */
const notDingbats = /[✅✊✋✨❌❎❓❔❕❗➕➖➗➰]/gu;

/** A later entry replaces an earlier one for the same character. */
export const symbols: ReadonlyMap<string, string> = new Map([
  // Zapf Dingbats, whose order Unicode's block follows.
  ...glyphs('pzdr', 33, range(0x2701, 0x275e).replace(notDingbats, '.')),
  ...glyphs('pzdr', 161, range(0x2761, 0x27be).replace(notDingbats, '.')),
  ...glyphs('pzdr', 172, '①②③④⑤⑥⑦⑧⑨⑩'),
  ...glyphs('pzdr', 37, '☎....☛☞'),
  ...glyphs('pzdr', 108, '●........◆.◗'),
  ...Object.entries({ '⚫': 108, '⬤': 108, '⬥': 117 }).flatMap(([character, slot]) => glyphs('pzdr', slot, character)),
  ...readTable(math, (code) => `\\ensuremath{${code}}`),
  ...readTable(text, (code) => `\\mbox{${code}}`),
  ...readTable(corkText, inCorkEncoding),
  ...readTable(boxes, (names) => `\\makebox[.5em]{${drawArms(names)}}`),
  ...readTable(doubleBoxes, (names) => `\\makebox[.5em]{${drawDoubleArms(names)}}`),
  ...glyphs('pzdr', 169, '♦♥'),
  ['⧗', `\\mbox{\\rlap{\\raisebox{.3em}{${glyph('msam10', 72)}}}\\raisebox{-.2em}{${glyph('msam10', 78)}}}`],
  // No font of TeX's basic ones has it, and only graphicx can turn a glyph.
  ['⅋', String.raw`\mbox{\ifdefined\rotatebox\rotatebox[origin=c]{180}{\&}\else\fbox{\tiny U+214B}\fi}`],
  // The AMS symbol fonts.
  ...glyphs('msam10', 0, '⊡⊞⊠□■.◊⧫↻↺⇌⇋⊟⊩⊪⊨↠↞⇇⇉⇈⇊↾⇂↿⇃↣↢⇆⇄↰↱⇝↭↫↬≗≿≳⪆⊸∴∵≑≜≾≲⪅⪕⪖⋞⋟≼⩽≦≶‵.≓≒≽⩾≧≷'),
  ...glyphs('msam10', 64, '⊏⊐⊳⊲⊵⊴★≬▼▶◀..△▲▽≖⋚⋛⪋⪌.⇛⇚✓⊻⊼⩞∠∡∢.⌣⌢⋐⋑⋓⋒⋏⋎⋋⋌⫅⫆≏≎⋘⋙⌜⌝.Ⓢ⋔∔∽⋍⌞⌟✠∁⊺⊚⊛⊝'),
  ...glyphs('msbm10', 2, '≰≱≮≯⊀⊁≨≩..⪇⪈⋠⋡⋨⋩⋦⋧..⪵⪶⪹⪺⪉⪊≁≇╱╲....⫋⫌..⊊⊋⊈⊉∦∤..⊬⊮⊭⊯⋭⋬⋪⋫↚↛⇍⇏⇎↮⋇.∄'),
  ...glyphs('msbm10', 96, 'Ⅎ⅁....℧.≂ℶℷℸ⋖⋗⋉⋊.....≊⪸⪷↶↷ϝϰ𝕜ℏ.϶'),
  // The AMS Cyrillic font.
  ...glyphs('wncyr10', 0, 'ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя'),
  ...glyphs('wncyr10', 65, 'АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ...ЬЪ.абцдефгхијклмнопчрстувщшыз...ьъ'),
]);

/** In each word, the last character is the one whose glyph the others take. */
const borrowings = (table: string): ReadonlyMap<string, string> =>
  new Map(
    table.split(/\s+/).flatMap((word) => {
      const characters = [...word];
      return characters.slice(0, -1).map((character): [string, string] => [character, characters.at(-1)!]);
    }),
  );

/** The same shape in another size. */
export const variants = borrowings('◻▢☐⬜◽▫□ ◼∎⬛◾▪■ ◇⬨◊ ▷⊳ ◁⊲ ►▸‣▶ ◄◂◀ ▴▲ ▾▼ ⟳⥁↻ ⟲⥀↺');

/** Signs that LaTeX lacks, each with another that comes near it. The author is told of each. */
export const lookalikes = borrowings(
  `⇨⇒ ⇦⇐ ⇧⇑ ⇩⇓ ↵⏎↩ ⌀∅ ⁄⧸/ ǀ⎢⎥⎜⎟| ǁ‖ ⦿◉⊙ ⟝⊢ ⟞⊣ ⨾⨟⍮; ⦂∶ː: ⊰≺ ⊱≻ ≌≅ ⋕# ⦉⟨ ⦊⟩ 「⌈ 」⌋ ⟮⎛⎝( ⟯⎞⎠) ⟬【〔⁅[ ⟭】〕⁆] ⎧⎨⎩{ ⎫⎬⎭}
   ⟅≀ ⟆∫ ♤♠ ♧♣ ☆⋆ ‛‘ ‟“ 、, 。. ϜF ɛε ɩι ɸϕ ɣγ ɑα ┄┈╌─ ┆┊╎│ ✅✔ ❌✖ ⎕⧠□ █▮■ ⟐⟡◊ ⧐⊳ ⧏⊲ ☑✓ ☒⊠ ⭐★ ⭆⇛ ⭅⇚ ∾∿∼ ◎⊚`,
);
