import type { Group } from './parser.ts';

export interface Pin {
  readonly name: string;
  readonly offset: number;
  /** Its own, over those of its bus. */
  readonly attributes: Group['attributes'];
  /** Its position in its bus, in the order of their declaration. */
  readonly member?: number;
}

const MAX_BUS_WIDTH = 4096;

function indices(from: number, to: number): number[] {
  const length = Math.abs(from - to) + 1;
  return length <= MAX_BUS_WIDTH ? Array.from({ length }, (_, step) => (from < to ? from + step : from - step)) : [];
}

/** `A[1:0]` is `A[1]` and `A[0]`. */
function expand(name: string): string[] {
  const range = /^(.*)\[(\d+):(\d+)\]$/.exec(name);
  return range ? indices(Number(range[2]), Number(range[3])).map((index) => `${range[1]}[${index}]`) : [name];
}

function membersOf(group: Group, types: readonly Group[]): string[] {
  if (group.type === 'bundle') return group.attributes.get('members')?.value.split(/\s+/) ?? [];
  const type = types.findLast(({ names }) => names[0] === group.attributes.get('bus_type')?.value);
  const [from, to, width] = ['bit_from', 'bit_to', 'bit_width'].map((name) => type?.attributes.get(name)?.value);
  const ends = from === undefined && to === undefined ? [0, Number(width) - 1] : [Number(from ?? 0), Number(to ?? 0)];
  return indices(ends[0], ends[1]).map((index) => `${group.names[0]}[${index}]`);
}

/** The signal pins of a cell, one a bit, and the members of each bus and bundle. `types` are the library's bus types. */
export function pinsOf(cell: Group, types: readonly Group[]): { pins: Pin[]; members: Map<Group, string[]> } {
  const pins: Pin[] = [];
  const members = new Map<Group, string[]>();
  for (const group of cell.groups) {
    const { type, offset, attributes } = group;
    if (type === 'pin') for (const name of group.names) pins.push({ name, offset, attributes });
    if (type !== 'bus' && type !== 'bundle') continue;
    const names = membersOf(group, [...types, ...cell.groups.filter((each) => each.type === 'type')]);
    const details = new Map(group.groups.flatMap((pin) => pin.names.flatMap(expand).map((name) => [name, pin])));
    members.set(group, names);
    names.forEach((name, member) => {
      pins.push({
        name,
        offset,
        member,
        attributes: new Map([...attributes, ...(details.get(name)?.attributes ?? [])]),
      });
    });
  }
  return { pins, members };
}
