/* Polynomials in one variable over a field, and the table through which every algorithm reaches them.
 *
 * A `ring` is K[z] for one field K. A `poly` is a FLINT polynomial whose type only its ring knows, and an element of K
 * is a constant poly. The table holds operations on whole polynomials, so its cost is paid per polynomial and not per
 * coefficient. Algorithms call the functions of poly.h, which fill in the optional entries.
 *
 * A field of characteristic zero is the fraction field of a domain D: Z, Z[i] or Z[k, ...]. A poly with coefficients in
 * D is "integral". Fraction-free algorithms scale their input by `content` and stay integral through `divexact`. For a
 * finite field D is K.
 *
 * Outputs come first and may alias inputs. A poly owns no pointer to itself, so it can be moved by assignment. */
#ifndef ENGINE_RING_RING_H
#define ENGINE_RING_RING_H

#include "engine/flint_compat.h"

typedef enum {
    RING_RATIONAL,   /* Q */
    RING_GAUSSIAN,   /* Q(i) */
    RING_PARAMETRIC, /* Q(k, ...) */
    RING_WORD,       /* GF(p) for p below 2^64 */
    RING_LARGE,      /* GF(p) for larger p */
    RING_EXTENSION,  /* GF(p^k) for k > 1 */
    RING_BALL,       /* complex balls: the one kind that is not exact */
} ring_kind;

typedef struct {
    fmpq_poly_struct real, imaginary;
} gaussian_poly;

typedef union {
    fmpq_poly_struct rational;
    gaussian_poly gaussian;
    fmpz_mpoly_q_struct parametric; /* variable 0 is z, which the denominator does not contain */
    nmod_poly_struct word;
    fmpz_mod_poly_struct large;
    fq_default_poly_struct extension;
    acb_poly_struct ball;
} poly;

typedef struct ring ring;

typedef struct {
    poly *bases;
    slong *exponents;
    slong count;
} poly_factors;

typedef struct {
    void (*init)(poly *r, const ring *R);
    void (*clear)(poly *r, const ring *R);
    void (*set)(poly *r, const poly *a, const ring *R);
    /* False if a denominator vanishes in the field. */
    bool (*set_rational)(poly *r, const fmpq_poly_t a, const ring *R);
    slong (*degree)(const poly *a, const ring *R);
    bool (*equal)(const poly *a, const poly *b, const ring *R);
    /* Roughly the bits that one coefficient takes. */
    slong (*height)(const poly *a, const ring *R);
    void (*get_coeff)(poly *r, const poly *a, slong k, const ring *R);
    /* Multiplies by z^k. For negative k the terms of negative degree are dropped. */
    void (*shift)(poly *r, const poly *a, slong k, const ring *R);
    void (*add)(poly *r, const poly *a, const poly *b, const ring *R);
    void (*sub)(poly *r, const poly *a, const poly *b, const ring *R);
    void (*mul)(poly *r, const poly *a, const poly *b, const ring *R);
    /* Of a nonzero constant. */
    void (*invert)(poly *r, const poly *c, const ring *R);
    void (*derivative)(poly *r, const poly *a, const ring *R);
    /* Adds the irreducible factors of a nonzero a, in any order and scaling. Exact rings only. */
    void (*factor)(poly_factors *factors, const poly *a, const ring *R);

    /* Characteristic zero and exact. */

    /* False if a is not in Q[z]. */
    bool (*get_rational)(fmpq_poly_t r, const poly *a, const ring *R);
    /* Replaces the constant c by a common divisor in D of c and the coefficients of a, so that a/c is integral. */
    void (*content)(poly *c, const poly *a, const ring *R);
    /* The image modulo r's prime, where i or the parameters take the given values. False if a denominator vanishes. */
    bool (*image)(nmod_poly_t r, const poly *a, const ulong *values, const ring *R);
    /* A total order on polynomials of one degree. */
    int (*compare)(const poly *a, const poly *b, const ring *R);

    /* Finite fields. The element c0 + c1*a + c2*a^2 + ... has the number c0 + c1*p + c2*p^2 + ... */

    void (*get_element)(fmpz_t number, const poly *c, const ring *R);
    void (*set_element)(poly *c, const fmpz_t number, const ring *R);

    /* Optional: FLINT's faster routes to what poly.h can also build from the entries above, under the same contracts.
     */

    void (*divrem)(poly *q, poly *r, const poly *a, const poly *b, const ring *R);
    void (*divexact)(poly *q, const poly *a, const poly *b, const ring *R);
    void (*submul_term)(poly *r, const poly *a, const poly *c, slong k, const ring *R);
    void (*pow)(poly *r, const poly *a, ulong e, const ring *R);
    void (*gcd)(poly *g, const poly *a, const poly *b, const ring *R);
    void (*xgcd)(poly *g, poly *s, poly *t, const poly *a, const poly *b, const ring *R);
    void (*resultant)(poly *r, const poly *a, const poly *b, const ring *R);

    void (*clear_ring)(ring *R);
} ring_operations;

struct ring {
    const ring_operations *operations;
    ring_kind kind;
    fmpz characteristic;
    union {
        nmod_t word;
        fmpz_mod_ctx_struct large;
        struct {
            fq_default_ctx_struct context;
            fmpz_poly_struct modulus; /* monic, with coefficients in 0..p-1 */
            bool is_default;          /* the modulus is that of ring_default_modulus */
        } extension;
        struct {
            fmpz_mpoly_ctx_struct context;
            char **names; /* sorted; names[j] is variable j + 1 */
            slong count;
        } parametric;
        struct {
            slong digits;    /* how many are shown */
            slong precision; /* in bits, with guard bits */
        } ball;
    };
};

extern const ring ring_rationals;
extern const ring ring_gaussians;

/* p is prime. */
void ring_init_word(ring *R, ulong p);
void ring_init_large(ring *R, const fmpz_t p);

/* The modulus is monic, irreducible modulo p and of degree at least 2, with coefficients in 0..p-1. */
void ring_init_extension(ring *R, const fmpz_t p, const fmpz_poly_t modulus, bool is_default);

/* The names are distinct and sorted by strcmp. They are copied. */
void ring_init_parametric(ring *R, const char *const *names, slong count);

void ring_init_ball(ring *R, slong digits);
void ring_clear(ring *R);

/* Conway's polynomial of that degree if FLINT knows it, and otherwise the first irreducible in an order that we fix. */
void ring_default_modulus(fmpz_poly_t modulus, const fmpz_t p, slong degree);

bool ring_is_exact(const ring *R);
/* Q, Q(i) or balls. */
bool ring_is_complex(const ring *R);
bool ring_is_finite(const ring *R);

/* Of a finite field: its degree over the prime field, and its number of elements. */
slong ring_extension_degree(const ring *R);
void ring_order(fmpz_t q, const ring *R);

/* How many values the `image` operation takes. */
slong ring_generator_count(const ring *R);

/* A large prime and generator values for `image`, for work that one good image settles. Each attempt, counted from 0,
 * has its own. Free the array. */
ulong *ring_test_image(ulong *p, const ring *R, slong attempt);

#endif
