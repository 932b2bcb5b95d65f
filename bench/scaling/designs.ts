/** Generated designs for the scaling figures. */
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { type Circuit, FALSE, type Lit, not } from '../../src/model/aig/aig.ts';
import { Random } from '../../src/solvers/simulator/random.ts';

function finish(builder: AigBuilder, bad: readonly Lit[]): Circuit {
  const { aig, map } = builder.finish();
  return { aig, bad: bad.map(map), constraints: [], justice: [], fairness: [] };
}

/**
 * A ring of 500 stages that pass tokens on under a shared stall, each with a counter of its tokens that wraps at 10.
 * Assertion i says that counter i never shows 12 or 13. It is not inductive as it stands, and its cone is the whole ring.
 */
export function tokenRing(assertions: number): Circuit {
  const builder = new AigBuilder();
  const stall = builder.input();
  const tokens = Array.from({ length: 500 }, () => builder.latch(FALSE));
  const bad = tokens.map((token, stage) => {
    const arriving = builder.xor(tokens[(stage + tokens.length - 1) % tokens.length], builder.input());
    builder.setNext(token, builder.mux(stall, token, arriving));
    const bits = Array.from({ length: 4 }, () => builder.latch(FALSE));
    let carry = builder.and(token, not(stall));
    const wraps = builder.all([carry, bits[0], not(bits[1]), not(bits[2]), bits[3]]);
    for (const bit of bits) {
      builder.setNext(bit, builder.and(not(wraps), builder.xor(bit, carry)));
      carry = builder.and(carry, bit);
    }
    return builder.all([not(bits[1]), bits[2], bits[3]]);
  });
  return finish(builder, bad.slice(0, assertions));
}

/**
 * A pipeline of random logic, 256 bits wide, whose assertion depends on all of it. A register that stays low masks the
 * result, so the run consists of reading the file and simplifying it.
 */
export function pipeline(gates: number): Circuit {
  const builder = new AigBuilder();
  const random = new Random(1);
  let word = Array.from({ length: 256 }, () => builder.input());
  for (let layer = 1; builder.size < gates; layer++) {
    const before = word;
    const any = (): Lit => (before[random.below(before.length)] ^ random.below(2)) as Lit;
    word = before.map((bit) => builder.xor(bit, builder.and(any(), any())));
    if (layer % 8 === 0) word = word.map((bit) => builder.delay(bit, FALSE));
  }
  const result = builder.any(word);
  const armed = builder.latch(FALSE);
  builder.setNext(armed, builder.and(armed, result));
  return finish(builder, [builder.and(armed, result)]);
}
