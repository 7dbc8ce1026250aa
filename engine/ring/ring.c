#include "engine/ring/ring.h"

#include "engine/memory.h"

void ring_clear(ring *R) {
    if (R->operations->clear_ring) R->operations->clear_ring(R);
    fmpz_clear(&R->characteristic);
}

bool ring_is_exact(const ring *R) { return R->kind != RING_BALL; }

bool ring_is_complex(const ring *R) {
    return R->kind == RING_RATIONAL || R->kind == RING_GAUSSIAN || R->kind == RING_BALL;
}

bool ring_is_finite(const ring *R) { return !fmpz_is_zero(&R->characteristic); }

slong ring_extension_degree(const ring *R) {
    return R->kind == RING_EXTENSION ? fmpz_poly_degree(&R->extension.modulus) : 1;
}

void ring_order(fmpz_t q, const ring *R) { fmpz_pow_ui(q, &R->characteristic, (ulong)ring_extension_degree(R)); }

slong ring_generator_count(const ring *R) {
    if (R->kind == RING_PARAMETRIC) return R->parametric.count;
    return R->kind == RING_GAUSSIAN ? 1 : 0;
}

ulong *ring_test_image(ulong *p, const ring *R, slong attempt) {
    /* The primes are 1 modulo 4, so that they have a square root of -1. */
    *p = UWORD(1125896819834881);
    for (slong found = 0; found < attempt; found += *p % 4 == 1) *p = n_nextprime(*p, 1);
    const slong count = ring_generator_count(R);
    ulong *values = memory_array(count, sizeof(ulong));
    for (slong j = 0; j < count; j++)
        values[j] =
            R->kind == RING_GAUSSIAN ? n_sqrtmod(*p - 1, *p) : n_powmod2(1000003 + (ulong)attempt, 7 + 5 * j * j, *p);
    return values;
}
