#include "engine/polymat/fffg.h"

#include "engine/memory.h"
#include "engine/modular/luck.h"

/* Over Q, fraction-free elimination wins while this estimate of its cost stays below the cutoff. */
#define FRACTION_FREE_CUTOFF 4e4

static bool prefers_images(const polymat *a, const elimination_plan *plan, const route *how) {
    if (!modular_lift_supports(a->ring) || how->method == METHOD_FRACTION_FREE) return false;
    if (how->method == METHOD_MODULAR || how->primes.count > 0 || how->points.count > 0) return true;
    const double powers = (double)(plan->stop_early ? plan->degree + 1 : plan->order);
    const double steps = powers * (double)FLINT_MIN(a->rows, a->cols);
    return steps * steps * (double)(a->rows * a->rows) * (a->ring->kind == RING_RATIONAL ? 10 : 40) >
           FRACTION_FREE_CUTOFF;
}

static bool is_too_large(const polymat *a, const elimination_plan *plan) {
    const double m = (double)a->rows, n = (double)a->cols;
    const double length = (double)(plan->stop_early ? plan->degree : FLINT_MAX(plan->degree, plan->order));
    return m * (m + n) * (double)sizeof(poly) / 2 + (m + 1) * n * length > CONTEXT_WORD_LIMIT;
}

/* `normalised` asks for the very result of the fraction-free recursion, and not only a multiple of it. */
static status run(polymat *result, elimination_path *path, const polymat *a, const elimination_plan *plan,
                  bool normalised, const route *how, const context *ctx) {
    if (is_too_large(a, plan)) return STATUS_TOO_LARGE;
    const bool modular = prefers_images(a, plan, how);
    context_trace(ctx, NULL, "FFFG on a %ld x %ld matrix of degree %ld, %s", a->rows, a->cols, plan->degree,
                  modular                          ? "by modular images"
                  : ring_is_finite(a->ring)        ? "in its own field"
                  : modular_lift_supports(a->ring) ? "fraction-free (method = \"modular\" would use primes)"
                                                   : "fraction-free");
    return modular ? eliminate_modular(result, path, a, plan, normalised, how, ctx)
                   : eliminate(result, path, a, plan, ctx);
}

static elimination_plan reduction_plan(const polymat *a) {
    const slong degree = polymat_degree(a);
    return (elimination_plan){
        .reduce = true, .degree = FLINT_MAX(degree, 0), .order = WORD_MAX / (a->cols + 1), .stop_early = true};
}

void fffg_result_clear(fffg_result *r) {
    polymat_clear(&r->t);
    polymat_clear(&r->u);
    polymat_clear(&r->d);
    flint_free(r->mu);
    flint_free(r->J);
    *r = (fffg_result){0};
}

/* Reads the result for a/content. Minors of order |mu| scale by content^|mu|, and the entries of t by one more. */
static void read_result(fffg_result *r, const polymat *ut, const elimination_path *path, const poly *content) {
    const ring *R = ut->ring;
    const slong m = ut->rows, steps = path->length - m;
    r->mu = memory_array(m, sizeof(slong));
    r->J = memory_array(steps, sizeof(slong));
    elimination_degrees(r->mu, m, path->entries, steps);
    for (slong step = 0; step < steps; step++)
        if (path->entries[step] != NO_PIVOT) r->J[r->J_count++] = step;
    polymat_block(&r->u, ut, 0, 0, m, m);
    polymat_block(&r->t, ut, 0, m, m, ut->cols - m);
    polymat_zero(&r->d, R, 1, 1);
    poly *d = r->d.entries;
    poly_pow(d, content, (ulong)r->J_count, R);
    polymat_scale(&r->u, d);
    polymat_scale(&r->t, d);
    polymat_scale(&r->t, content);
    if (m > 0) poly_get_coeff(d, r->u.entries, 0, R);
}

