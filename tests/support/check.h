/* cmocka, with assertions on real numbers that fail for NaN, as its own does not. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdlib.h>

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it is a parameter, not an expression */
#define UNUSED_STATE __attribute__((unused)) void **state

#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                              \
    assert_between(value, (expected) - (tolerance), (expected) + (tolerance))
#define assert_at_most(value, high) assert_between(value, -INFINITY, high)
#define assert_at_least(value, low) assert_between(value, low, INFINITY)

/* As assert_true, but the static analyser can tell that nothing runs after a failure. */
#define require(condition) ((condition) ? (void)0 : check_failed(#condition, __FILE__, __LINE__))

_Noreturn static inline void check_failed(const char *text, const char *file, int line) {
    _assert_true(0, text, file, line);
    abort();
}

static inline void check_between(double value, double low, double high, const char *text, const char *file,
                                 int line) {
    if (!(value >= low && value <= high)) {
        print_error("%s is %g, not between %g and %g\n", text, value, low, high);
        check_failed(text, file, line);
    }
}

#endif
