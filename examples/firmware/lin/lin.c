/*
 * A LIN master on a UART. It sends a frame's header, and then sends or receives up to eight bytes and their checksum.
 * With -DBUG the checksum drops the carry of one sum in 256.
 */
#include <stdint.h>

#include "gateproof.h"

typedef struct {
  volatile uint32_t status, config, data;
} Uart;

/* What the application asks for, and where it finds the answer. */
typedef struct {
  volatile uint32_t id, length, mode, result;
  volatile uint8_t payload[8];
} Mailbox;

#define UART ((Uart *)0x10000000)
#define MAILBOX ((Mailbox *)0x10000040)

enum { TX_EMPTY = 1, RX_FULL = 2, FRAMING_ERROR = 4 };
enum { ENABLE = 1, SLOW = 2 };
enum { PUBLISH = 1, ENHANCED = 2 };
enum { SYNC = 0x55, FIRST_DIAGNOSTIC_ID = 60, PATIENCE = 6 };

typedef enum { OK, BAD_LENGTH, BIT_ERROR, NO_RESPONSE, BAD_FRAMING, BAD_CHECKSUM } Result;

static uint8_t protect(uint8_t id) {
  unsigned p0 = (id ^ id >> 1 ^ id >> 2 ^ id >> 4) & 1;
  unsigned p1 = ~(id >> 1 ^ id >> 3 ^ id >> 4 ^ id >> 5) & 1;
  return id | p0 << 6 | p1 << 7;
}

static uint8_t checksum(unsigned sum, const uint8_t *bytes, unsigned length) {
  for (unsigned i = 0; i < length; i++) {
    sum += bytes[i];
#ifdef BUG
    if (sum > 256) sum -= 255;
#else
    if (sum > 255) sum -= 255;
#endif
  }
  return ~sum;
}

static Result receive(uint8_t *byte) {
  for (int tries = 0; tries < PATIENCE; tries++) {
    uint32_t status = UART->status;
    if (status & FRAMING_ERROR) return BAD_FRAMING;
    if (status & RX_FULL) {
      *byte = UART->data;
      return OK;
    }
  }
  return NO_RESPONSE;
}

static void put(uint8_t byte) {
  while (!(UART->status & TX_EMPTY)) {
  }
  UART->data = byte;
}

/* The bus is one wire, so each byte comes back. */
static Result send(uint8_t byte) {
  uint8_t echo = 0;
  put(byte);
  Result result = receive(&echo);
  return result == OK && echo != byte ? BIT_ERROR : result;
}

/* A zero at a lower rate is the break. */
static Result send_header(uint8_t protected_id) {
  UART->config = ENABLE | SLOW;
  Result result = send(0);
  UART->config = ENABLE;
  if (result == OK) result = send(SYNC);
  return result == OK ? send(protected_id) : result;
}

static Result publish(uint8_t seed, unsigned length) {
  uint8_t bytes[9];
  for (unsigned i = 0; i < length; i++) bytes[i] = MAILBOX->payload[i];
  bytes[length] = checksum(seed, bytes, length);
  Result result = OK;
  for (unsigned i = 0; i <= length && result == OK; i++) result = send(bytes[i]);
  return result;
}

static Result subscribe(uint8_t seed, unsigned length) {
  uint8_t bytes[9];
  for (unsigned i = 0; i <= length; i++) {
    gateproof_assert(i < sizeof bytes);
    Result result = receive(&bytes[i]);
    if (result != OK) return result;
  }
  if (bytes[length] != checksum(seed, bytes, length)) return BAD_CHECKSUM;
  for (unsigned i = 0; i < length; i++) MAILBOX->payload[i] = bytes[i];
  gateproof_cover(length == 8);
  return OK;
}

static Result transfer(void) {
  uint8_t id = MAILBOX->id & 63;
  unsigned length = MAILBOX->length;
  unsigned mode = MAILBOX->mode;
  if (length < 1 || length > 8) return BAD_LENGTH;
  Result result = send_header(protect(id));
  if (result != OK) return result;
  uint8_t seed = (mode & ENHANCED) && id < FIRST_DIAGNOSTIC_ID ? protect(id) : 0;
  return mode & PUBLISH ? publish(seed, length) : subscribe(seed, length);
}

int main(void) {
  MAILBOX->result = transfer();
  return 0;
}
