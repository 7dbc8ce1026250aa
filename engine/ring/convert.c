#include "engine/ring/convert.h"

#include "engine/memory.h"

/* The variable that the named parameter is in R, or -1. */
static slong find_parameter(const ring *R, const char *name) {
    for (slong j = 0; j < R->parametric.count; j++)
        if (strcmp(R->parametric.names[j], name) == 0) return j + 1;
    return -1;
}

bool ring_maps_to(const ring *from, const ring *to) {
    if (from == to || from->kind == RING_RATIONAL) return true;
    switch (from->kind) {
    case RING_GAUSSIAN:
    case RING_BALL: return to->kind == RING_BALL;
    case RING_WORD:
    case RING_LARGE: return fmpz_equal(&from->characteristic, &to->characteristic);
    case RING_PARAMETRIC:
        for (slong j = 0; j < from->parametric.count; j++)
            if (to->kind != RING_PARAMETRIC || find_parameter(to, from->parametric.names[j]) < 0) return false;
        return true;
    default: return false;
    }
}

static void rename_parameters(poly *r, const ring *to, const poly *a, const ring *from) {
    slong *variables = memory_array(from->parametric.count + 1, sizeof(slong));
    for (slong j = 0; j < from->parametric.count; j++) variables[j + 1] = find_parameter(to, from->parametric.names[j]);
    const fmpz_mpoly_ctx_struct *source = &from->parametric.context, *target = &to->parametric.context;
    /* Names are sorted in both rings, so the order of terms and the canonical sign are kept. */
    fmpz_mpoly_compose_fmpz_mpoly_gen(&r->parametric.num, &a->parametric.num, variables, source, target);
    fmpz_mpoly_compose_fmpz_mpoly_gen(&r->parametric.den, &a->parametric.den, variables, source, target);
    flint_free(variables);
}

void poly_lift(poly *r, const poly *a, const ring *from) {
    fmpz_poly_t integers;
    fmpz_poly_init(integers);
    if (from->kind == RING_WORD)
        fmpz_poly_set_nmod_poly_unsigned(integers, &a->word);
    else
        fmpz_mod_poly_get_fmpz_poly(integers, &a->large, &from->large);
    fmpq_poly_set_fmpz_poly(&r->rational, integers);
    fmpz_poly_clear(integers);
}

bool poly_convert(poly *r, const ring *to, const poly *a, const ring *from) {
    if (from->kind == RING_RATIONAL) return to->operations->set_rational(r, &a->rational, to);
    if (from == to || from->kind == RING_BALL) {
        poly_set(r, a, to);
    } else if (to->kind == RING_RATIONAL) {
        return from->operations->get_rational(&r->rational, a, from);
    } else if (from->kind == RING_GAUSSIAN) {
        acb_poly_set2_fmpq_poly(&r->ball, &a->gaussian.real, &a->gaussian.imaginary, to->ball.precision);
    } else if (from->kind == RING_PARAMETRIC) {
        rename_parameters(r, to, a, from);
    } else {
        poly lifted;
        poly_init(&lifted, &ring_rationals);
        poly_lift(&lifted, a, from);
        to->operations->set_rational(r, &lifted.rational, to);
        poly_clear(&lifted, &ring_rationals);
    }
    return true;
}

void poly_midpoint(poly *r, const poly *a) {
    const slong length = a->ball.length;
    poly *coeffs = poly_array(length, &ring_gaussians);
    fmpq_t c;
    fmpq_init(c);
    for (slong k = 0; k < length; k++) {
        arf_get_fmpq(c, arb_midref(acb_realref(a->ball.coeffs + k)));
        fmpq_poly_set_fmpq(&coeffs[k].gaussian.real, c);
        arf_get_fmpq(c, arb_midref(acb_imagref(a->ball.coeffs + k)));
        fmpq_poly_set_fmpq(&coeffs[k].gaussian.imaginary, c);
    }
    poly_set_coeffs(r, coeffs, length, &ring_gaussians);
    fmpq_clear(c);
    poly_array_clear(coeffs, length, &ring_gaussians);
}

void poly_real_part(poly *r, const poly *a, const ring *R) {
    poly_set(r, a, R);
    if (R->kind == RING_GAUSSIAN) fmpq_poly_zero(&r->gaussian.imaginary);
    if (R->kind != RING_BALL) return;
    for (slong k = 0; k < r->ball.length; k++) arb_zero(acb_imagref(r->ball.coeffs + k));
    _acb_poly_normalise(&r->ball);
}

