/**
 * Once this module is imported, the library reads RTL in the test's own process. slang is then loaded once for a whole
 * test file, where each command would start a process and load it again.
 */
import { registerHooks } from 'node:module';
import { elaborate } from '../../../src/frontends/systemverilog/elaborate.ts';

const ENTRY = new URL('../../../src/frontends/systemverilog/index.ts', import.meta.url).href;

export const readRtl = elaborate;

registerHooks({
  resolve(specifier, context, next) {
    const resolved = next(specifier, context);
    return resolved.url === ENTRY ? { ...resolved, url: import.meta.url } : resolved;
  },
});
