/* Multiplicities from rounded coefficients, after Zeng, "Computing multiple roots of inexact polynomials". If p = g*q
 * and p' = g*t with g their gcd, the distinct zeros are those of q, and each multiplicity is a residue of t/q. The
 * zeros are then fitted to p with their multiplicities fixed. */
#include "engine/memory.h"
#include "engine/numeric/approx_gcd.h"

#include <math.h>

/* How many numbers of distinct zeros are tried, from the proved least up. */
#define MOST_ATTEMPTS 40

/* The unknowns are the distinct zeros, and then the leading coefficient. */
static void factored_model(acb_poly_t value, acb_poly_struct *polys, acb_srcptr x, const void *data, slong precision) {
    const zeros *pattern = data;
    acb_poly_t factor;
    acb_t c;
    acb_poly_init(factor);
    acb_init(c);
    for (slong without = polys ? 0 : pattern->count; without <= pattern->count; without++) {
        acb_poly_one(value);
        for (slong i = 0; i < pattern->count; i++) {
            acb_poly_product_roots(factor, x + i, 1, precision);
            acb_poly_pow_ui(factor, factor, (ulong)(pattern->items[i].multiplicity - (i == without)), precision);
            acb_poly_mul(value, value, factor, precision);
        }
        acb_one(c);
        if (without < pattern->count)
            acb_mul_si(c, x + pattern->count, -pattern->items[without].multiplicity, precision);
        if (polys) acb_poly_scalar_mul(polys + without, value, c, precision);
    }
    acb_poly_scalar_mul(value, value, x + pattern->count, precision);
    acb_poly_clear(factor);
    acb_clear(c);
}

/* Whether the residues round to multiplicities that add up to the degree. */
static bool read_multiplicities(zeros *z, const common_factor *c, slong degree, slong precision) {
    acb_t top, bottom, unused;
    acb_init(top);
    acb_init(bottom);
    acb_init(unused);
    bool valid = true;
    for (slong i = 0; i < z->count && valid; i++) {
        zero *item = &z->items[i];
        acb_get_mid(&item->ball, &item->ball);
        item->is_exact = false;
        acb_poly_evaluate(top, &c->cofactors[1], &item->ball, precision);
        acb_poly_evaluate2(unused, bottom, &c->cofactors[0], &item->ball, precision);
        acb_div(top, top, bottom, precision);
        const double residue = arf_get_d(arb_midref(acb_realref(top)), ARF_RND_NEAR);
        valid = item->multiplicity == 1 && residue >= 0.5 && residue <= (double)degree + 0.5;
        if (valid) item->multiplicity = lround(residue);
    }
    z->is_defined = false;
    acb_clear(top);
    acb_clear(bottom);
    acb_clear(unused);
    return valid && zeros_degree(z) == degree;
}

/* Moves the zeros to their best place, and returns whether that is proved within the tolerance. */
static bool fit_zeros(zeros *z, const gcd_problem *p, const arb_t tolerance, const context *ctx) {
    slong *conjugates = memory_array(z->count, sizeof(slong));
    const bool symmetric = p->is_real && zeros_find_conjugates(conjugates, z);
    fit f = {.model = factored_model, .data = z};
    design_init(&f.jacobian, z->count + 1, p->degrees[0] + 1, false, p->precision);
    for (slong i = 0; i <= z->count; i++) design_add(&f.jacobian, i, 0, 1);
    fit_init(&f);
    acb_poly_set(f.target, &p->unit[0]);
    for (slong i = 0; i < z->count; i++) acb_set(f.x + i, &z->items[i].ball);
    bool within = !fit_linear(&f, z->count, 1, ctx) && !fit_refine(&f, ctx);
    for (slong i = 0; i < z->count; i++) {
        if (symmetric && conjugates[i] < i) acb_conj(f.x + i, f.x + conjugates[i]);
        if (symmetric && conjugates[i] == i) arb_zero(acb_imagref(f.x + i));
        acb_set(&z->items[i].ball, f.x + i);
    }
    arb_t ratio;
    arb_init(ratio);
    acb_mul_arb(f.x + z->count, f.x + z->count, &p->norms[0], p->precision);
    factored_model(f.target, NULL, f.x, z, 2 * p->precision);
    within = within && is_within(ratio, &p->given[0], f.target, tolerance, 2 * p->precision);
    arb_clear(ratio);
    fit_clear(&f);
    flint_free(conjugates);
    return within;
}

static bool try_degree(zeros *z, const gcd_problem *p, slong degree, const arb_t tolerance, slong digits,
                       const context *ctx) {
    common_factor c;
    arb_t unreachable;
    ring balls;
    common_factor_init(&c);
    arb_init(unreachable);
    ring_init_ball(&balls, digits);
    const bool found = !gcd_fit(&c, p, degree, unreachable, ctx) && arb_is_finite(c.residual) &&
                       c.cofactors[0].length == p->degrees[0] - degree + 1 &&
                       !zeros_of(z, &(const poly){.ball = c.cofactors[0]}, &balls, digits, ctx) &&
                       read_multiplicities(z, &c, p->degrees[0], p->precision) && fit_zeros(z, p, tolerance, ctx);
    common_factor_clear(&c);
    arb_clear(unreachable);
    return found;
}

status approx_zeros(zeros *z, const zeros *own, const poly *p, const ring *R, const fmpq_t tolerance,
                    const context *ctx) {
    const slong n = poly_degree(p, R), digits = own->digits;
    const status outcome = zeros_refine(z, own, digits, ctx);
    if (outcome || n < 2 || fmpq_is_zero(tolerance)) return outcome;
    poly derivative;
    poly_init(&derivative, R);
    poly_derivative(&derivative, p, R);
    gcd_problem problem;
    gcd_problem_init(&problem, p, &derivative, R, tolerance, digits);
    problem.in_doubles = n > 150;
    arb_t allowed, both;
    arb_init(allowed);
    arb_init(both);
    arb_set_fmpq(allowed, tolerance, problem.precision);
    /* A change in p changes p' by at most n times as much. */
    arb_div(both, &problem.norms[0], &problem.norms[1], FLINT_BITS);
    arb_mul_si(both, both, n + 1, FLINT_BITS);
    arb_mul(both, both, allowed, FLINT_BITS);
    const slong bound = gcd_degree_bound(&problem, both, !problem.in_doubles, ctx),
                known = z->is_defined ? n - z->count : 0;
    zeros found = {0};
    for (slong degree = bound; degree > FLINT_MAX(known, bound - MOST_ATTEMPTS) && !context_cancelled(ctx); degree--) {
        if (!try_degree(&found, &problem, degree, allowed, digits, ctx)) continue;
        zeros_finish(&found);
        zeros_refine(z, &found, digits, ctx);
        break;
    }
    zeros_clear(&found);
    arb_clear(allowed);
    arb_clear(both);
    gcd_problem_clear(&problem);
    poly_clear(&derivative, R);
    return context_status(ctx);
}
