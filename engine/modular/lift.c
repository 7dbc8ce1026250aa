#include "engine/modular/lift.h"

#include "engine/memory.h"
#include "engine/modular/reconstruct.h"
#include "engine/ring/convert.h"

typedef struct {
    const lift_problem *problem;
    const polymat *input;
    site_list points;
    mag_ptr norms;      /* of the input's rows */
    slong *degrees;     /* of the input's rows, in the parameter */
    fmpz_t column_norm; /* the largest sum of the absolute values in a column */
    slong degree;       /* the largest in the parameter */
    /* Of the group so far. Reconstructing after every prime would be quadratic, so only one probe is watched. */
    fmpz_t modulus, bound, probe;
    fmpz_t unchanged; /* the product of the latest primes that left the probe as it was */
    slong unchanged_count;
    slong next_attempt;
    polymat result; /* over Q, in blocks by powers of the generator */
    modular_image lucky;
} lifting;

/* The same for the points modulo one prime. The probe is kept in Newton's form. */
typedef struct {
    const lifting *outer;
    modular_image *image;
    slong bound, unchanged, capacity;
    ulong *newton;
} interpolating;

bool modular_lift_supports(const ring *R) { return R->operations->image && ring_generator_count(R) <= 1; }

void modular_row_norms(mag_ptr norms, const polymat *a, bool by_coefficients) {
    poly part;
    fmpz_t norm, sum;
    poly_init(&part, a->ring);
    fmpz_init(norm);
    fmpz_init(sum);
    for (slong i = 0; i < a->rows; i++) {
        fmpz_zero(sum);
        for (slong j = 0; j < a->cols; j++) {
            const poly *entry = polymat_entry(a, i, j);
            for (slong k = by_coefficients ? poly_degree(entry, a->ring) : 0; k >= 0; k--) {
                if (by_coefficients) poly_get_coeff(&part, entry, k, a->ring);
                poly_norm(norm, by_coefficients ? &part : entry, a->ring);
                fmpz_addmul(sum, norm, norm);
            }
        }
        if (fmpz_is_zero(sum)) fmpz_one(sum);
        mag_set_fmpz(norms + i, sum);
        mag_sqrt(norms + i, norms + i);
    }
    poly_clear(&part, a->ring);
    fmpz_clear(norm);
    fmpz_clear(sum);
}

static void measure_input(lifting *l) {
    const polymat *a = l->input;
    fmpz_t sum, norm;
    fmpz_init(sum);
    fmpz_init(norm);
    modular_row_norms(l->norms, a, l->problem->by_coefficients);
    for (slong j = 0; j < a->cols; j++) {
        fmpz_zero(sum);
        for (slong i = 0; i < a->rows; i++) {
            poly_norm(norm, polymat_entry(a, i, j), a->ring);
            fmpz_add(sum, sum, norm);
            const slong degree =
                a->ring->kind == RING_PARAMETRIC ? poly_parameter_degree(polymat_entry(a, i, j), 0, a->ring) : 0;
            l->degrees[i] = FLINT_MAX(l->degrees[i], degree);
            l->degree = FLINT_MAX(l->degree, degree);
        }
        if (fmpz_cmp(sum, l->column_norm) > 0) fmpz_set(l->column_norm, sum);
    }
    fmpz_clear(sum);
    fmpz_clear(norm);
}

/* Bounds the minors that an image's signature calls for. Returns their degree; `size` may be NULL. */
static slong bound_minors(fmpz_t size, const lifting *l, const modular_image *image) {
    slong *counts = memory_array(l->input->rows, sizeof(slong)), degree = 0;
    if (l->problem->count_rows) l->problem->count_rows(l->problem->judge.data, image, counts);
    mag_t product, power;
    mag_init(product);
    mag_init(power);
    mag_set_ui(product, 2);
    for (slong i = 0; i < l->input->rows; i++) {
        const slong count = l->problem->count_rows ? counts[i] : 1;
        mag_pow_ui(power, l->norms + i, (ulong)count);
        mag_mul(product, product, power);
        degree += count * l->degrees[i];
    }
    if (size) mag_get_fmpz(size, product);
    mag_clear(product);
    mag_clear(power);
    flint_free(counts);
    return degree;
}

static void copy_signature(modular_image *to, const modular_image *from) {
    flint_free(to->signature);
    to->signature = memory_copy(from->signature, from->signature_length, sizeof(slong));
    to->signature_length = from->signature_length;
}

