/* Algorithm RGCD. Modulo a factor d that is coprime to b, the bad f are those with f = -a/b modulo some prime of d. The
 * sieve strikes out the f that are bad modulo all of d. A survivor is either good, or it splits a factor. */
#include "engine/smith/rgcd.h"
#include "engine/memory.h"
#include "engine/ring/finite.h"

void rgcd_modulus_init(rgcd_modulus *modulus, const poly *n, const poly *factors, slong count, const ring *R) {
    *modulus = (rgcd_modulus){.ring = R};
    poly_init(&modulus->n, R);
    poly_monic(&modulus->n, n, R);
    for (slong i = 0; i < FLINT_MAX(count, 1); i++) {
        const poly *factor = count ? &factors[i] : n;
        if (poly_degree(factor, R) > 0) poly_monic(poly_factors_add(&modulus->factors, 1, R), factor, R);
    }
}

void rgcd_modulus_clear(rgcd_modulus *modulus) {
    poly_clear(&modulus->n, modulus->ring);
    poly_factors_clear(&modulus->factors, modulus->ring);
}

/* Candidates are numbered: by finite_polynomial in a finite field, and as the integers 0, 1, ... otherwise. */
typedef struct {
    const ring *ring;
    poly_factors *factors;
    bool *is_active; /* for each factor: it is coprime to b. These are the paper's set D. */
    poly *bad;       /* for each active factor, -a/b modulo it: the paper's e */
    slong degree;    /* of the candidates */
    ulong order;     /* of the field in the small field case, and otherwise 0 */
    ulong count;     /* of the candidates up to that degree */
    ulong *struck;   /* a bit for each */
} sieve;

/* Replaces factor i by its proper divisor h, and adds the cofactor. Returns the cofactor's index. */
static slong split(const sieve *s, slong i, const poly *h) {
    poly *cofactor = poly_factors_add(s->factors, 1, s->ring);
    poly_divrem(cofactor, NULL, &s->factors->bases[i], h, s->ring);
    poly_set(&s->factors->bases[i], h, s->ring);
    return s->factors->count - 1;
}

/* Splits the factors into those that divide b and those that are coprime to it. */
static void find_active(const sieve *s, const poly *a, const poly *b, const context *ctx) {
    const ring *R = s->ring;
    poly *work = poly_array(4, R), *residue = work, *g = work + 1, *inverse = work + 2, *unused = work + 3;
    for (slong i = 0; i < s->factors->count && !context_cancelled(ctx); i++) {
        const poly *d = &s->factors->bases[i];
        poly_divrem(NULL, residue, b, d, R);
        poly_gcd(g, residue, d, R);
        s->is_active[i] = poly_degree(g, R) == 0;
        if (s->is_active[i]) {
            poly_xgcd(g, inverse, unused, residue, d, R);
            poly_divrem(NULL, residue, a, d, R);
            poly_mul(residue, residue, inverse, R);
            poly_divrem(NULL, &s->bad[i], residue, d, R);
            poly_neg(&s->bad[i], &s->bad[i], R);
        } else if (poly_degree(g, R) < poly_degree(d, R)) {
            split(s, i, g);
        }
    }
    poly_array_clear(work, 4, R);
}

static void strike(const sieve *s, const poly *f) {
    if (poly_degree(f, s->ring) > s->degree) return;
    fmpz_t number;
    fmpq_poly_t rational;
    fmpz_init_set_si(number, -1);
    fmpq_poly_init(rational);
    if (ring_is_finite(s->ring))
        finite_polynomial_number(number, f, s->ring);
    else if (s->ring->operations->get_rational(rational, f, s->ring) && fmpz_is_one(rational->den))
        fmpq_poly_get_coeff_fmpz(number, rational, 0);
    if (fmpz_sgn(number) >= 0 && fmpz_cmp_ui(number, s->count) < 0)
        s->struck[fmpz_get_ui(number) / FLINT_BITS] |= UWORD(1) << fmpz_get_ui(number) % FLINT_BITS;
    fmpz_clear(number);
    fmpq_poly_clear(rational);
}

