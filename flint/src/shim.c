/* FLINT's structures and inline functions differ between its versions, so only this file sees them. */

#include <stddef.h>
#include <stdint.h>

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

#if __FLINT_RELEASE < 20900
#error "FLINT is older than 2.9"
#endif

_Static_assert(sizeof(ulong) == sizeof(uint64_t), "exponents are passed as 64-bit words");

typedef void (*term_sink)(void *sink, size_t factor, size_t multiplicity, const ulong *exponents,
                          mpz_srcptr coefficient);

/* Gives `add` every term of every irreducible factor, in turn. Returns 0 if they are not to be trusted. */
int weyl_factor(size_t variables, size_t terms, const ulong *exponents, const mpz_srcptr *coefficients,
                term_sink add, void *sink) {
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t poly, product;
    fmpz_mpoly_factor_t factors;
    fmpz_t c;
    mpz_t coefficient;
    fmpz_mpoly_ctx_init(ring, variables, ORD_LEX);
    fmpz_mpoly_init(poly, ring);
    fmpz_mpoly_init(product, ring);
    fmpz_mpoly_factor_init(factors, ring);
    fmpz_init(c);
    mpz_init(coefficient);
    ulong *monomial = flint_malloc(variables * sizeof(ulong));

    for (size_t term = 0; term < terms; term++) {
        fmpz_set_mpz(c, coefficients[term]);
        fmpz_mpoly_push_term_fmpz_ui(poly, c, exponents + term * variables, ring);
    }
    fmpz_mpoly_sort_terms(poly, ring);
    fmpz_mpoly_combine_like_terms(poly, ring);
    int is_sound = fmpz_mpoly_factor(factors, poly, ring) && fmpz_mpoly_factor_expand(product, factors, ring) &&
                   fmpz_mpoly_equal(product, poly, ring);
    for (slong index = 0; is_sound && index < factors->num; index++) {
        const fmpz_mpoly_struct *factor = factors->poly + index;
        for (slong term = 0; term < factor->length; term++) {
            fmpz_mpoly_get_term_exp_ui(monomial, factor, term, ring);
            fmpz_get_mpz(coefficient, factor->coeffs + term);
            add(sink, index, fmpz_get_ui(factors->exp + index), monomial, coefficient);
        }
    }

    flint_free(monomial);
    mpz_clear(coefficient);
    fmpz_clear(c);
    fmpz_mpoly_factor_clear(factors, ring);
    fmpz_mpoly_clear(product, ring);
    fmpz_mpoly_clear(poly, ring);
    fmpz_mpoly_ctx_clear(ring);
    return is_sound;
}

/* Writes the distinct roots modulo a prime, which are fewer than `length`, and returns their number. */
size_t weyl_residue_roots(uint32_t prime, size_t length, const uint32_t *coefficients, uint32_t *roots) {
    nmod_poly_t poly;
    nmod_poly_factor_t factors;
    nmod_poly_init(poly, prime);
    nmod_poly_factor_init(factors);
    for (size_t power = length; power-- > 0;) {
        nmod_poly_set_coeff_ui(poly, power, coefficients[power] % prime);
    }
    if (nmod_poly_degree(poly) > 0) {
        nmod_poly_roots(factors, poly, 0);
    }
    size_t count = factors->num;
    for (size_t index = 0; index < count; index++) {
        roots[index] = (prime - nmod_poly_get_coeff_ui(factors->p + index, 0)) % prime;
    }
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(poly);
    return count;
}

/* Sets the `count` + 1 coefficients of the product of b·s - a, over the pairs a, b with b > 0. */
void weyl_linear_product(size_t count, const int64_t (*roots)[2], const mpz_ptr *coefficients) {
    fmpq *fractions = _fmpq_vec_init(count + 1);
    fmpz_poly_t product;
    fmpz_poly_init(product);
    for (size_t index = 0; index < count; index++) {
        fmpq_set_si(fractions + index, roots[index][0], roots[index][1]);
    }
    fmpz_poly_product_roots_fmpq_vec(product, fractions, count);
    for (size_t power = 0; power <= count; power++) {
        fmpz_get_mpz(coefficients[power], product->coeffs + power);
    }
    fmpz_poly_clear(product);
    _fmpq_vec_clear(fractions, count + 1);
}

/* Writes the coefficients of the n-th cyclotomic polynomial, at most n + 1, and returns their number. */
size_t weyl_cyclotomic(uint32_t n, int64_t *coefficients) {
    fmpz_poly_t poly;
    fmpz_poly_init(poly);
    fmpz_poly_cyclotomic(poly, n);
    size_t length = fmpz_poly_length(poly);
    for (size_t power = 0; power < length; power++) {
        coefficients[power] = fmpz_poly_get_coeff_si(poly, power);
    }
    fmpz_poly_clear(poly);
    return length;
}

int weyl_is_prime(uint32_t n) { return n_is_prime(n); }

/* Writes a numerator and a denominator, or returns 0. The residue is below the modulus, which is above 2. */
int weyl_small_fraction(uint32_t residue, uint32_t modulus, int64_t fraction[2]) {
    fmpz_t a, m;
    fmpq_t found;
    fmpz_init_set_ui(a, residue);
    fmpz_init_set_ui(m, modulus);
    fmpq_init(found);
    int exists = fmpq_reconstruct_fmpz(found, a, m);
    fraction[0] = fmpz_get_si(fmpq_numref(found));
    fraction[1] = fmpz_get_si(fmpq_denref(found));
    fmpq_clear(found);
    fmpz_clear(m);
    fmpz_clear(a);
    return exists;
}
