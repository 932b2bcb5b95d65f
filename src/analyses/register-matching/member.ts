/** A register or its negation, as `2 * (register + 1) + negated`. 0 and 1 are the constants. */
export type Member = number;

export const memberOf = (register: number): Member => 2 * (register + 1);

/** -1 for a constant. */
export const registerOf = (member: Member): number => (member >> 1) - 1;
