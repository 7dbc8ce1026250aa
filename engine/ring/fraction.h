/* Rational functions. The denominator is monic and, over an exact ring, coprime to the numerator. Outputs may alias
 * inputs. */
#ifndef ENGINE_RING_FRACTION_H
#define ENGINE_RING_FRACTION_H

#include "engine/ring/poly.h"

typedef struct {
    poly num, den;
} fraction;

void fraction_init(fraction *r, const ring *R);
void fraction_clear(fraction *r, const ring *R);
void fraction_set_poly(fraction *r, const poly *a, const ring *R);

/* Restores the invariant after num and den were set freely. False if den is not proved to have its stated degree. */
bool fraction_canonicalise(fraction *r, const ring *R);

void fraction_add(fraction *r, const fraction *a, const fraction *b, const ring *R);
void fraction_mul(fraction *r, const fraction *a, const fraction *b, const ring *R);

/* False if a is not proved to be nonzero. */
bool fraction_invert(fraction *r, const fraction *a, const ring *R);

void fraction_derivative(fraction *r, const fraction *a, const ring *R);

/* a(point). False at a pole, and after cancellation. r does not alias an input. */
bool fraction_compose(fraction *r, const fraction *a, const fraction *point, const ring *R, const context *ctx);

/* Scales numerator and denominator by one constant, to be integral with no common content. This breaks the invariant:
 * it is how a fraction is shown, and how it is prepared for a map into another field. */
void fraction_make_integral(fraction *r, const ring *R);

/* The natural map of convert.h. False if the denominator vanishes. r does not alias a. */
bool fraction_convert(fraction *r, const ring *to, const fraction *a, const ring *from);

#endif
