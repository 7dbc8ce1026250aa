/* The rows of the FFFG recursion modulo a word-size prime.
 *
 * Nothing grows modulo p, so rows are kept divided by d and eliminated with ratios; d is one scalar, applied at the
 * end. Each half of a row is one array, ordered by power of z and then by column. A step is thus 2(m - 1) updates y +=
 * c*x on long contiguous vectors, and in the residual the index of a coefficient is the step that clears it. */
#include "engine/memory.h"
#include "engine/polymat/elimination.h"

typedef struct {
    ulong *words;
    slong length, capacity;
} vector;

typedef struct {
    vector basis, residual; /* the residual is meaningful only from the current step on */
    /* For a saved row: the step at which it was the pivot, and d as it was then. */
    slong step;
    ulong d;
} packed_row;

typedef struct {
    const elimination_plan *plan;
    nmod_t mod;
    slong count, cols, total;
    packed_row *rows;
    ulong d;
} store;

static void extend(vector *v, slong length) {
    if (length <= v->length) return;
    v->words = memory_reserve(v->words, &v->capacity, length, sizeof(ulong));
    _nmod_vec_zero(v->words + v->length, length - v->length);
    v->length = length;
}

static void trim(vector *v, slong start) {
    while (v->length > start && v->words[v->length - 1] == 0) v->length--;
}

static ulong word_at(const vector *v, slong index) { return index < v->length ? v->words[index] : 0; }

/* y += c*x, from index `start` on. */
static void add_multiple(vector *y, const vector *x, ulong c, slong start, nmod_t mod) {
    if (c == 0 || x->length <= start) return;
    extend(y, x->length);
    _nmod_vec_scalar_addmul_nmod(y->words + start, x->words + start, x->length - start, c, mod);
    trim(y, start);
}

/* y = x moved up by `by` places, from index `start` on and below index `limit`. */
static void set_shifted(vector *y, const vector *x, slong by, slong start, slong limit) {
    y->length = FLINT_MIN(x->length + by, limit);
    y->words = memory_reserve(y->words, &y->capacity, x->length + by, sizeof(ulong));
    _nmod_vec_zero(y->words + start, by);
    _nmod_vec_set(y->words + start + by, x->words + start, x->length - start);
}

static void *create(const polymat *input, const elimination_plan *plan) {
    const slong m = input->rows, n = input->cols, total = m + FLINT_MIN(m, n);
    const slong length = plan->reduce ? plan->degree + 1 : FLINT_MIN(plan->degree + 1, plan->order);
    store *s = memory_array(1, sizeof(store));
    *s = (store){plan, input->ring->word, m, n, total, memory_array(total, sizeof(packed_row)), 1};
    for (slong i = 0; i < m; i++) {
        packed_row *row = &s->rows[i];
        extend(&row->basis, i + 1);
        row->basis.words[i] = 1;
        extend(&row->residual, length * n);
        for (slong k = 0; k < length; k++)
            for (slong j = 0; j < n; j++)
                row->residual.words[k * n + j] =
                    nmod_poly_get_coeff_ui(&polymat_entry(input, i, j)->word, plan->reduce ? plan->degree - k : k);
        trim(&row->residual, 0);
    }
    return s;
}

static void destroy(void *data) {
    store *s = data;
    for (slong i = 0; i < s->total; i++) {
        flint_free(s->rows[i].basis.words);
        flint_free(s->rows[i].residual.words);
    }
    flint_free(s->rows);
    flint_free(s);
}

static bool has_residual(const void *data, slong i, slong step) {
    const store *s = data;
    return word_at(&s->rows[i].residual, step) != 0;
}

static bool is_zero(const void *data, slong i, slong step) {
    const store *s = data;
    return s->rows[i].residual.length <= step;
}

static void pivot(void *data, slong row, slong step, const slong *mu, slong slot, const context *ctx UNUSED) {
    store *s = data;
    packed_row *shifted = &s->rows[row], *old = &s->rows[s->count + slot];
    const packed_row spare = *old;
    *old = *shifted;
    *shifted = spare;
    old->step = step;
    old->d = s->d;
    const ulong r = old->residual.words[step], ratio = nmod_neg(nmod_inv(r, s->mod), s->mod);
    s->d = nmod_mul(s->d, r, s->mod);
    set_shifted(&shifted->basis, &old->basis, s->count, 0, WORD_MAX);
    set_shifted(&shifted->residual, &old->residual, s->cols, step,
                s->plan->reduce ? WORD_MAX : s->plan->order * s->cols);
    for (slong i = 0; i < s->count; i++) {
        if (i == row) continue;
        packed_row *other = &s->rows[i];
        ulong c = nmod_mul(word_at(&other->residual, step), ratio, s->mod); /* formula (8) */
        add_multiple(&other->basis, &old->basis, c, 0, s->mod);
        add_multiple(&other->residual, &old->residual, c, step, s->mod);
        if (mu[i] == 0) continue;
        c = nmod_neg(word_at(&old->basis, (mu[i] - 1) * s->count + i), s->mod); /* formula (9) */
        add_multiple(&shifted->basis, &other->basis, c, 0, s->mod);
        add_multiple(&shifted->residual, &other->residual, c, step, s->mod);
    }
}

static void get_pivot(poly *d, const void *data) {
    const store *s = data;
    nmod_poly_set_coeff_ui(&d->word, 0, s->d);
}

/* Spreads v, from index `start` on and times `scale`, over `width` polynomials. A degree of -1 means no reversal. */
static void unpack(poly *entries, slong width, const vector *v, slong start, slong degree, ulong scale, nmod_t mod) {
    const slong length = degree < 0 ? (v->length + width - 1) / width : degree + 1 - start / width;
    for (slong j = 0; j < width && length > 0; j++) {
        nmod_poly_struct *entry = &entries[j].word;
        nmod_poly_fit_length(entry, length);
        for (slong k = 0; k < length; k++) {
            const slong index = (degree < 0 ? k : degree - k) * width + j;
            entry->coeffs[k] = index < start ? 0 : nmod_mul(word_at(v, index), scale, mod);
        }
        entry->length = length;
        _nmod_poly_normalise(entry);
    }
}

static void get_row(polymat *result, slong i, const void *data, slong row, slong degree, slong step, bool negate) {
    const store *s = data;
    const packed_row *source = &s->rows[row];
    const bool saved = row >= s->count, reduce = s->plan->reduce;
    const ulong d = saved ? source->d : s->d, scale = negate ? nmod_neg(d, s->mod) : d;
    unpack(polymat_entry(result, i, 0), s->count, &source->basis, 0, reduce ? degree : -1, scale, s->mod);
    if (reduce && s->cols > 0)
        unpack(polymat_entry(result, i, s->count), s->cols, &source->residual, saved ? source->step : step,
               degree + s->plan->degree, scale, s->mod);
}

const row_store word_rows = {create, destroy, has_residual, is_zero, pivot, NULL, get_pivot, get_row};
