const overview = `Usage: tsqdoc [command] [options]

Checks a Coq (Rocq) project with the real prover, and turns it into documentation.

  tsqdoc [build] [PATH]       check a project and write its site (default: . into _site)
  tsqdoc serve [PATH]         build, watch, and reload the browser
  tsqdoc check [PATH]         check only; list assumptions, measure, recheck
  tsqdoc show NAME            a module's or a definition's interface, in the terminal
  tsqdoc search QUERY         find names by name, by words, or by a pattern for their types
  tsqdoc browse [LIB...]      installed libraries, in the browser or as a site
  tsqdoc diff OLD NEW         what has changed in the interface
  tsqdoc expand [PATH]        write the project as plain Coq, for coqc and editors
  tsqdoc weave FILE...        check a paper's Coq and put the answers in: LaTeX, Markdown, reST, HTML, Typst
  tsqdoc repl                 a toplevel with the project's load paths

  tsqdoc [flags] FILE...      coqdoc's job, with coqdoc's flags; also: tsqdoc coqdoc
  tsqdoc tex FILE...          coq-tex's job
  tsqdoc deps FILE...         coqdep's job
  tsqdoc wc FILE...           coqwc's job

  tsqdoc COMMAND --help       a command's options
  tsqdoc --version

Exit codes: 0 success, 1 the input has errors, 2 a wrong call.
`;

export function main(): number {
  process.stdout.write(overview);
  return 0;
}
