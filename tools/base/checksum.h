// The CRC of POSIX `cksum`, so that users can audit any checksum with a tool they already have.
#ifndef XY_CHECKSUM_H
#define XY_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint32_t crc;
  uint64_t size;
} Checksum;

void checksum_add(Checksum *sum, const void *bytes, size_t size);
uint32_t checksum_value(Checksum sum);
uint32_t checksum_of(const void *bytes, size_t size);

#endif
