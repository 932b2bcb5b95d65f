/** Finds the procedures in which Yosys's own reader gets the order of assignments, or the condition of a check, wrong. */
import type { InputError } from '../../../../model/errors.ts';
import type { Hierarchy } from '../../../systemverilog/lowering/hierarchy.ts';
import {
  addressOf,
  type Expression,
  type Statement,
  type SymbolOf,
  type TreeNode,
  walk,
} from '../../../systemverilog/slang/tree.ts';
import { constantOf, countersOf } from '../../tree-values.ts';
import { contains, overlap, type Target, targetsOf } from './targets.ts';

/** The non-blocking assignments so far in one branch of an `if` or a `case`. */
interface Branch {
  readonly own: Target[];
  /** Those in the branches within it. */
  readonly nested: Target[];
  readonly outer?: Branch;
}

const textOf = ({ node }: Target): string => JSON.stringify(node, (key, value: unknown) => (key === 'at' ? 0 : value));

/** One walk through a procedure, and through the subroutines that it calls. */
export class Procedure {
  /** What it assigns outside the headers of its loops. */
  readonly targets: Target[] = [];
  readonly misreadings: InputError[] = [];
  readonly #hierarchy: Hierarchy;
  readonly #counters = new Set<number>();
  readonly #calls = new Set<TreeNode>();
  #hasReset = false;
  /** Whether this is the second walk through a loop, which stands for all its later rounds. */
  #isRepeat = false;

  constructor(hierarchy: Hierarchy, { body }: SymbolOf<'ProceduralBlock'>) {
    this.#hierarchy = hierarchy;
    this.#run(body, { own: [], nested: [] });
  }

  #refuse(node: TreeNode, text: string): void {
    this.misreadings.push(this.#hierarchy.errorAt(node, `Yosys's own reader ${text}`));
  }

  #run(root: object, branch: Branch): void {
    walk(root, (each) => {
      const node = each as Statement | Expression;
      switch (node.kind) {
        case 'Timed': {
          const events = node.timing.kind === 'EventList' ? node.timing.events : [];
          this.#hasReset ||= events.filter((event) => event.kind === 'SignalEvent' && event.edge !== 'None').length > 1;
          return true;
        }
        case 'ImmediateAssertion':
        case 'ConcurrentAssertion':
          if (this.#hasReset)
            this.#refuse(node, 'loses the condition of a check in a procedure with an asynchronous reset');
          return false;
        case 'Conditional': {
          const value = constantOf(this.#hierarchy, node.conditions[0].expr);
          this.#choose(
            value === undefined ? [node.ifTrue, node.ifFalse] : [value ? node.ifTrue : node.ifFalse],
            branch,
          );
          return false;
        }
        case 'Case':
          this.#choose([...node.items.map(({ stmt }) => stmt), node.defaultCase], branch);
          return false;
        case 'ForLoop':
        case 'RepeatLoop':
        case 'ForeachLoop':
        case 'WhileLoop':
        case 'DoWhileLoop':
          this.#loop(node, branch);
          return false;
        case 'Call':
          this.#call(node.subroutine, branch);
          return true;
        case 'Assignment':
          for (const target of targetsOf(this.#hierarchy, node.left)) this.#assign(target, node.isNonBlocking, branch);
          return true;
        default:
          return true;
      }
    });
  }

  #choose(statements: readonly (Statement | undefined)[], outer: Branch): void {
    const branches = statements.map((statement) => {
      const branch: Branch = { own: [], nested: [], outer };
      if (statement) this.#run(statement, branch);
      return branch;
    });
    for (const { own, nested } of branches) outer.nested.push(...own, ...nested);
  }

  #loop(node: Statement & { readonly body: Statement }, branch: Branch): void {
    if (node.kind === 'ForLoop') for (const counter of countersOf(node)) this.#counters.add(counter);
    this.#run(node.body, branch);
    if (this.#isRepeat) return;
    this.#isRepeat = true;
    this.#run(node.body, branch);
    this.#isRepeat = false;
  }

  #call(link: string, branch: Branch): void {
    const callee = /^\d/.test(link) ? this.#hierarchy.symbolAt(link) : undefined;
    if (callee?.kind !== 'Subroutine' || this.#calls.has(callee)) return;
    this.#calls.add(callee);
    this.#run(callee.body, branch);
    this.#calls.delete(callee);
  }

  /** Whether an address is known only when the design runs. */
  #varies(address: Expression): boolean {
    let varies = false;
    walk(address, (each) => {
      const node = each as Expression;
      if (node.kind !== 'NamedValue' || this.#counters.has(addressOf(node.symbol))) return true;
      varies ||= /^(?:Net|Variable)$/.test(this.#hierarchy.symbolAt(node.symbol)?.kind ?? '');
      return true;
    });
    return varies;
  }

  #assign(target: Target, isNonBlocking: boolean, branch: Branch): void {
    const { node, name } = target;
    if (!this.#isRepeat) this.targets.push(target);
    if (!isNonBlocking) {
      for (let around: Branch | undefined = branch; around; around = around.outer)
        if ([...around.own, ...around.nested].some((earlier) => overlap(earlier, target)))
          return this.#refuse(node, `would let this blocking assignment to '${name}' beat an earlier non-blocking one`);
      return;
    }
    // A write to a word that is chosen at run time is a branch of its own to Yosys.
    if (target.addresses.some((address) => this.#varies(address))) return void branch.nested.push(target);
    // Yosys drops an earlier, conditional assignment only if the branch has already assigned those bits itself.
    const isCovered = branch.own.some(
      (earlier) =>
        contains(earlier, target) ||
        (!this.#isRepeat && overlap(earlier, target) && textOf(earlier) === textOf(target)),
    );
    const isRival = (earlier: Target): boolean =>
      overlap(earlier, target) && !(this.#isRepeat && textOf(earlier) === textOf(target));
    if (branch.outer && !isCovered && branch.nested.some(isRival))
      this.#refuse(node, `would let an earlier, conditional assignment to '${name}' beat this one`);
    branch.own.push(target);
  }
}
