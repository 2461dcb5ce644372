import { asPrinted, PrettyBuilder, type Printing } from '../../../pretty/builder.js';
import type { Box, Pretty } from '../../../pretty/types.js';
import type { PrintedGoal, ProofState } from '../../types.js';
import { type Handle, none, some, unit } from '../runtime/ocaml.js';
import type { Coq } from './fields.js';

export function printingOf({ ocaml, call }: Coq): Printing {
  const valueOf = (name: 'Topfmt.get_margin' | 'Topfmt.get_depth_boxes') => ocaml.int(call(name, unit), 0);
  return ocaml.scope(() => ({ width: valueOf('Topfmt.get_margin'), depth: valueOf('Topfmt.get_depth_boxes') }));
}

/** The constructors of `Pp.doc_view` and of `Pp.block_type` that have arguments, by their tags. */
const nodes = ['string', 'glue', 'box', 'tag', 'break', 'comment'] as const;
const boxes: Box[] = ['v', 'hv', 'hov'];
const forceNewline = 1;

/** Reads a `Pp.t`. */
export function piecesOf({ ocaml }: Coq, document: Handle): Pretty['pieces'] {
  const builder = new PrettyBuilder();
  const read = (node: Handle, tag: string | undefined): void => {
    const field = (index: number): Handle => ocaml.field(node, index);
    switch (nodes[ocaml.tag(node) ?? -1]) {
      case 'string':
        return builder.text(ocaml.string(field(0)), tag);
      case 'glue':
        return void ocaml.map(field(0), (each) => read(each, tag));
      case 'box': {
        const box = boxes[ocaml.tag(field(0)) ?? -1];
        builder.open(box ?? 'h', box ? ocaml.int(node, 0, 0) : 0);
        read(field(1), tag);
        return builder.close();
      }
      case 'tag':
        return read(field(1), ocaml.string(field(0)));
      case 'break':
        return builder.break(ocaml.int(node, 0), ocaml.int(node, 1));
      case 'comment':
        return void ocaml.map(field(0), (each) => builder.comment(ocaml.string(each)));
      case undefined:
        if (ocaml.int(node) === forceNewline) builder.newline();
    }
  };
  ocaml.scope(() => read(document, undefined));
  return builder.pieces;
}

/** The fields of `Proof.data`. */
const data = { sigma: 0, goals: 1, stack: 3 };

export function printGoals(coq: Coq, proof: Handle): ProofState {
  const { ocaml, call } = coq;
  const record = call('Proof.data', proof);
  const sigma = ocaml.field(record, data.sigma);
  const print = (goals: Handle) => ocaml.map(goals, (goal) => printGoal(coq, sigma, goal));
  // Each level of focus, innermost first, holds the goals before it (nearest first) and those after it.
  const levels = ocaml.map(ocaml.field(record, data.stack), (level) => ({
    before: print(ocaml.field(level, 0)),
    after: print(ocaml.field(level, 1)),
  }));
  return {
    focused: print(ocaml.field(record, data.goals)),
    background: [...levels.flatMap(({ before }) => before).reverse(), ...levels.flatMap(({ after }) => after)],
    shelved: print(call('Evd.shelf', sigma)),
    abandoned: print(call('Evar.Set.elements', call('Evd.given_up', sigma))),
  };
}

/** As in Coq's IDE server, a hypothesis is printed in the context of those before it. */
function printGoal(coq: Coq, sigma: Handle, goal: Handle): PrintedGoal {
  const { ocaml, call } = coq;
  const printing = printingOf(coq);
  const info = call('Evd.find', sigma, goal);
  const env = call('Evd.evar_filtered_env', call('Global.env', unit), info);
  const newestFirst = call('Termops.compact_named_context', call('Environ.named_context', env));
  const earlier = ocaml.make([call('Environ.reset_context', env)]);
  const hypotheses = ocaml.map(call('Stdlib__list.rev', newestFirst), (hypothesis) => {
    const context = ocaml.field(earlier, 0);
    const names = call('Context.Compacted.Declaration.to_named_context', hypothesis);
    ocaml.set(earlier, 0, call('Environ.push_named_context', names, context));
    return asPrinted(
      piecesOf(coq, call('Printer.pr_compacted_decl', context, sigma, hypothesis)),
      'hypothesis',
      printing,
    );
  });
  const statement = call('Evd.evar_concl', info);
  const printed = call('Printer.pr_letype_env', none, some(true), env, sigma, none, statement);
  const conclusion = asPrinted(piecesOf(coq, printed), 'conclusion', printing);
  const name = ocaml.option(call('Evd.evar_ident', goal, sigma));
  return { ...(name && { name: ocaml.string(name) }), hypotheses, conclusion };
}
