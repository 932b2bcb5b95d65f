import assert from 'node:assert/strict';
import { test } from 'node:test';
import { InputError } from '../../../src/index.ts';
import { randomSource, specFrom } from './support.ts';

const HEAD = 'module m; input rst, go; input [3:0] a; output [3:0] grant; internal busy;\n';
const RESET = 'reset property init; assume at t: rst; prove at t+1: !busy; endproperty\n';
const property = (body) => `property p; ${body} endproperty`;

/** Each case marks the token at fault with « and ». */
const CASES = [
  [property('prove at t+1: «grnt» == 0;'), /'grnt' is not a signal of m/, /did you mean 'grant'/],
  [property('prove at t+1: a == «1»\n'), /expected ';'/],
  [property('prove at t: go «|->» busy;'), /cannot be used/, /->/],
  [property('prove at t: a «=» 1;'), /cannot be used/, /==/],
  [property("prove at t: a == «4'b1x00»;"), /no x, z/],
  [property("prove at t: a == «4'd16»;"), /does not fit/],
  [property('prove at t: «a[4]»;'), /outside the declared range/],
  [property('prove at t: «a[0:2]» == 1;'), /against the declared range/],
  [property('prove at t: {«a + 1», go} == 1;'), /no width/],
  [property('prove at «3»: go;'), /not a time/],
  [property('prove at t + «a»: go;'), /must be a constant/],
  [property('prove at t: «t» == 1;'), /a time, not a value/],
  [property('prove at «t+200000»: go;'), /cycles away/],
  [property('prove «go»;'), /expected a statement/],
  [property('«at» t: go;'), /does not begin/, /'assume' or 'prove'/],
  [property('time T = t + 1..«$» awaits go; prove at T: go;'), /must be bounded/],
  [property('time T = t + 3..«1»; prove at T: go;'), /is empty/],
  [property('prove if («go») at t: busy;'), /must be a constant/],
  [property('prove at t: go; window [t, t]: «grant»;'), /no 'require'/],
  ['property «p»; assume at t: go; endproperty', /no 'prove'/],
  ['input «go»;', /declared twice/],
  ['«`define» X 1', /not preprocessed/],
  ['«outptu» x;', /does not begin/, /output/],
  ['typedef enum [1:0] {A, «B» = 0} e;', /same value/],
  ['macro f(x) = x; constraint c: «f»(1, 2);', /takes 1 argument/],
  ['macro f(x) = go ? x : f(«x»); constraint c: f(1);', /nested too deeply/],
  ['constraint c: foreach (i in 0..«1000000000») go;', /values at most/],
  ['constraint c: foreach (i in 0..9999) foreach (j in 0..9999) «go»;', /expand to more than/],
  [`constraint c: ${'('.repeat(200)}«(»${'('.repeat(50)}go${')'.repeat(251)};`, /nested more than/],
  ['«cut» busy;', /only a cluster/],
  ['ignore «busy»;', /not an output/],
  ['instance «m» u ();', /contains itself/],
  [`${RESET} graph init -> «idle»;`, /not a property/],
  [`${property('prove at t+1: go;')} graph «p» -> p;`, /reset property/],
  [`${RESET} ${property('prove at t+1: go;')} graph p -> «init»;`, /follows nothing/],
  [
    `${RESET} property «p»; time T = t + 1..3 awaits go; prove at T: go; at t+2: go; endproperty graph init -> p;`,
    /where 'p' ends/,
  ],
  // The side conditions that the language enforces: progress, a reset of inputs alone, and no circle of dependencies.
  [
    `${RESET} property «p»; time T = t + 0..2 awaits go; prove at T: go; endproperty graph init -> p;`,
    /must end after t/,
  ],
  ['reset property init; assume at t: rst && «!busy»; prove at t+1: !busy; endproperty', /only what the inputs do/],
  ['reset property «init»; prove at t+1: !busy; endproperty', /must assume its reset/],
  ['assertion x depends y: go; assertion y depends «x»: go;', /depends on itself/],
  [
    'assertion x: go; cluster c; cut busy; property p; depends «x»; prove at t: go; endproperty endcluster',
    /nothing cut/,
  ],
];

test('an error points at the token, and says what to do', () => {
  for (const [marked, message, hint] of CASES) {
    const text = `${HEAD}${marked}\nendmodule`;
    const before = text.slice(0, text.indexOf('«')).split('\n');
    const expected = { line: before.length, column: before.at(-1).length + 1, length: /«(.*)»/.exec(marked)[1].length };
    assert.throws(
      () => specFrom(text.replace(/[«»]/g, '')),
      (error) => {
        assert.ok(error instanceof InputError, `${marked}: ${error.stack}`);
        assert.match(error.message, message);
        if (hint) assert.match(error.hint, hint);
        const { line, column, length } = error.place;
        if (!/too deeply|expand to/.test(error.message)) assert.deepEqual({ line, column, length }, expected, marked);
        return true;
      },
      marked,
    );
  }
});

test('a damaged file is read or refused, and never crashes the reader', () => {
  const whole = `${HEAD}${RESET} typedef enum [1:0] {A, B} e; typedef struct packed { e k; logic z; } s; internal s r [2];
    macro m(x, f); foreach (i in 0..1) either at f+i: x; or within [f, f+1]: r[a].k inside {A, [1:2]}; endmacro
    constraint c: go -> next({2{a[1+:2]}} >> 1 == 4'(a * 3));
    cluster k; cut busy; assertion n depends c: !busy; given busy if go; endcluster
    property p; time T = t + 1..2 awaits go; freeze f = a @ T; prove m(f[0], T); ends at T; determine at T: r; window [t, T]: grant; endproperty
    graph init, p -> p; given rst; require grant if go offset -1; endmodule`;
  specFrom(whole);
  const tokens = whole.match(/\w+|\S/g);
  const pieces = whole.split(/(\w+|\S)/);
  let refused = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const { below, pick } = randomSource(seed);
    const damaged = pieces.with(1 + 2 * below(tokens.length), pick([pick(tokens), '', '0', '999999', '-1'])).join('');
    try {
      specFrom(damaged);
    } catch (error) {
      assert.ok(error instanceof InputError, `${damaged}\n${error.stack}`);
      refused++;
    }
  }
  assert.ok(refused > 500);
});
