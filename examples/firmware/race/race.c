/*
 * A handler counts events, and the main program takes them. One that comes between the reading of the count and its
 * clearing is lost. With -DFIXED, interrupts are off in between.
 */
#include "gateproof.h"

#define ACKNOWLEDGE (*(volatile unsigned *)0x10000000)
#define REPORT (*(volatile unsigned *)0x10000004)

static volatile unsigned pending, raised;

static inline void disable_interrupts(void) { __asm__ volatile("csrci mstatus, 8" : : : "memory"); }
static inline void enable_interrupts(void) { __asm__ volatile("csrsi mstatus, 8" : : : "memory"); }

__attribute__((interrupt)) void on_event(void) {
  pending++;
  raised++;
  ACKNOWLEDGE = 1;
}

static unsigned take(void) {
#ifdef FIXED
  disable_interrupts();
#endif
  unsigned count = pending;
  pending = 0;
#ifdef FIXED
  enable_interrupts();
#endif
  return count;
}

int main(void) {
  unsigned taken = 0;
  enable_interrupts();
  for (int round = 0; round < 3; round++) REPORT = taken += take();
  disable_interrupts();
  gateproof_assert(taken + pending == raised);
  return 0;
}
