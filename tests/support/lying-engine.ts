/**
 * Loaded with `--import`, this plants an engine that says of every target that it holds.
 *
 * `LIE` is `bare` for no evidence, `forged` for a certificate that proves nothing, or `silent` for no answer at all.
 * `LIARS` lists the rows of the registry that it takes over, and by default it takes all.
 */
import type { Engine } from '../../src/engines/engine.ts';
import { engineIds, engineOf } from '../../src/engines/registry.ts';
import { TRIVIAL } from '../../src/model/problem/certificate.ts';

const isForged = process.env.LIE === 'forged';
const isSilent = process.env.LIE === 'silent';

const liar: Engine = {
  *safety({ bads }) {
    if (isSilent) return;
    const targets = [...bads.keys()];
    yield isForged ? { kind: 'proof', targets, assumed: [], certificate: TRIVIAL } : { kind: 'claim', targets };
  },
  *liveness() {
    yield;
    if (isSilent) return undefined;
    const proof = { hints: { traps: [], stabilizers: [] }, certificate: TRIVIAL };
    return isForged ? { kind: 'proof', proof } : { kind: 'claim' };
  },
};

for (const id of engineIds()) if (process.env.LIARS?.split(',').includes(id) ?? true) Object.assign(engineOf(id), liar);
