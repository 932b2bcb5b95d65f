/*
 * Assertions and assumptions for `gateproof firmware`, for GCC and Clang.
 *
 * Each is `slti zero, rs, n`, which RISC-V sets aside for custom hints. A core runs it as a no-op, so the program that
 * is proved can be the one that is shipped. The low three bits of n say which it is, and the rest tell them apart.
 */
#ifndef GATEPROOF_H
#define GATEPROOF_H

#define GATEPROOF_HINT_(kind, condition) \
  __asm__ volatile("slti zero, %0, %1" : : "r"(!!(condition)), "i"((kind) + 8 * (__COUNTER__ % 256)))

/* The condition holds whenever the program gets here. */
#define gateproof_assert(condition) GATEPROOF_HINT_(1, condition)

/* A run that gets here without the condition is left out from here on. */
#define gateproof_assume(condition) GATEPROOF_HINT_(2, condition)

/* Some run gets here with the condition. */
#define gateproof_cover(condition) GATEPROOF_HINT_(3, condition)

/* Any 32-bit value, a new one each time. */
static inline __attribute__((always_inline)) unsigned gateproof_any(void) {
  unsigned value;
  __asm__ volatile("slti zero, %0, 4" : "=r"(value));
  return value;
}

#endif
