#include "engine/ring/fraction.h"

#include "engine/ring/convert.h"

void fraction_init(fraction *r, const ring *R) {
    poly_init(&r->num, R);
    poly_init(&r->den, R);
    poly_set_si(&r->den, 1, R);
}

void fraction_clear(fraction *r, const ring *R) {
    poly_clear(&r->num, R);
    poly_clear(&r->den, R);
}

void fraction_set_poly(fraction *r, const poly *a, const ring *R) {
    poly_set(&r->num, a, R);
    poly_set_si(&r->den, 1, R);
}

static void make_monic(fraction *r, const ring *R) {
    poly lead;
    poly_init(&lead, R);
    poly_lead(&lead, &r->den, R);
    if (!poly_is_one(&lead, R)) {
        poly_div_constant(&r->num, &r->num, &lead, R);
        poly_monic(&r->den, &r->den, R);
    }
    poly_clear(&lead, R);
}

bool fraction_canonicalise(fraction *r, const ring *R) {
    if (!poly_lead_is_nonzero(&r->den, R)) return false;
    if (poly_is_zero(&r->num, R)) poly_set_si(&r->den, 1, R);
    if (poly_degree(&r->den, R) > 0 && poly_degree(&r->num, R) > 0) {
        poly g;
        poly_init(&g, R);
        poly_gcd(&g, &r->num, &r->den, R);
        if (poly_degree(&g, R) > 0) {
            poly_divrem(&r->num, NULL, &r->num, &g, R);
            poly_divrem(&r->den, NULL, &r->den, &g, R);
        }
        poly_clear(&g, R);
    }
    make_monic(r, R);
    return true;
}

void fraction_add(fraction *r, const fraction *a, const fraction *b, const ring *R) {
    if (ring_is_exact(R) && poly_equal(&a->den, &b->den, R)) {
        poly_add(&r->num, &a->num, &b->num, R);
        poly_set(&r->den, &a->den, R);
    } else {
        poly cross;
        poly_init(&cross, R);
        poly_mul(&cross, &b->num, &a->den, R);
        poly_mul(&r->num, &a->num, &b->den, R);
        poly_add(&r->num, &r->num, &cross, R);
        poly_mul(&r->den, &a->den, &b->den, R);
        poly_clear(&cross, R);
    }
    fraction_canonicalise(r, R);
}

void fraction_mul(fraction *r, const fraction *a, const fraction *b, const ring *R) {
    poly_mul(&r->num, &a->num, &b->num, R);
    poly_mul(&r->den, &a->den, &b->den, R);
    fraction_canonicalise(r, R);
}

bool fraction_invert(fraction *r, const fraction *a, const ring *R) {
    if (!poly_lead_is_nonzero(&a->num, R)) return false;
    poly_set(&r->num, &a->num, R);
    poly_set(&r->den, &a->den, R);
    poly_swap(&r->num, &r->den);
    make_monic(r, R);
    return true;
}

void fraction_derivative(fraction *r, const fraction *a, const ring *R) {
    poly cross;
    poly_init(&cross, R);
    poly_derivative(&cross, &a->den, R);
    poly_mul(&cross, &cross, &a->num, R);
    poly_derivative(&r->num, &a->num, R);
    poly_mul(&r->num, &r->num, &a->den, R);
    poly_sub(&r->num, &r->num, &cross, R);
    poly_mul(&r->den, &a->den, &a->den, R);
    fraction_canonicalise(r, R);
    poly_clear(&cross, R);
}

/* den^degree * a(num/den), by Horner's rule. */
static void homogenise(poly *r, const poly *a, slong degree, const fraction *point, const ring *R, const context *ctx) {
    poly power, term;
    poly_init(&power, R);
    poly_init(&term, R);
    poly_set_si(&power, 1, R);
    poly_zero(r, R);
    for (slong k = degree; k >= 0 && !context_cancelled(ctx); k--) {
        poly_get_coeff(&term, a, k, R);
        poly_mul(&term, &term, &power, R);
        poly_mul(r, r, &point->num, R);
        poly_add(r, r, &term, R);
        poly_mul(&power, &power, &point->den, R);
    }
    poly_clear(&power, R);
    poly_clear(&term, R);
}

bool fraction_compose(fraction *r, const fraction *a, const fraction *point, const ring *R, const context *ctx) {
    const slong degree = FLINT_MAX(poly_degree(&a->num, R), poly_degree(&a->den, R));
    homogenise(&r->num, &a->num, degree, point, R, ctx);
    homogenise(&r->den, &a->den, degree, point, R, ctx);
    return !context_cancelled(ctx) && fraction_canonicalise(r, R);
}

void fraction_make_integral(fraction *r, const ring *R) {
    poly content;
    poly_init(&content, R);
    poly_content(&content, &r->den, R);
    poly_content(&content, &r->num, R);
    poly_div_constant(&r->num, &r->num, &content, R);
    poly_div_constant(&r->den, &r->den, &content, R);
    poly_clear(&content, R);
}

bool fraction_convert(fraction *r, const ring *to, const fraction *a, const ring *from) {
    if (ring_is_finite(from) || !ring_is_finite(to))
        return poly_convert(&r->num, to, &a->num, from) && poly_convert(&r->den, to, &a->den, from);
    fraction integral;
    fraction_init(&integral, from);
    poly_set(&integral.num, &a->num, from);
    poly_set(&integral.den, &a->den, from);
    fraction_make_integral(&integral, from);
    poly_convert(&r->num, to, &integral.num, from);
    poly_convert(&r->den, to, &integral.den, from);
    fraction_clear(&integral, from);
    return fraction_canonicalise(r, to);
}
