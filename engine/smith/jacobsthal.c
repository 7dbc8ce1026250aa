/* By Lemma 7, g_F(N) is the least t such that the polynomials of degree at most t, here called points, cannot be
 * covered by one residue class for each prime of N.
 *
 * The search takes the first uncovered point, and tries each prime for it: that fixes the prime's class. A class that
 * has failed is barred in the later branches, so no choice is seen twice. A branch ends when the best classes left
 * cannot cover the points left. A prime of degree above t covers any one point, so such primes are only counted. */
#include "engine/memory.h"
#include "engine/ring/finite.h"
#include "engine/smith/rgcd.h"

#include <math.h>

typedef struct {
    slong *class_of; /* each point's residue, by its number */
    slong class_count;
    slong *uncovered; /* how many points each class has left */
    slong *barred;    /* for each class, the depth at which it was barred, or 0 */
    bool is_used;
} prime_classes;

typedef struct {
    prime_classes *primes;
    slong prime_count, points;
    slong *covered; /* for each point, the depth at which it was covered, or 0 */
    slong left;
    double steps;
    const context *ctx;
} covering;

static void set_covered(covering *c, slong point, slong depth) {
    const slong change = depth ? -1 : 1;
    c->covered[point] = depth;
    c->left += change;
    for (slong i = 0; i < c->prime_count; i++) c->primes[i].uncovered[c->primes[i].class_of[point]] += change;
}

static void uncover(covering *c, slong depth) {
    for (slong point = 0; point < c->points; point++)
        if (c->covered[point] == depth) set_covered(c, point, 0);
}

static slong best_gain(covering *c) {
    slong sum = 0;
    for (const prime_classes *p = c->primes; p < c->primes + c->prime_count; p++) {
        slong best = 0;
        for (slong k = 0; k < p->class_count && !p->is_used; k++)
            if (!p->barred[k] && p->uncovered[k] > best) best = p->uncovered[k];
        sum += best;
        c->steps += (double)p->class_count;
    }
    return sum;
}

static bool can_cover(covering *c, slong singles, slong depth) {
    if (c->left <= singles) return true;
    c->steps += 4.0 * (double)c->points;
    if (c->steps > JACOBSTHAL_STEPS || context_cancelled(c->ctx) || best_gain(c) + singles < c->left) return false;
    slong point = 0;
    while (c->covered[point]) point++;
    bool found = false;
    for (prime_classes *p = c->primes; p < c->primes + c->prime_count && !found; p++) {
        const slong k = p->class_of[point];
        if (p->is_used || p->barred[k]) continue;
        p->is_used = true;
        for (slong other = point; other < c->points; other++)
            if (!c->covered[other] && p->class_of[other] == k) set_covered(c, other, depth);
        found = can_cover(c, singles, depth + 1);
        uncover(c, depth);
        p->is_used = false;
        p->barred[k] = depth;
        /* A translate of a cover is a cover, so the very first class may be chosen freely. */
        if (depth == 1) return found;
    }
    if (!found && singles > 0) {
        set_covered(c, point, depth);
        found = can_cover(c, singles - 1, depth + 1);
        uncover(c, depth);
    }
    for (const prime_classes *p = c->primes; p < c->primes + c->prime_count; p++)
        if (p->barred[p->class_of[point]] == depth) p->barred[p->class_of[point]] = 0;
    return found;
}

static prime_classes classify(const poly *prime, slong points, ulong order, const ring *R) {
    const slong count = (slong)n_pow(order, (ulong)poly_degree(prime, R));
    const prime_classes p = {memory_array(points, sizeof(slong)), count, memory_array(count, sizeof(slong)),
                             memory_array(count, sizeof(slong)), false};
    poly f;
    fmpz_t number;
    poly_init(&f, R);
    fmpz_init(number);
    for (slong point = 0; point < points; point++) {
        finite_polynomial(&f, (ulong)point, R);
        poly_divrem(NULL, &f, &f, prime, R);
        finite_polynomial_number(number, &f, R);
        p.class_of[point] = fmpz_get_si(number);
        p.uncovered[p.class_of[point]]++;
    }
    poly_clear(&f, R);
    fmpz_clear(number);
    return p;
}

/* The primes are sorted by degree. */
static status is_coverable(bool *answer, const poly_factors *primes, slong t, ulong order, const ring *R,
                           const context *ctx) {
    const double points = pow((double)order, (double)t + 1);
    double reach = 0;
    slong small = 0;
    for (slong i = 0; i < primes->count; i++) {
        small += poly_degree(&primes->bases[i], R) <= t;
        reach += pow((double)order, (double)FLINT_MAX(t + 1 - poly_degree(&primes->bases[i], R), 0));
    }
    *answer = reach >= points;
    if (!*answer || small == 0) return STATUS_OK;
    if (points > JACOBSTHAL_POINTS) return STATUS_TOO_LARGE;
    covering c = {.primes = memory_array(small, sizeof(prime_classes)),
                  .prime_count = small,
                  .points = lround(points),
                  .ctx = ctx};
    c.covered = memory_array(c.left = c.points, sizeof(slong));
    for (slong i = 0; i < small; i++) c.primes[i] = classify(&primes->bases[i], c.points, order, R);
    *answer = can_cover(&c, primes->count - small, 1);
    for (slong i = 0; i < small; i++) {
        flint_free(c.primes[i].class_of);
        flint_free(c.primes[i].uncovered);
        flint_free(c.primes[i].barred);
    }
    flint_free(c.primes);
    flint_free(c.covered);
    return !*answer && c.steps > JACOBSTHAL_STEPS ? STATUS_TOO_LARGE : context_status(ctx);
}

status jacobsthal(slong *g, const poly *n, const ring *R, const context *ctx) {
    *g = 0;
    const ulong order = finite_small_order(R, poly_degree(n, R));
    if (order == 0) return STATUS_OK; /* Lemma 3 */
    poly_factors primes = {0};
    poly unit;
    poly_init(&unit, R);
    poly_factor(&unit, &primes, n, R);
    bool coverable;
    status outcome = is_coverable(&coverable, &primes, 0, order, R, ctx);
    while (!outcome && coverable) outcome = is_coverable(&coverable, &primes, ++*g, order, R, ctx);
    poly_factors_clear(&primes, R);
    poly_clear(&unit, R);
    return outcome;
}
