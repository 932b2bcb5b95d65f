/*
 * Feeds the transmitter a word, the number of its bytes that are odd, and a checksum. The next byte must be ready before
 * the last has gone. With -DBUG each odd byte also costs a division, which is too slow if it is the first.
 */
#include <stdint.h>

#define WORD (*(volatile uint32_t *)0x10000000)
#define BYTE (*(volatile uint32_t *)0x10000004)
#define ROOM (*(volatile uint32_t *)0x10000008)

static inline void put(uint8_t byte) {
  while (!ROOM) {
  }
  BYTE = byte;
}

int main(void) {
  uint32_t word = WORD;
  uint8_t sum = 0, count = 0;
  for (int i = 0; i < 4; i++, word >>= 8) {
    uint8_t byte = word;
    put(byte);
    sum += byte;
if (byte & 1) {
      __asm__ volatile(""); /* Keeps this a branch, so that the time depends on the data. */
#ifdef BUG
      count += byte % (i + 3);
#else
      count++;
#endif
    }
  }
  put(count);
  put(-(sum + count));
  return 0;
}
