#include "engine/polymat/elimination.h"

#include "engine/memory.h"

typedef struct {
    slong degree;
    bool negated;
} saved_row;

typedef struct {
    const row_store *operations;
    void *store;
    const elimination_plan *plan;
    const ring *ring;
    slong rows, cols, step;
    slong *mu;
    bool negated;
    slong pivots, nonzero_rows; /* in the current power of z, and at its start */
    saved_row *saved;
} recursion;

void elimination_degrees(slong *mu, slong rows, const slong *pivots, slong steps) {
    for (slong i = 0; i < rows; i++) mu[i] = 0;
    for (slong step = 0; step < steps; step++)
        if (pivots[step] != NO_PIVOT) mu[pivots[step]]++;
}

/* Formula (10): among the rows with something to clear, the first of least degree. */
static slong choose_pivot(const recursion *r) {
    const elimination_plan *plan = r->plan;
    if (plan->orders && r->step / r->cols >= plan->orders[r->step % r->cols]) return NO_PIVOT;
    slong best = NO_PIVOT, least = WORD_MAX;
    for (slong i = 0; i < r->rows; i++) {
        const slong degree = r->mu[i] + (plan->shift ? plan->shift[i] : 0);
        if (degree < least && r->operations->has_residual(r->store, i, r->step)) {
            best = i;
            least = degree;
        }
    }
    return best;
}

static slong count_nonzero_rows(const recursion *r) {
    slong nonzero = 0;
    for (slong i = 0; i < r->rows; i++) nonzero += !r->operations->is_zero(r->store, i, r->step);
    return nonzero;
}

/* The pivot rows of a power are a basis only if no row vanished during it: one of them could be the row that did. */
static bool is_finished(const recursion *r) {
    if (r->step >= r->plan->order * r->cols) return true;
    if (!r->plan->stop_early) return false;
    return r->pivots == (r->plan->echelon ? r->nonzero_rows : count_nonzero_rows(r));
}

static void trace_step(const recursion *r, slong pivot, const context *ctx) {
    text line = {0};
    text_printf(&line, "  step %ld, column %ld: ", r->step + 1, r->step % r->cols + 1);
    if (pivot == NO_PIVOT) {
        context_trace(ctx, NULL, "%snothing to clear", text_string(&line));
    } else {
        poly d;
        poly_init(&d, r->ring);
        r->operations->get_pivot(&d, r->store);
        text_printf(&line, "pivot row %ld, mu = ", pivot + 1);
        text_append_list(&line, r->mu, r->rows, 0);
        polymat_trace_poly(ctx, &d, r->ring, "%s, pivot ", text_string(&line));
        poly_clear(&d, r->ring);
    }
    text_clear(&line);
}

static slong take_step(recursion *r, const context *ctx) {
    if (r->step > 0 && r->step % r->cols == 0) {
        r->pivots = 0;
        r->nonzero_rows = count_nonzero_rows(r);
        if (r->operations->next_power) r->operations->next_power(r->store);
    }
    const slong pivot = choose_pivot(r);
    if (pivot != NO_PIVOT) {
        const slong slot = r->plan->echelon ? r->pivots : 0;
        r->saved[slot] = (saved_row){r->mu[pivot], r->negated};
        r->operations->pivot(r->store, pivot, r->step, r->mu, slot, ctx);
        for (slong i = pivot + 1; i < r->rows; i++) r->negated ^= r->mu[i] % 2 != 0; /* formula (12) */
        r->mu[pivot]++;
        r->pivots++;
    }
    if (ctx->trace) trace_step(r, pivot, ctx);
    r->step++;
    return pivot;
}

static void collect(polymat *result, slong *is_zero, const recursion *r) {
    polymat_zero(result, r->ring, r->rows, r->plan->reduce ? r->rows + r->cols : r->rows);
    slong slot = 0;
    for (slong i = 0; i < r->rows; i++) {
        is_zero[i] = r->plan->reduce && r->operations->is_zero(r->store, i, r->step);
        if (r->plan->echelon && !is_zero[i]) {
            const saved_row saved = r->saved[slot];
            r->operations->get_row(result, i, r->store, r->rows + slot++, saved.degree, r->step, saved.negated);
        } else {
            r->operations->get_row(result, i, r->store, i, r->mu[i], r->step, r->negated);
        }
    }
}

status eliminate(polymat *result, elimination_path *path, const polymat *input, const elimination_plan *plan,
                 const context *ctx) {
    recursion r = {.operations = input->ring->kind == RING_WORD ? &word_rows : &fraction_free_rows,
                   .plan = plan,
                   .ring = input->ring,
                   .rows = input->rows,
                   .cols = input->cols,
                   .mu = memory_array(input->rows, sizeof(slong)),
                   .saved = memory_array(input->cols, sizeof(saved_row))};
    r.store = r.operations->create(input, plan);
    r.nonzero_rows = count_nonzero_rows(&r);
    slong capacity = 0;
    while (!is_finished(&r) && !context_cancelled(ctx)) {
        const slong step = r.step;
        path->entries = memory_reserve(path->entries, &capacity, step + 1, sizeof(slong));
        path->entries[step] = take_step(&r, ctx);
    }
    path->length = r.step + r.rows;
    path->entries = memory_reserve(path->entries, &capacity, path->length, sizeof(slong));
    const status outcome = context_status(ctx);
    if (!outcome) collect(result, path->entries + r.step, &r);
    r.operations->destroy(r.store);
    flint_free(r.mu);
    flint_free(r.saved);
    return outcome;
}