/* Strikes out e + q*d for every q that keeps the degree. */
static void strike_class(const sieve *s, slong i, const context *ctx) {
    const ring *R = s->ring;
    const slong room = s->degree - poly_degree(&s->factors->bases[i], R);
    poly f;
    poly_init(&f, R);
    strike(s, &s->bad[i]);
    for (ulong q = 1; room >= 0 && q < n_pow(s->order, (ulong)room + 1) && !context_cancelled(ctx); q++) {
        finite_polynomial(&f, q, R);
        poly_mul(&f, &f, &s->factors->bases[i], R);
        poly_add(&f, &f, &s->bad[i], R);
        strike(s, &f);
    }
    poly_clear(&f, R);
}

/* Whether f is good. If not, it has split a factor, and the sieve has used both parts. Modulo d, a + f*b is b*(f - e).
 */
static bool try_candidate(const sieve *s, const poly *f, const context *ctx) {
    const ring *R = s->ring;
    poly h;
    poly_init(&h, R);
    bool good = true;
    for (slong i = 0; i < s->factors->count && good; i++) {
        if (!s->is_active[i]) continue;
        poly_sub(&h, f, &s->bad[i], R);
        poly_gcd(&h, &h, &s->factors->bases[i], R);
        good = poly_degree(&h, R) == 0;
        if (good) continue;
        const slong j = split(s, i, &h);
        s->is_active[j] = true;
        poly_divrem(NULL, &s->bad[j], &s->bad[i], &s->factors->bases[j], R);
        poly_divrem(NULL, &s->bad[i], &s->bad[i], &h, R);
        strike_class(s, i, ctx);
        strike_class(s, j, ctx);
    }
    poly_clear(&h, R);
    return good;
}

/* Tries the candidates from number `first` on. */
static bool search_degree(sieve *s, poly *f, ulong first, const context *ctx) {
    s->struck = memory_array((slong)(s->count / FLINT_BITS + 1), sizeof(ulong));
    for (slong i = 0; i < s->factors->count; i++)
        if (s->is_active[i]) strike_class(s, i, ctx);
    bool found = false;
    for (ulong number = first; number < s->count && !found && !context_cancelled(ctx); number++) {
        if (s->struck[number / FLINT_BITS] >> number % FLINT_BITS & 1) continue;
        ring_is_finite(s->ring) ? finite_polynomial(f, number, s->ring) : poly_set_si(f, (slong)number, s->ring);
        found = try_candidate(s, f, ctx);
    }
    flint_free(s->struck);
    return found;
}

status rgcd(poly *f, const poly *a, const poly *b, rgcd_modulus *modulus, const context *ctx) {
    const ring *R = modulus->ring;
    const slong degree = poly_degree(&modulus->n, R);
    poly_gcd(f, a, &modulus->n, R);
    bool found = poly_degree(f, R) == 0;
    poly_zero(f, R);
    if (found) return STATUS_OK;
    sieve s = {.ring = R,
               .factors = &modulus->factors,
               .is_active = memory_array(degree, sizeof(bool)),
               .bad = poly_array(degree, R),
               .order = finite_small_order(R, degree)};
    /* In a large field one of any deg N + 1 constants will do (Lemma 3). In a small one the degree rises until some f
     * does, which happens below deg N (Lemma 2): the paper's conjecture bears on the time alone. */
    s.count = s.order ? s.order : (ulong)degree + 1;
    find_active(&s, a, b, ctx);
    for (ulong first = 1; !found && !context_cancelled(ctx) && (double)s.count < 8 * CONTEXT_WORD_LIMIT; s.degree++) {
        found = search_degree(&s, f, first, ctx);
        first = s.count;
        s.count *= s.order;
    }
    flint_free(s.is_active);
    poly_array_clear(s.bad, degree, R);
    return found || context_cancelled(ctx) ? context_status(ctx) : STATUS_TOO_LARGE;
}