status polymat_fffg(fffg_result *r, const polymat *a, bool to_order, const route *how, const context *ctx) {
    elimination_plan plan = reduction_plan(a);
    if (to_order) {
        plan.order = a->rows * plan.degree + 1;
        plan.stop_early = false;
    }
    polymat primitive = {0}, ut = {0};
    elimination_path path = {0};
    poly content;
    poly_init(&content, a->ring);
    polymat_set(&primitive, a);
    polymat_make_primitive(&primitive, &content);
    if (!poly_is_one(&content, a->ring)) polymat_trace_poly(ctx, &content, a->ring, "The matrix is first divided by ");
    const status outcome = run(&ut, &path, &primitive, &plan, true, how, ctx);
    if (!outcome) read_result(r, &ut, &path, &content);
    poly_clear(&content, a->ring);
    polymat_clear(&primitive);
    polymat_clear(&ut);
    flint_free(path.entries);
    return outcome;
}

status polymat_fffg_reduce(polymat *tu, const polymat *a, bool echelon, const route *how, const context *ctx) {
    const ring *R = a->ring;
    const slong m = a->rows, n = a->cols;
    elimination_plan plan = reduction_plan(a);
    plan.echelon = echelon;
    polymat primitive = {0}, ut = {0};
    elimination_path path = {0};
    poly *contents = poly_array(m, R);
    polymat_set(&primitive, a);
    polymat_make_rows_primitive(&primitive, contents);
    const status outcome = run(&ut, &path, &primitive, &plan, false, how, ctx);
    if (!outcome) {
        polymat_zero(tu, R, m, n + m);
        for (slong j = 0; j < m + n; j++) {
            const bool scaled = j < m && !poly_is_one(&contents[j], R);
            for (slong i = 0; i < m; i++) {
                poly *entry = polymat_entry(&ut, i, j);
                if (scaled) poly_div_constant(entry, entry, &contents[j], R);
                poly_swap(polymat_entry(tu, i, j < m ? n + j : j - m), entry);
            }
        }
        polymat_sink_zero_rows(tu, n);
    }
    poly_array_clear(contents, m, R);
    polymat_clear(&primitive);
    polymat_clear(&ut);
    flint_free(path.entries);
    return outcome;
}

/* The recursion gives rightmost pivots, so for leftmost ones the rows of f are taken in the opposite order. */
status polymat_order_basis(polymat *r, const polymat *f, const slong *orders, const term_order *order, const route *how,
                           const context *ctx) {
    const ring *R = f->ring;
    slong *shift = memory_array(f->rows, sizeof(slong));
    for (slong i = 0; order->shift && i < f->rows; i++) shift[i] = order->shift[order->leftmost ? f->rows - 1 - i : i];
    elimination_plan plan = {.orders = orders, .shift = shift};
    polymat primitive = {0};
    polymat_transpose(&primitive, f);
    if (order->leftmost) polymat_reverse_columns(&primitive);
    for (slong j = 0; j < f->cols; j++) {
        plan.order = FLINT_MAX(plan.order, orders[j]);
        for (slong i = 0; i < f->rows; i++)
            poly_truncate(polymat_entry(&primitive, j, i), polymat_entry(&primitive, j, i), orders[j], R);
    }
    polymat_make_rows_primitive(&primitive, NULL);
    polymat_transpose(&primitive, &primitive);
    plan.degree = reduction_plan(&primitive).degree;
    elimination_path path = {0};
    const status outcome = run(r, &path, &primitive, &plan, false, how, ctx);
    if (!outcome && f->rows > 0) {
        poly d;
        poly_init(&d, R);
        poly_lead(&d, r->entries, R);
        poly_invert(&d, &d, R);
        polymat_scale(r, &d);
        poly_clear(&d, R);
    }
    if (!outcome && order->leftmost) {
        polymat_reverse_columns(r);
        polymat_reverse_rows(r);
    }
    polymat_clear(&primitive);
    flint_free(shift);
    flint_free(path.entries);
    return outcome;
}
