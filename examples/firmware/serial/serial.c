/* Receives 32 bits from a clock and a data line, by polling, and hands them on a byte at a time. */
#include <stdint.h>

#include "gateproof.h"

#define CLOCK (*(volatile uint32_t *)0x10000000)
#define DATA (*(volatile uint32_t *)0x10000004)
#define BYTES ((volatile uint32_t *)0x10000010)

static unsigned receive_bit(void) {
  while (CLOCK & 1) {
  }
  while (!(CLOCK & 1)) {
  }
  return DATA & 1;
}

int main(void) {
  uint32_t word = 0;
  unsigned parity = 0;
  for (int i = 0; i < 32; i++) {
    unsigned bit = receive_bit();
    word = word << 1 | bit;
    parity ^= bit;
    if (i % 8 == 7) BYTES[i / 8] = word & 0xff;
  }
  gateproof_cover(word == 0xc0ffee42);
  for (int half = 16; half > 0; half /= 2) word ^= word >> half;
  gateproof_assert((word & 1) == parity);
  return 0;
}
