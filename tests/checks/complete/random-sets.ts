/**
 * Random property sets over one input `i`, one output `o` and one internal bit `s`, and the definition of completeness
 * worked out on all pairs of endless runs. A cycle is a letter of three bits, and a property spans three cycles.
 */

const BITS = { i: 0, o: 1, s: 2 };
const read = (letter, name) => (letter >> BITS[name]) & 1;

/** Sets are made nearly complete, and then flawed at random. A condition's `holds` takes a window and a place in it. */
export function randomSet({ below, pick, chance }) {
  const flaw = pick([0, 0.04, 0.12]);
  const signal = (name, ago = 0) => ({
    text: ago > 0 ? `prev(${name}, ${ago})` : name,
    holds: (window, at) => read(window[at - ago], name),
  });
  const constant = (value) => ({ text: `${value}`, holds: () => value });
  const negated = (a) => ({ text: `!${a.text}`, holds: (window, at) => 1 - a.holds(window, at) });
  const literal = (a, value = below(2)) => (value ? a : negated(a));
  const join = (symbol, a, b, compute) => ({
    text: `(${a.text} ${symbol} ${b.text})`,
    holds: (window, at) => Number(compute(a.holds(window, at), b.holds(window, at))),
  });
  const equal = (a, b) => join('==', a, b, (x, y) => x === y);
  const implies = (a, b) => join('->', a, b, (x, y) => !x || y);
  /** A value for cycle `at` of an operation, mostly from what is determined by then. */
  const valueAt = (at) => {
    const leaf = () =>
      chance(flaw)
        ? signal(pick(['s', 'o']), below(at + 1))
        : pick([signal('i', below(at + 1)), signal('s', at), constant(below(2))]);
    return chance(0.5) ? leaf() : join('^', leaf(), leaf(), (x, y) => x ^ y);
  };
  const at = (cycle, body) => ({ text: `at t+${cycle}: ${body.text};`, holds: (window) => body.holds(window, cycle) });
  const kept = (items) => items.filter(() => !chance(flaw));
  const offset = pick([0, 0, -1]);

  const operation = (name, assumptions) => {
    const length = pick([1, 2, 'wait']);
    if (length === 'wait') {
      const awaited = literal(signal(chance(flaw * 3) ? 's' : 'i'));
      const end = (window) => (awaited.holds(window, 1) ? 1 : 2);
      const [output, state] = [equal(signal('o'), literal(signal('i'))), equal(signal('s'), literal(signal('i')))];
      const commitments = kept([
        {
          text: `during [t+${1 + offset}, T+${offset}]: ${output.text};`,
          holds: (window) => [1, end(window)].every((cycle) => output.holds(window, cycle + offset)),
        },
        { text: `at T: ${state.text};`, holds: (window) => state.holds(window, end(window)) },
      ]);
      return {
        name,
        head: `time T = t + 1..2 awaits ${awaited.text};`,
        assumptions,
        commitments,
        tail: `ends at T; ${chance(flaw) ? '' : 'determine at T: s;'}`,
      };
    }
    const outputs = Array.from({ length }, (_, k) => k + 1 + offset).map((cycle) =>
      at(cycle, equal(signal('o'), valueAt(cycle))),
    );
    const commitments = kept([...outputs, at(length, equal(signal('s'), valueAt(length)))]);
    const window = chance(flaw * 2) ? `window [t+${below(3)}, t+${below(3)}]: o;` : '';
    return {
      name,
      head: '',
      assumptions,
      commitments,
      tail: `ends at t+${length}; ${chance(flaw) ? '' : `determine at t+${length}: s;`} ${window}`,
    };
  };
  const split = pick([
    [],
    [[0, 'i']],
    [[0, 's']],
    [[1, 'i']],
    [
      [0, 's'],
      [0, 'i'],
    ],
  ]);
  const triggers = split.reduce(
    (all, [cycle, name]) =>
      all.flatMap((sofar) => [0, 1].map((value) => [...sofar, at(cycle, literal(signal(name), value))])),
    [[]],
  );
  const operations = triggers
    .filter((_, k) => k === 0 || !chance(flaw))
    .map((assumptions, k) => operation(`p${k}`, assumptions));
  const start = kept([at(1, literal(signal('s'))), ...(offset === 0 ? [at(1, literal(signal('o')))] : [])]);
  const constraint = chance(0.3)
    ? implies(literal(signal(pick(['o', 's', 'i']), 1)), literal(signal(chance(0.2) ? 'o' : 'i')))
    : constant(1);
  const guard = () => literal(signal(pick(['s', 'o', 'i']), below(2)));
  const given = chance(0.2) ? guard() : constant(1);
  const required = chance(0.3) ? guard() : constant(1);

  const statements = (keyword, list) =>
    list.length > 0
      ? `${keyword} ${list.map(({ text }) => text).join(' ')}`
      : keyword === 'prove'
        ? 'prove at t: 1;'
        : '';
  const names = operations.map(({ name }) => name);
  const text = `module m; input rst, i; output o; internal s;
    constraint c: ${constraint.text};
    reset property init; assume at t: rst; ${statements('prove', start)} ends at t+1; ${chance(flaw) ? '' : 'determine at t+1: s;'} endproperty
    ${operations.map((each) => `property ${each.name}; ${each.head} ${statements('assume', each.assumptions)} ${statements('prove', each.commitments)} ${each.tail} endproperty`).join('\n    ')}
    ${['init', ...names].map((name) => `graph ${name} -> ${names.filter((_, k) => k === 0 || !chance(flaw)).join(', ')};`).join(' ')}
    given rst; given i if ${given.text}; require o if ${required.text} offset ${offset};
  endmodule`;
  return { text, operations, start, constraint, given, required };
}

