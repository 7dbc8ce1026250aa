#include "engine/ring/integer.h"

#define FACTOR_BITS_LIMIT 72

primality integer_primality(const fmpz_t n) {
    if (fmpz_cmp_si(n, 2) < 0) return PRIMALITY_COMPOSITE;
    if (fmpz_bits(n) > 8 * (ulong)PRIME_BITS_LIMIT) return PRIMALITY_UNPROVED;
    if (!fmpz_is_probabprime(n)) return PRIMALITY_COMPOSITE;
    if (fmpz_bits(n) > PRIME_BITS_LIMIT) return PRIMALITY_UNPROVED;
    return fmpz_is_prime(n) == 1 ? PRIMALITY_PRIME : PRIMALITY_COMPOSITE;
}

slong integer_root(fmpz_t p, const fmpz_t n) {
    fmpz_t root;
    fmpz_init(root);
    fmpz_set(p, n);
    slong k = 1;
    for (int e = fmpz_is_perfect_power(root, p); e > 1; e = fmpz_is_perfect_power(root, p)) {
        fmpz_set(p, root);
        k *= e;
    }
    fmpz_clear(root);
    return k;
}

/* Appends the least prime of `found` and removes it from `rest`, until none divides it. False if one is unproved. */
static bool collect_primes(fmpz_factor_t factors, const fmpz_factor_t found, fmpz_t rest) {
    while (!fmpz_is_pm1(rest)) {
        const fmpz *least = NULL;
        for (slong i = 0; i < found->num; i++)
            if (fmpz_divisible(rest, found->p + i) && (!least || fmpz_cmp(found->p + i, least) < 0))
                least = found->p + i;
        if (!least || integer_primality(least) != PRIMALITY_PRIME) return false;
        _fmpz_factor_append(factors, least, (ulong)fmpz_remove(rest, rest, least));
    }
    return true;
}

status integer_factor(fmpz_factor_t factors, const fmpz_t n, const context *ctx) {
    bool complete = false;
    fmpz_t rest;
    fmpz_init(rest);
    const slong limit = fmpz_bits(n) > PRIME_BITS_LIMIT ? 16 : FACTOR_BITS_LIMIT;
    for (slong bits = 16; bits <= limit && !complete && !context_cancelled(ctx); bits += 8) {
        fmpz_factor_t found;
        fmpz_factor_init(found);
        fmpz_abs(rest, n);
        if (fmpz_abs_fits_ui(rest))
            fmpz_factor(found, rest);
        else if (limit == bits && bits == 16)
            fmpz_factor_trial(found, rest, 3000);
        else
            fmpz_factor_smooth(found, rest, bits, 0);
        _fmpz_factor_set_length(factors, 0);
        complete = collect_primes(factors, found, rest);
        fmpz_factor_clear(found);
    }
    factors->sign = fmpz_sgn(n);
    fmpz_clear(rest);
    if (complete) return STATUS_OK;
    return context_cancelled(ctx) ? STATUS_CANCELLED : STATUS_TOO_LARGE;
}
