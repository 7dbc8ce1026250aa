/* Chinese remaindering of many integers over the same primes. */
#ifndef ENGINE_MODULAR_REMAINDER_H
#define ENGINE_MODULAR_REMAINDER_H

#include "engine/flint_compat.h"

typedef struct {
    slong count;
    bool by_product; /* by one matrix product on a vector kernel, and otherwise by FLINT's tree */
    fmpz_comb_t comb;
    fmpz_t modulus, half;
    ulong *primes, *inverses, *quotients; /* of the product of the other primes, with Shoup's quotients */
    slong digits;                         /* in a row */
    ulong *words;
    const ulong **rows; /* the digits of each such product, and last those of the negated modulus */
} remainder_table;

/* The primes are distinct. `numbers` is about how many integers will be found. */
void remainder_table_init(remainder_table *table, const ulong *primes, slong count, slong numbers);
void remainder_table_clear(remainder_table *table);

/* Sets r[k] to the integer of least absolute value that is residues[i][k] modulo prime i. Residues from lengths[i] on
 * are zero, unless that is NULL. Calls may run at once. */
void remainder_solve(fmpz *r, slong length, const ulong *const *residues, const slong *lengths,
                     const remainder_table *table);

#endif
