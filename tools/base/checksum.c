#include "base/checksum.h"

// table[k][b] is the CRC of byte b followed by k zero bytes: STEP bytes go at once.
enum { STEP = 16 };
static uint32_t table[STEP][256];

static void fill_table(void) {
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t crc = byte << 24;
    for (int k = 0; k < STEP; k++) {
      for (int bit = 0; bit < 8; bit++)
        crc = crc << 1 ^ (crc >> 31 ? 0x04c11db7U : 0);
      table[k][byte] = crc;
    }
  }
}

void checksum_add(Checksum *sum, const void *bytes, size_t size) {
  if (!table[0][1])
    fill_table();
  const uint8_t *in = bytes;
  uint32_t crc = sum->crc;
  sum->size += size;
  for (; size >= STEP; size -= STEP, in += STEP) {
    uint32_t rest = 0;
#pragma GCC unroll 12
    for (int k = 4; k < STEP; k++)
      rest ^= table[STEP - 1 - k][in[k]];
    __asm__("" : "+r"(rest)); // or the compiler would chain it behind the last step's result
    crc ^= (uint32_t)in[0] << 24 | (uint32_t)in[1] << 16 | (uint32_t)in[2] << 8 | in[3];
    crc = (table[STEP - 1][crc >> 24] ^ table[STEP - 2][crc >> 16 & 255]) ^
          (table[STEP - 3][crc >> 8 & 255] ^ table[STEP - 4][crc & 255]) ^ rest;
  }
  for (; size; size--, in++)
    crc = crc << 8 ^ table[0][*in ^ crc >> 24];
  sum->crc = crc;
}

uint32_t checksum_value(Checksum sum) {
  for (uint64_t size = sum.size; size; size >>= 8)
    checksum_add(&sum, &(uint8_t){(uint8_t)size}, 1);
  return ~sum.crc;
}

uint32_t checksum_of(const void *bytes, size_t size) {
  Checksum sum = {0};
  checksum_add(&sum, bytes, size);
  return checksum_value(sum);
}
