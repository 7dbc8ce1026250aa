/* Maps between rings. */
#ifndef ENGINE_RING_CONVERT_H
#define ENGINE_RING_CONVERT_H

#include "engine/ring/poly.h"

/* Whether there is a natural map: from Q to anything, from Q(i) or balls to balls, from GF(p) to its extensions, and
 * from Q(k, ...) to a field with more parameters. A ring is identified by its address. */
bool ring_maps_to(const ring *from, const ring *to);

/* Applies the natural map. False if a denominator vanishes. Between parametric rings it is enough that `to` has the
 * parameters that a uses, and any polynomial with rational coefficients maps to Q. r does not alias a. */
bool poly_convert(poly *r, const ring *to, const poly *a, const ring *from);

/* From GF(p) to the integers 0..p-1, in Q[z]. */
void poly_lift(poly *r, const poly *a, const ring *from);

/* From balls to their midpoints, in Q(i)[z]. */
void poly_midpoint(poly *r, const poly *a);

/* The real or imaginary part, coefficient by coefficient, in the same ring of characteristic zero. Parameters count as
 * real. */
void poly_real_part(poly *r, const poly *a, const ring *R);
void poly_imaginary_part(poly *r, const poly *a, const ring *R);
void poly_conjugate(poly *r, const poly *a, const ring *R);

/* The sum of the absolute values of all the integers in an integral a, over Q, Q(i) or Q(k, ...). */
void poly_norm(fmpz_t norm, const poly *a, const ring *R);

/* Over Q(i) or Q(k): the sum of parts[j*stride] times the j-th power of i or k, for `count` parts in Z[z]. Over Q(i)
 * there are at most two. */
void poly_set_generator_coeffs(poly *r, const poly *parts, slong count, slong stride, const ring *R);

/* Parameter j of a parametric ring, counted from 0. */
void poly_set_parameter(poly *r, slong j, const ring *R);
bool poly_uses_parameter(const poly *a, slong j, const ring *R);

/* The constant c of a parametric ring as num/den in its domain. */
void poly_split_parametric(poly *num, poly *den, const poly *c, const ring *R);

/* Writes the integral a as a polynomial in parameter j: sets r to the coefficient of its power k. */
void poly_parameter_coeff(poly *r, const poly *a, slong j, slong k, const ring *R);
slong poly_parameter_degree(const poly *a, slong j, const ring *R);

#endif
