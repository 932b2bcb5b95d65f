import { InputError, type Place } from '../errors.ts';
import { MAX_NETS, tooLarge } from './builder.ts';

export interface Part {
  readonly name: string;
  readonly place: Place;
}

/**
 * Refuses a hierarchy that contains itself or is too large, before anything is flattened. `describe` gives the number
 * of nets and instances in a part itself, and the parts that it instantiates.
 */
export function checkHierarchy<P extends Part>(top: P, describe: (part: P) => { size: number; children: P[] }): void {
  const sizes = new Map<P, number | undefined>([[top, undefined]]);
  const path = [{ part: top, ...describe(top) }];
  while (path.length > 0) {
    const step = path[path.length - 1];
    const child = step.children.at(-1);
    if (step.size > MAX_NETS) throw tooLarge(step.part.place);
    if (!child) {
      sizes.set(step.part, step.size);
      path.pop();
    } else if (!sizes.has(child)) {
      sizes.set(child, undefined);
      path.push({ part: child, ...describe(child) });
    } else {
      const size = sizes.get(child);
      if (size === undefined) throw new InputError(`'${child.name}' contains itself`, { place: child.place });
      step.size += size;
      step.children.pop();
    }
  }
}
