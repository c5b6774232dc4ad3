/* Arithmetic on fractions, also where it overflows, and reading them from text. */
#include "tests/support.h"

static const struct {
    gmn_frac a, b, sum, product;
} pairs[] = {
    { { 1, 4 }, { 1, 4 }, { 1, 2 }, { 1, 16 } },
    { { 1, 12 }, { 1, 6 }, { 1, 4 }, { 1, 72 } },
    { { -3, 8 }, { 3, 8 }, { 0, 1 }, { -9, 64 } },
    { { 1, 3000000 }, { 1, 7000000 }, { 1, 2100000 }, { 1, 21000000000000 } },
};

TABLE_TEST(sums_and_products_are_reduced, pairs)
{
    assert_frac(gmn_frac_add(pairs[row].a, pairs[row].b), pairs[row].sum.num, pairs[row].sum.den);
    assert_frac(gmn_frac_mul(pairs[row].a, pairs[row].b), pairs[row].product.num,
                pairs[row].product.den);
}

TEST(overflow_stays_huge)
{
    gmn_frac huge = gmn_frac_add((gmn_frac){ 1, 4294967311 }, (gmn_frac){ 1, 4294967357 });
    assert_frac(huge, INT64_MAX, 1);
    assert_frac(gmn_frac_sub(huge, huge), INT64_MAX, 1);
    assert_frac(gmn_frac_scale(huge, 1, 2), INT64_MAX, 1);
    assert_frac(gmn_frac_div(GMN_FRAC_ONE, GMN_FRAC_ZERO), INT64_MAX, 1);
}

TEST(a_product_is_exact_if_it_fits_once_reduced)
{
    gmn_frac a = { 4294967311, 4294967357 }, b = { 4294967357, 3 * 4294967311 };
    assert_frac(gmn_frac_mul(a, b), 1, 3);
    assert_frac(gmn_frac_mul(a, a), INT64_MAX, 1);
    assert_frac(gmn_frac_make(2, -6), -1, 3);
    ck_assert_int_eq(gmn_lcm(a.num, a.den), INT64_MAX);
}

TEST(comparison_is_exact_where_products_overflow)
{
    gmn_frac below = { 4000000000000, 4000000000001 }, above = { 4000000000001, 4000000000002 };
    ck_assert(gmn_frac_less(below, above));
    ck_assert(!gmn_frac_less(above, below));
    ck_assert_int_eq(gmn_frac_compare(below, below), 0);
}

TEST(rounding_goes_down_or_to_the_nearest)
{
    ck_assert_int_eq(gmn_frac_floor((gmn_frac){ -1, 3 }), -1);
    ck_assert_int_eq(gmn_frac_ticks((gmn_frac){ 1, 7 }, 1920), 274);
    ck_assert_int_eq(gmn_frac_ticks((gmn_frac){ 3, 1024 }, 1920), 6);
    assert_frac(gmn_frac_mod((gmn_frac){ 7, 8 }, (gmn_frac){ 3, 8 }), 1, 8);
}

static const struct {
    const char *text, *rest;
    gmn_frac value;
} texts[] = {
    { "6/8 x", " x", { 3, 4 } },
    { "-1.25", "", { -5, 4 } },
    { "1/4.", ".", { 1, 4 } },
    { ".5", "", { 1, 2 } },
};

TABLE_TEST(fractions_are_read_from_text, texts)
{
    const char *text = texts[row].text;
    gmn_frac value;
    ck_assert(gmn_frac_scan(&text, &value));
    assert_frac(value, texts[row].value.num, texts[row].value.den);
    ck_assert_str_eq(text, texts[row].rest);
}