static void solve_at(const lifting *l, modular_image *image, ulong point, const context *ctx) {
    polymat reduced = {0};
    polymat_image(&reduced, &image->field, l->input, &point);
    l->problem->solve(l->problem->judge.data, image, &reduced, ctx);
    polymat_clear(&reduced);
}

static void compute_point(void *state, modular_image *image, const context *ctx) {
    const interpolating *inner = state;
    context_trace(ctx, NULL, "  Pivots at point %ld:", image->site);
    solve_at(inner->outer, image, modular_point(image), ctx);
}

/* Adds the newest point to the probe, and counts how many points in a row have not changed it. */
static void watch_point(interpolating *inner, const modular_group *group) {
    const nmod_t mod = inner->image->field.word;
    const slong last = group->count - 1;
    const ulong point = modular_point(group->images[last]);
    ulong predicted = 0, product = 1;
    for (slong i = 0; i < last; i++) {
        predicted = nmod_add(predicted, nmod_mul(inner->newton[i], product, mod), mod);
        product = nmod_mul(product, nmod_sub(point, modular_point(group->images[i]), mod), mod);
    }
    inner->newton = memory_reserve(inner->newton, &inner->capacity, group->count, sizeof(ulong));
    inner->newton[last] = nmod_div(nmod_sub(group->images[last]->probe, predicted, mod), product, mod);
    inner->unchanged = last > 0 && inner->newton[last] == 0 ? inner->unchanged + 1 : 0;
}

static modular_verdict conclude_points(void *state, const modular_group *group, const context *ctx) {
    interpolating *inner = state;
    const lifting *l = inner->outer;
    const bool gaussian = l->input->ring->kind == RING_GAUSSIAN;
    const bool by_relation = l->problem->by_relation && !gaussian;
    if (group->count == 1) inner->bound = gaussian ? 1 : bound_minors(NULL, l, group->images[0]);
    if (by_relation) watch_point(inner, group);
    if ((l->problem->by_bound || gaussian) && group->count <= inner->bound) return VERDICT_MORE;
    if (by_relation && inner->unchanged < l->degree) return VERDICT_MORE;
    const slong degree = reconstruct_polynomials(&inner->image->values, &inner->image->field, group, ctx) - 1;
    if (by_relation && degree + l->degree >= group->count) return VERDICT_MORE;
    if (by_relation)
        context_trace(ctx, NULL,
                      "  Theorem 6.1: the result has degree %ld in %s and the input %ld, so %ld point%s prove it",
                      degree, l->input->ring->parametric.names[0], l->degree, group->count, plural(group->count));
    copy_signature(inner->image, group->images[0]);
    return VERDICT_PROVED;
}

static void compute_prime(void *state, modular_image *image, const context *ctx) {
    const lifting *l = state;
    const ring *R = l->input->ring;
    const ulong p = image->field.word.n;
    if (R->kind == RING_RATIONAL) {
        context_trace(ctx, NULL, "Pivots modulo %lu:", p);
        solve_at(l, image, 0, ctx);
        return;
    }
    interpolating inner = {.outer = l, .image = image};
    modular_search search = {.modulus = p,
                             .given = l->points,
                             .first_point = 1,
                             .judge = l->problem->judge,
                             .state = &inner,
                             .compute = compute_point,
                             .conclude = conclude_points};
    slong roots[2];
    if (R->kind == RING_GAUSSIAN) {
        roots[0] = p % 4 == 1 ? (slong)n_sqrtmod(p - 1, p) : 0;
        roots[1] = -roots[0];
        search.given = (site_list){roots, p % 4 == 1 ? 2 : 0};
        search.given_only = true;
    }
    context_trace(ctx, NULL, "Points for %s modulo %lu:", R->kind == RING_GAUSSIAN ? "i" : R->parametric.names[0], p);
    if (!modular_run(&search, ctx)) image->rejection = "it has too few lucky points";
    flint_free(inner.newton);
}

static void watch_prime(lifting *l, const modular_group *group) {
    const modular_image *image = group->images[group->count - 1];
    const ulong p = image->field.word.n, probe = image->probe;
    if (group->count == 1) {
        bound_minors(l->bound, l, image);
        fmpz_one(l->modulus);
        fmpz_zero(l->probe);
        l->next_attempt = 0;
    }
    const ulong change = nmod_sub(probe, fmpz_fdiv_ui(l->probe, p), image->field.word);
    if (change == 0 && group->count > 1) {
        fmpz_mul_ui(l->unchanged, l->unchanged, p);
        l->unchanged_count++;
    } else {
        fmpz_addmul_ui(l->probe, l->modulus, nmod_div(change, fmpz_fdiv_ui(l->modulus, p), image->field.word));
        fmpz_one(l->unchanged);
        l->unchanged_count = 0;
    }
    fmpz_mul_ui(l->modulus, l->modulus, p);
    fmpz_smod(l->probe, l->probe, l->modulus);
}

