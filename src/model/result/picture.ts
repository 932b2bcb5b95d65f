/** A set of operations, as it is drawn. Cycles count from `t`. */

export interface GraphPicture {
  /** The cluster's, with its block's. */
  readonly name: string;
  readonly operations: readonly OperationPicture[];
  /** Empty for a cluster that has no graph. */
  readonly edges: readonly EdgePicture[];
}

export interface EdgePicture {
  /** Indices of operations. */
  readonly from: number;
  readonly to: number;
  /** The name of the results that are about it. */
  readonly result: string;
}

export interface OperationPicture {
  readonly name: string;
  readonly isReset: boolean;
  /** The names of the results that are about it. */
  readonly results: readonly string[];
  /** What it assumes, as written. */
  readonly trigger: readonly string[];
  /** Its timing diagram, in which each wait is as long as it can be. */
  readonly rows: readonly DiagramRow[];
  /** Whether the diagram is too large to be shown in full. */
  readonly isCut: boolean;
  readonly waits: readonly { readonly name: string; readonly earliest: number; readonly latest: number }[];
  /** Where its successors start. */
  readonly end?: number;
}

export interface DiagramRow {
  readonly name: string;
  /** A `condition` is a statement that gives no one signal a value. */
  readonly role: 'input' | 'output' | 'internal' | 'condition';
  /** In order, and none overlaps another. */
  readonly spans: readonly DiagramSpan[];
}

/** What an operation says of a row, in each cycle from `from` to `to`. */
export interface DiagramSpan {
  readonly from: number;
  readonly to: number;
  readonly part: 'assumed' | 'proved';
  /** The level of a bit, or an expression. */
  readonly value: boolean | string;
  /** The statement that says so, after its `file:line`. */
  readonly origin: string;
}
