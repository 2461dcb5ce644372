import type { Goal, Goals } from '../../types.js';
import { type Handle, none, some, unit } from '../runtime/ocaml.js';
import type { Coq } from './fields.js';

/** Lays a `Pp.t` out with OCaml's own Format. Coq keeps that formatter's margin at `Printing Width`. */
export function layOut({ ocaml, get, call }: Coq, document: Handle): string {
  return ocaml.scope(() => {
    const formatter = get('Stdlib__format.str_formatter');
    call('Stdlib__format.pp_set_max_boxes', formatter, ocaml.field(call('Topfmt.get_depth_boxes', unit), 0));
    call('Stdlib__format.pp_open_box', formatter, 0);
    call('Pp.pp_with', formatter, document);
    return ocaml.string(call('Stdlib__format.flush_str_formatter', unit));
  });
}

/** The fields of `Proof.data`. */
const data = { sigma: 0, goals: 1, stack: 3 };

export function printGoals(coq: Coq, proof: Handle): Goals {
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
function printGoal(coq: Coq, sigma: Handle, goal: Handle): Goal {
  const { ocaml, call } = coq;
  const info = call('Evd.find', sigma, goal);
  const env = call('Evd.evar_filtered_env', call('Global.env', unit), info);
  const newestFirst = call('Termops.compact_named_context', call('Environ.named_context', env));
  const earlier = ocaml.make([call('Environ.reset_context', env)]);
  const hypotheses = ocaml.map(call('Stdlib__list.rev', newestFirst), (hypothesis) => {
    const context = ocaml.field(earlier, 0);
    const names = call('Context.Compacted.Declaration.to_named_context', hypothesis);
    ocaml.set(earlier, 0, call('Environ.push_named_context', names, context));
    return layOut(coq, call('Printer.pr_compacted_decl', context, sigma, hypothesis));
  });
  const statement = call('Evd.evar_concl', info);
  const conclusion = layOut(coq, call('Printer.pr_letype_env', none, some(true), env, sigma, none, statement));
  const name = ocaml.option(call('Evd.evar_ident', goal, sigma));
  return { ...(name && { name: ocaml.string(name) }), hypotheses, conclusion };
}
