#include "base/checksum.h"

// table[k][b] is the CRC of byte b followed by k zero bytes: eight bytes go in one step.
static uint32_t table[8][256];

static void fill_table(void) {
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t crc = byte << 24;
    for (int k = 0; k < 8; k++) {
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
  for (; size >= 8; size -= 8, in += 8)
    crc = table[7][in[0] ^ crc >> 24] ^ table[6][in[1] ^ (crc >> 16 & 255)] ^
          table[5][in[2] ^ (crc >> 8 & 255)] ^ table[4][in[3] ^ (crc & 255)] ^ table[3][in[4]] ^
          table[2][in[5]] ^ table[1][in[6]] ^ table[0][in[7]];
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
