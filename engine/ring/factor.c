/* Puts a ring's factorization into one normal form. */
#include "engine/ring/poly.h"

poly *poly_factors_add(poly_factors *factors, slong exponent, const ring *R) {
    const slong at = factors->count++;
    factors->bases = flint_realloc(factors->bases, (size_t)factors->count * sizeof(poly));
    factors->exponents = flint_realloc(factors->exponents, (size_t)factors->count * sizeof(slong));
    factors->exponents[at] = exponent;
    poly_init(&factors->bases[at], R);
    return &factors->bases[at];
}

void poly_factors_clear(poly_factors *factors, const ring *R) {
    poly_array_clear(factors->bases, factors->count, R);
    flint_free(factors->exponents);
    *factors = (poly_factors){0};
}

/* A bare power of z comes before the other factors of its degree, as in z*(z - 1). */
static bool precedes(const poly *a, const poly *b, const ring *R) {
    if (poly_degree(a, R) != 1 || poly_degree(b, R) != 1) return poly_compare(a, b, R) < 0;
    poly z;
    poly_init(&z, R);
    poly_set_monomial(&z, 1, R);
    const bool first = poly_equal(a, &z, R) || (!poly_equal(b, &z, R) && poly_compare(a, b, R) < 0);
    poly_clear(&z, R);
    return first;
}

void poly_factor(poly *unit, poly_factors *factors, const poly *a, const ring *R) {
    R->operations->factor(factors, a, R);
    for (slong i = 1; i < factors->count; i++) {
        for (slong j = i; j > 0 && precedes(&factors->bases[j], &factors->bases[j - 1], R); j--) {
            poly_swap(&factors->bases[j], &factors->bases[j - 1]);
            const slong exponent = factors->exponents[j];
            factors->exponents[j] = factors->exponents[j - 1];
            factors->exponents[j - 1] = exponent;
        }
    }
    poly lead;
    poly_init(&lead, R);
    poly_lead(unit, a, R);
    for (slong i = 0; i < factors->count; i++) {
        poly_lead(&lead, &factors->bases[i], R);
        if (factors->exponents[i] > 0) poly_invert(&lead, &lead, R);
        poly_pow(&lead, &lead, (ulong)FLINT_ABS(factors->exponents[i]), R);
        poly_mul(unit, unit, &lead, R);
    }
    poly_clear(&lead, R);
}

bool poly_is_irreducible(const poly *a, const ring *R) {
    if (poly_degree(a, R) <= 1) return poly_degree(a, R) == 1;
    poly_factors factors = {0};
    R->operations->factor(&factors, a, R);
    bool irreducible = false;
    for (slong i = 0; i < factors.count; i++) irreducible |= poly_degree(&factors.bases[i], R) == poly_degree(a, R);
    poly_factors_clear(&factors, R);
    return irreducible;
}
