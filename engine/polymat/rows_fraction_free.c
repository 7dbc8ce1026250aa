/* The rows of the FFFG recursion as integral polynomials, over any exact ring. */
#include "engine/memory.h"
#include "engine/polymat/elimination.h"

typedef struct {
    const elimination_plan *plan;
    slong count;  /* of the rows of M; the saved rows follow them */
    polymat rows; /* [M, residual/z^power] */
    slong power;
    poly d;
    /* The step in progress. */
    slong pivot, saved;
    poly *residuals, *corrections; /* the paper's r and p */
} store;

static void *create(const polymat *input, const elimination_plan *plan) {
    const ring *R = input->ring;
    const slong m = input->rows, n = input->cols;
    store *s = memory_array(1, sizeof(store));
    *s = (store){.plan = plan, .count = m, .residuals = poly_array(m, R), .corrections = poly_array(m, R)};
    poly_init(&s->d, R);
    poly_set_si(&s->d, 1, R);
    polymat_zero(&s->rows, R, m + FLINT_MIN(m, n), m + n);
    for (slong i = 0; i < m; i++) {
        poly_set_si(polymat_entry(&s->rows, i, i), 1, R);
        for (slong j = 0; j < n; j++) {
            poly *entry = polymat_entry(&s->rows, i, m + j);
            if (plan->reduce)
                poly_reverse(entry, polymat_entry(input, i, j), plan->degree, R);
            else
                poly_set(entry, polymat_entry(input, i, j), R);
        }
    }
    return s;
}

static void destroy(void *data) {
    store *s = data;
    poly_array_clear(s->residuals, s->count, s->rows.ring);
    poly_array_clear(s->corrections, s->count, s->rows.ring);
    poly_clear(&s->d, s->rows.ring);
    polymat_clear(&s->rows);
    flint_free(s);
}

static void get_residual(poly *r, const store *s, slong i, slong step) {
    poly_get_coeff(r, polymat_entry(&s->rows, i, s->count + step % (s->rows.cols - s->count)), 0, s->rows.ring);
}

static bool has_residual(const void *data, slong i, slong step) {
    const store *s = data;
    poly r;
    poly_init(&r, s->rows.ring);
    get_residual(&r, s, i, step);
    const bool nonzero = !poly_is_zero(&r, s->rows.ring);
    poly_clear(&r, s->rows.ring);
    return nonzero;
}

static bool is_zero(const void *data, slong i, slong step UNUSED) {
    const store *s = data;
    for (slong j = s->count; j < s->rows.cols; j++)
        if (!poly_is_zero(polymat_entry(&s->rows, i, j), s->rows.ring)) return false;
    return true;
}

/* Formulas (8) and (9) in one column. The sum in (9) runs over the rows that (8) has already updated. */
static void update_column(void *data, slong j) {
    const store *s = data;
    const ring *R = s->rows.ring;
    const poly *old = polymat_entry(&s->rows, s->saved, j), *pivot = &s->residuals[s->pivot];
    poly *shifted = polymat_entry(&s->rows, s->pivot, j);
    poly_mul(shifted, old, pivot, R);
    poly_shift(shifted, shifted, 1, R);
    for (slong i = 0; i < s->count; i++) {
        if (i == s->pivot) continue;
        poly *entry = polymat_entry(&s->rows, i, j);
        poly_mul(entry, entry, pivot, R);
        poly_submul_term(entry, old, &s->residuals[i], 0, R);
        poly_divexact(entry, entry, &s->d, R);
        poly_submul_term(shifted, entry, &s->corrections[i], 0, R);
    }
    if (!s->plan->reduce && j >= s->count) poly_truncate(shifted, shifted, s->plan->order - s->power, R);
    poly_divexact(shifted, shifted, &s->d, R);
}

static void pivot(void *data, slong row, slong step, const slong *mu, slong slot, const context *ctx) {
    store *s = data;
    const ring *R = s->rows.ring;
    for (slong i = 0; i < s->count; i++) {
        get_residual(&s->residuals[i], s, i, step);
        if (mu[i] > 0) poly_get_coeff(&s->corrections[i], polymat_entry(&s->rows, row, i), mu[i] - 1, R);
    }
    s->pivot = row;
    s->saved = s->count + slot;
    polymat_swap_rows(&s->rows, row, s->saved);
    const double cost = (double)(s->count * (mu[row] + 1)) * (double)poly_height(&s->d, R);
    context_parallel(ctx, s->rows.cols, cost, update_column, s);
    poly_set(&s->d, &s->residuals[row], R);
}

static void next_power(void *data) {
    store *s = data;
    s->power++;
    for (slong i = 0; i < s->count; i++)
        for (slong j = s->count; j < s->rows.cols; j++)
            poly_shift(polymat_entry(&s->rows, i, j), polymat_entry(&s->rows, i, j), -1, s->rows.ring);
}

static void get_pivot(poly *d, const void *data) {
    const store *s = data;
    poly_set(d, &s->d, s->rows.ring);
}

static void get_row(polymat *result, slong i, const void *data, slong row, slong degree, slong step UNUSED,
                    bool negate) {
    const store *s = data;
    const ring *R = s->rows.ring;
    for (slong j = 0; j < result->cols; j++) {
        poly *entry = polymat_entry(result, i, j);
        poly_set(entry, polymat_entry(&s->rows, row, j), R);
        if (s->plan->reduce) poly_reverse(entry, entry, j < s->count ? degree : degree + s->plan->degree - s->power, R);
        if (negate) poly_neg(entry, entry, R);
    }
}

const row_store fraction_free_rows = {create, destroy, has_residual, is_zero, pivot, next_power, get_pivot, get_row};
