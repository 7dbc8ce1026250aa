/* The generalised problem: Lemma 12 and Theorem 5. */
#include "engine/smith/rgcd.h"

void combine_rows(polymat *a, slong i, slong j, slong column, const poly *n) {
    const ring *R = a->ring;
    if (poly_is_zero(polymat_entry(a, j, column), R)) return;
    enum { G, S, T, U, V, SUM, TERM, COUNT };
    poly *p = poly_array(COUNT, R);
    poly_xgcd(&p[G], &p[S], &p[T], polymat_entry(a, i, column), polymat_entry(a, j, column), R);
    poly_divrem(&p[U], NULL, polymat_entry(a, j, column), &p[G], R);
    poly_divrem(&p[V], NULL, polymat_entry(a, i, column), &p[G], R);
    for (slong k = 0; k < a->cols; k++) {
        poly *top = polymat_entry(a, i, k), *bottom = polymat_entry(a, j, k);
        if (poly_is_zero(top, R) && poly_is_zero(bottom, R)) continue;
        poly_mul(&p[SUM], &p[S], top, R);
        poly_mul(&p[TERM], &p[T], bottom, R);
        poly_add(&p[SUM], &p[SUM], &p[TERM], R);
        poly_mul(&p[TERM], &p[U], top, R);
        poly_mul(bottom, &p[V], bottom, R);
        poly_sub(bottom, bottom, &p[TERM], R);
        poly_divrem(NULL, top, &p[SUM], n, R);
        poly_divrem(NULL, bottom, bottom, n, R);
    }
    poly_array_clear(p, COUNT, R);
}

/* Replaces g by its gcd with a column. */
static void fold_column(poly *g, const polymat *a, slong column) {
    for (slong i = 0; i < a->rows && poly_degree(g, a->ring) > 0; i++)
        poly_gcd(g, g, polymat_entry(a, i, column), a->ring);
}

/* Lemma 12. Row operations on the two columns leave one row (a, b) with b not zero, and f is chosen for that row. */
static status combine_pair(poly *f, polymat *pair, const poly *n, rgcd_modulus *modulus, const context *ctx) {
    const ring *R = pair->ring;
    for (slong i = 1; i < pair->rows && !context_cancelled(ctx); i++) combine_rows(pair, 0, i, 1, n);
    if (context_cancelled(ctx)) return STATUS_CANCELLED;
    poly *a = polymat_entry(pair, 0, 0), *b = polymat_entry(pair, 0, 1);
    poly_gcd(f, a, b, R);
    poly_divrem(a, NULL, a, f, R);
    poly_divrem(b, NULL, b, f, R);
    return rgcd(f, a, b, modulus, ctx);
}

/* Invariant: g is the gcd of n with the combination so far, and also with the columns before j. A column that would not
 * lower it gets the multiplier 0, which covers Lemma 12's case a = b = 0. */
status gcd_combination(polymat *c, const polymat *a, const poly *n, rgcd_modulus *modulus, const context *ctx) {
    const ring *R = a->ring;
    polymat combination = {0}, pair = {0};
    poly g;
    poly_init(&g, R);
    poly_set(&g, n, R);
    fold_column(&g, a, 0);
    polymat_zero(c, R, a->cols, 1);
    poly_set_si(c->entries, 1, R);
    polymat_block(&combination, a, 0, 0, a->rows, 1);
    status outcome = STATUS_OK;
    for (slong j = 1; j < a->cols && !outcome; j++) {
        const slong degree = poly_degree(&g, R);
        fold_column(&g, a, j);
        if (poly_degree(&g, R) == degree) continue;
        polymat_block(&pair, a, 0, j, a->rows, 1);
        polymat_augment(&pair, &combination, &pair);
        for (slong e = 0; e < polymat_count(&pair); e++) poly_divrem(NULL, &pair.entries[e], &pair.entries[e], n, R);
        outcome = combine_pair(&c->entries[j], &pair, n, modulus, ctx);
        for (slong i = 0; i < a->rows; i++) {
            poly_mul(pair.entries, &c->entries[j], polymat_entry(a, i, j), R);
            poly_add(&combination.entries[i], &combination.entries[i], pair.entries, R);
        }
    }
    poly_clear(&g, R);
    polymat_clear(&combination);
    polymat_clear(&pair);
    return outcome;
}
