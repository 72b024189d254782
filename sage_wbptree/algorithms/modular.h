/* Arithmetic modulo primes below 2^62, shared by the counting kernels. */
#ifndef WBPTREE_MODULAR_H
#define WBPTREE_MODULAR_H
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

/* The loader picks the AVX2 copy only on a processor that has it. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define WBP_VECTORIZED __attribute__((target_clones("avx2", "default"), unused))
#else
#define WBP_VECTORIZED __attribute__((unused))
#endif

static inline uint64_t add_mod(uint64_t a, uint64_t b, uint64_t p) {
    int64_t over = (int64_t)(a + b - p);
    return over < 0 ? a + b : (uint64_t)over;
}

static inline uint64_t mul_mod(uint64_t a, uint64_t b, uint64_t p) {
    return (uint64_t)((unsigned __int128)a * b % p);
}

static inline void fill_inverses(uint64_t *inverse, size_t last, uint64_t p) {
    inverse[1] = 1;
    for (size_t i = 2; i <= last; i++) inverse[i] = mul_mod(p - p / i, inverse[p % i], p);
}

WBP_VECTORIZED
static void add_vector(uint64_t *restrict to, const uint64_t *restrict from, size_t n, uint64_t p) {
    for (size_t i = 0; i < n; i++) to[i] = add_mod(to[i], from[i], p);
}

/* calloc; on a large table, huge pages save most of the page faults and TLB misses. */
static inline void *zeroed_table(size_t n, size_t size) {
    void *table = calloc(n, size);
#ifdef MADV_HUGEPAGE
    const uintptr_t huge = 1 << 21;
    if (table && n * size >= 2 * huge) {
        uintptr_t start = ((uintptr_t)table + huge - 1) & ~(huge - 1);
        madvise((void *)start, ((uintptr_t)table + n * size - start) & ~(huge - 1), MADV_HUGEPAGE);
    }
#endif
    return table;
}
#endif