/** Whether two endless runs meet everything, and yet differ. */
export function hasDifferingRuns({ operations, start, constraint, given, required }) {
  const all = (list, window) => list.every(({ holds }) => holds(window));
  const letters = [0, 1, 2, 3, 4, 5, 6, 7];
  const windows = letters.flatMap((a) => letters.flatMap((b) => letters.map((c) => [a, b, c])));
  // The last letter of a window is cycle `now`, and 2 stands for every later cycle too.
  const isLegal = [0, 1, 2].map((now) =>
    windows.map((window) =>
      now === 0
        ? all(start, window.slice(1))
        : constraint.holds(window, 2) &&
          (now < 2 || operations.every((each) => !all(each.assumptions, window) || all(each.commitments, window))),
    ),
  );
  const [isGiven, isRequired] = [given, required].map(({ holds }) => windows.map((window) => holds(window, 2)));
  const differ = (guards, name, x, y) => (guards[x] || guards[y]) && read(x, name) !== read(y, name);
  const stateOf = (now, x, y) => (now << 12) | ((x & 63) << 6) | (y & 63);

  const steps = new Map(letters.flatMap((x) => letters.map((y) => [stateOf(0, x, y), []])));
  for (const [state, out] of steps) {
    const now = state >> 12;
    for (const x of letters.map((letter) => (((state >> 6) & 63) << 3) | letter).filter((each) => isLegal[now][each])) {
      for (const y of letters.map((letter) => ((state & 63) << 3) | letter).filter((each) => isLegal[now][each])) {
        if (differ(isGiven, 'i', x, y)) continue;
        const to = stateOf(Math.min(2, now + 1), x, y);
        out.push({ to, differs: differ(isRequired, 'o', x, y) });
        if (!steps.has(to)) steps.set(to, []);
      }
    }
  }
  for (let size = -1; size !== steps.size;) {
    size = steps.size;
    for (const [state, out] of steps) if (!out.some(({ to }) => steps.has(to))) steps.delete(state);
  }
  return [...steps.values()].some((out) => out.some(({ to, differs }) => differs && steps.has(to)));
}