void poly_imaginary_part(poly *r, const poly *a, const ring *R) {
    poly_set(r, a, R);
    if (R->kind == RING_GAUSSIAN)
        fmpq_poly_swap(&r->gaussian.real, &r->gaussian.imaginary);
    else if (R->kind == RING_BALL)
        for (slong k = 0; k < r->ball.length; k++) acb_div_onei(r->ball.coeffs + k, r->ball.coeffs + k);
    else
        poly_zero(r, R);
    poly_real_part(r, r, R);
}

void poly_conjugate(poly *r, const poly *a, const ring *R) {
    poly_set(r, a, R);
    if (R->kind == RING_GAUSSIAN) fmpq_poly_neg(&r->gaussian.imaginary, &r->gaussian.imaginary);
    if (R->kind == RING_BALL)
        for (slong k = 0; k < r->ball.length; k++) acb_conj(r->ball.coeffs + k, r->ball.coeffs + k);
}

static void add_absolute(fmpz_t sum, const fmpz *numbers, slong count) {
    for (slong k = 0; k < count; k++) (fmpz_sgn(numbers + k) < 0 ? fmpz_sub : fmpz_add)(sum, sum, numbers + k);
}

void poly_norm(fmpz_t norm, const poly *a, const ring *R) {
    fmpz_zero(norm);
    if (R->kind == RING_PARAMETRIC) {
        add_absolute(norm, a->parametric.num.coeffs, a->parametric.num.length);
    } else if (R->kind == RING_GAUSSIAN) {
        add_absolute(norm, a->gaussian.real.coeffs, a->gaussian.real.length);
        add_absolute(norm, a->gaussian.imaginary.coeffs, a->gaussian.imaginary.length);
    } else {
        add_absolute(norm, a->rational.coeffs, a->rational.length);
    }
}

void poly_set_generator_coeffs(poly *r, const poly *parts, slong count, slong stride, const ring *R) {
    poly_zero(r, R);
    if (R->kind == RING_GAUSSIAN) {
        fmpq_poly_set(&r->gaussian.real, &parts[0].rational);
        if (count > 1) fmpq_poly_set(&r->gaussian.imaginary, &parts[stride].rational);
        return;
    }
    slong length = 0;
    for (slong j = 0; j < count; j++) length = FLINT_MAX(length, parts[j * stride].rational.length);
    for (slong k = length - 1; k >= 0; k--) {
        for (slong j = count - 1; j >= 0; j--) {
            const fmpq_poly_struct *part = &parts[j * stride].rational;
            const ulong exponents[] = {(ulong)k, (ulong)j};
            if (k < part->length && !fmpz_is_zero(part->coeffs + k))
                fmpz_mpoly_push_term_fmpz_ui(&r->parametric.num, part->coeffs + k, exponents, &R->parametric.context);
        }
    }
}

void poly_set_parameter(poly *r, slong j, const ring *R) {
    fmpz_mpoly_q_gen(&r->parametric, j + 1, &R->parametric.context);
}

slong poly_parameter_degree(const poly *a, slong j, const ring *R) {
    return fmpz_mpoly_degree_si(&a->parametric.num, j + 1, &R->parametric.context);
}

bool poly_uses_parameter(const poly *a, slong j, const ring *R) {
    return poly_parameter_degree(a, j, R) > 0 ||
           fmpz_mpoly_degree_si(&a->parametric.den, j + 1, &R->parametric.context) > 0;
}

void poly_split_parametric(poly *num, poly *den, const poly *c, const ring *R) {
    const fmpz_mpoly_ctx_struct *variables = &R->parametric.context;
    fmpz_mpoly_set(&den->parametric.num, &c->parametric.den, variables);
    fmpz_mpoly_one(&den->parametric.den, variables);
    fmpz_mpoly_set(&num->parametric.num, &c->parametric.num, variables);
    fmpz_mpoly_one(&num->parametric.den, variables);
}

void poly_parameter_coeff(poly *r, const poly *a, slong j, slong k, const ring *R) {
    const slong variable = j + 1;
    const ulong exponent = (ulong)k;
    fmpz_mpoly_get_coeff_vars_ui(&r->parametric.num, &a->parametric.num, &variable, &exponent, 1,
                                 &R->parametric.context);
    fmpz_mpoly_one(&r->parametric.den, &R->parametric.context);
}
