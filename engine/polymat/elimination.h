/* The FFFG recursion of Beckermann and Labahn, by rows, as in section 3 of Cheng and Labahn, "Output-sensitive Modular
 * Algorithms for Polynomial Matrix Normal Forms".
 *
 * For an m x n matrix F it keeps a basis M of the rows p for which p*F vanishes to a growing order, and the residual
 * M*F. Step k*n + j clears the coefficient of z^k in column j. mu[i] counts how often row i was the pivot. Invariant: M
 * is d times a matrix in Popov form with pivot degrees mu, d is the last pivot, and every coefficient is a minor of
 * the striped Krylov matrix of F.
 *
 * The control (pivot rule, sign, stopping rules) is written once, in elimination.c. It drives one of two row stores:
 * fraction-free polynomials over any ring, or packed words modulo p. */
#ifndef ENGINE_POLYMAT_ELIMINATION_H
#define ENGINE_POLYMAT_ELIMINATION_H

#include "engine/polymat/polymat.h"

typedef struct {
    /* To reduce a matrix A, F is z^degree*A(1/z), and the result is [U, T] with U*A = T. Otherwise F is the input, and
     * the result is M. */
    bool reduce;
    slong degree;
    slong order;         /* the most powers of z that are cleared */
    const slong *orders; /* if not NULL, a lower order for each column */
    const slong *shift;  /* if not NULL, added to mu in the pivot rule */
    bool stop_early;     /* stop once the pivots of one power are as many as the nonzero residual rows (section 7) */
    /* Return the pivot rows of the last power, each as it was when it was chosen, in place of the nonzero rows. T is
     * then in weak Popov form with leftmost pivots. */
    bool echelon;
} elimination_plan;

/* What happened, as one array: the pivot row of each step or NO_PIVOT, and then for each row whether its residual is
 * zero. Starts as {0}; free `entries`. */
typedef struct {
    slong *entries;
    slong length;
} elimination_path;

enum { NO_PIVOT = -1 };

/* The input is integral. The result is signed so that d is the determinant of the Krylov matrix. */
status eliminate(polymat *result, elimination_path *path, const polymat *input, const elimination_plan *plan,
                 const context *ctx);

/* Sets mu, of `rows` entries, as it was after that many steps. */
void elimination_degrees(slong *mu, slong rows, const slong *pivots, slong steps);

/* The two row stores. A row is named by its index; index rows + t names saved row t. */
typedef struct {
    void *(*create)(const polymat *input, const elimination_plan *plan);
    void (*destroy)(void *store);
    /* Whether row i has a coefficient to clear at this step. */
    bool (*has_residual)(const void *store, slong i, slong step);
    /* Whether the residual of row i is zero, once the earlier steps are done. */
    bool (*is_zero)(const void *store, slong i, slong step);
    /* Applies formulas (8) and (9). The pivot row as it was becomes saved row `slot`. */
    void (*pivot)(void *store, slong pivot, slong step, const slong *mu, slong slot, const context *ctx);
    /* Called before the first step of each power of z but the first. May be NULL. */
    void (*next_power)(void *store);
    void (*get_pivot)(poly *d, const void *store);
    /* Writes the row into row i of the result, reversed at `degree` if the plan reduces. `step` is the next one. */
    void (*get_row)(polymat *result, slong i, const void *store, slong row, slong degree, slong step, bool negate);
} row_store;

extern const row_store fraction_free_rows, word_rows;

#endif
