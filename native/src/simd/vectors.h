// Unaligned loads and stores, for T a vector or a single number.
#ifndef TERRACE_SIMD_VECTORS_H
#define TERRACE_SIMD_VECTORS_H

// The namespace keeps the copies for different instruction sets apart.
namespace terrace::TERRACE_ISA {

template <typename T, typename Number>
T load(const Number* from) {
  T loaded;
  __builtin_memcpy(&loaded, from, sizeof(T));
  return loaded;
}

template <typename T, typename Number>
void store(Number* to, T stored) {
  __builtin_memcpy(to, &stored, sizeof(T));
}

}  // namespace terrace::TERRACE_ISA

#endif  // TERRACE_SIMD_VECTORS_H