/* Whether no integer in U*input - T can reach the modulus. */
static bool cannot_wrap(const lifting *l) {
    fmpz_t largest, height;
    fmpz_init(largest);
    fmpz_init(height);
    for (slong e = 0; e < polymat_count(&l->result); e++) {
        const fmpq_poly_struct *entry = &l->result.entries[e].rational;
        _fmpz_vec_height(height, entry->coeffs, entry->length);
        if (fmpz_cmp(height, largest) > 0) fmpz_swap(largest, height);
    }
    fmpz_addmul(largest, largest, l->column_norm);
    const bool safe = fmpz_cmp(largest, l->modulus) < 0;
    fmpz_clear(largest);
    fmpz_clear(height);
    return safe;
}

static void trace_proof(const lifting *l, slong primes, const context *ctx) {
    context_trace(ctx, NULL,
                  "Theorem 6.1: the last %ld of %ld lucky primes changed nothing, and their product passes "
                  "the input's column norm. That proves the result, without a product to check it.",
                  l->unchanged_count, primes);
    if (l->problem->by_bound)
        context_trace(ctx, NULL,
                      "The primes also pass Hadamard's bound on d (%lu bits), which proves its scale and sign.",
                      fmpz_bits(l->bound));
}

static modular_verdict conclude_primes(void *state, const modular_group *group, const context *ctx) {
    lifting *l = state;
    const lift_problem *problem = l->problem;
    watch_prime(l, group);
    /* Chosen points can stop an interpolation at a multiple of the result that differs from prime to prime. */
    if (l->points.count > 0 && fmpz_bits(l->modulus) > 4 * (fmpz_bits(l->bound) + fmpz_bits(l->column_norm)) + 1000) {
        l->points.count = 0;
        return VERDICT_START_AFRESH;
    }
    if (problem->by_bound && fmpz_cmp(l->modulus, l->bound) <= 0) return VERDICT_MORE;
    if (problem->by_relation && (fmpz_cmp(l->unchanged, l->column_norm) < 0 || group->count < l->next_attempt))
        return VERDICT_MORE;
    reconstruct_integers(&l->result, group, ctx);
    l->next_attempt = group->count + 1 + group->count / 8;
    if (problem->by_relation && !cannot_wrap(l)) return VERDICT_MORE;
    if (problem->by_relation) trace_proof(l, group->count, ctx);
    copy_signature(&l->lucky, group->images[0]);
    return VERDICT_PROVED;
}

/* The sum over k of block k times the k-th power of the ring's generator. */
static void join_blocks(polymat *r, const ring *R, polymat *blocks, slong rows) {
    if (R->kind == RING_RATIONAL) {
        polymat_move(r, blocks);
        return;
    }
    polymat_zero(r, R, rows, blocks->cols);
    const slong size = polymat_count(r);
    for (slong e = 0; e < size; e++)
        poly_set_generator_coeffs(&r->entries[e], &blocks->entries[e], polymat_count(blocks) / size, size, R);
}

status modular_lift(polymat *result, slong **signature, slong *signature_length, const polymat *input,
                    const lift_problem *problem, const route *how, const context *ctx) {
    lifting l = {.problem = problem,
                 .input = input,
                 .norms = _mag_vec_init(input->rows + 1),
                 .degrees = memory_array(input->rows, sizeof(slong))};
    if (input->ring->kind == RING_PARAMETRIC) l.points = how->points;
    measure_input(&l);
    const modular_search search = {.given = how->primes,

                                   .judge = problem->judge,
                                   .state = &l,
                                   .compute = compute_prime,
                                   .conclude = conclude_primes};
    const bool proved = modular_run(&search, ctx);
    if (proved) join_blocks(result, input->ring, &l.result, input->rows);
    *signature = l.lucky.signature;
    *signature_length = l.lucky.signature_length;
    polymat_clear(&l.result);
    _mag_vec_clear(l.norms, input->rows + 1);
    flint_free(l.degrees);
    fmpz_clear(l.column_norm);
    fmpz_clear(l.modulus);
    fmpz_clear(l.bound);
    fmpz_clear(l.probe);
    fmpz_clear(l.unchanged);
    return proved ? STATUS_OK : STATUS_CANCELLED;
}
