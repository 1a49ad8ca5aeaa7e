// The two sides of a cut as sets of bits, 64 nodes to a word.
#ifndef TERRACE_SIDES_H
#define TERRACE_SIDES_H

#include <cstdint>

#include "isa.h"

TERRACE_DECLARE_SIMD(void pack_sides(const int32_t* marks, int32_t size, uint64_t* smallest,
                                     uint64_t* largest))

namespace terrace {

constexpr int32_t kWord = 64;

inline void pack_sides(const int32_t* marks, int32_t size, uint64_t* smallest, uint64_t* largest) {
  TERRACE_DISPATCH(pack_sides)(marks, size, smallest, largest);
}

inline bool contains(const uint64_t* set, uint32_t node) {
  return (set[node / kWord] >> (node % kWord) & 1) != 0;
}

}  // namespace terrace

#endif  // TERRACE_SIDES_H
