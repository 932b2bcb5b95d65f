/* Reads two samples from a device, and writes their average back. With -DFIXED, the sum cannot overflow. */
#include "gateproof.h"

#define STATUS (*(volatile unsigned *)0x10000000)
#define DATA (*(volatile unsigned *)0x10000004)

static unsigned sample(void) {
  while (!(STATUS & 1)) {}
  return DATA;
}

int main(void) {
  unsigned a = sample(), b = sample();
#ifdef FIXED
  unsigned average = (a & b) + ((a ^ b) >> 1);
#else
  unsigned average = (a + b) / 2;
#endif
  gateproof_assert(average >= a || average >= b);
  DATA = average;
  return 0;
}
