#include "support/check.h"

#include <stdio.h>
#include <string.h>

#include "amble/limits.h"
#include "amble/random.h"
#include "base/array.h"
#include "json/number.h"
#include "json/parse.h"

#define SAMPLES 20000

typedef struct Text {
    char bytes[NUMBER_BYTES + 1];
} Text;

static Text fixed(double value) {
    Text text;
    *print_fixed(text.bytes, value) = '\0';
    return text;
}

static Text shortest(float value, double origin) {
    Text text;
    *print_shortest_float(text.bytes, value, origin) = '\0';
    return text;
}

static void assert_rewritten(const char *bytes, size_t size, const char *expected) {
    AmbleError error;
    cJSON *tree = json_parse(bytes, size, &error);
    require(tree);
    JsonWriter writer = {0};
    json_tree(&writer, tree);
    assert_string_equal(buffer_text(&writer.buffer), expected);
    buffer_free(&writer.buffer);
    cJSON_Delete(tree);
}

static void test_fixed_numbers_are_rounded_and_trimmed(UNUSED_STATE) {
    static const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},        {-0.00004, "0"},   {-0.00006, "-0.0001"},           {0.1F, "0.1"},
                 {9.99996, "10"}, {-1.05, "-1.05"},  {4100000.12344, "4100000.1234"}, {1e300, "1e+300"},
                 {NAN, "null"},   {INFINITY, "null"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(fixed(cases[i].value).bytes, cases[i].text);
    }
    AmbleRandom random = amble_random(1, 0);
    for (int i = 0; i < SAMPLES; i++) {
        double value = amble_random_between(&random, -1, 1) * pow(10, i % 8);
        assert_near(strtod(fixed(value).bytes, NULL), value, 0.0000501);
    }
}

static void test_any_float_reads_back_as_itself(UNUSED_STATE) {
    AmbleRandom random = amble_random(2, 0);
    for (int i = 0; i < SAMPLES; i++) {
        uint32_t bits = (uint32_t)amble_random_bits(&random);
        float value;
        memcpy(&value, &bits, sizeof value);
        assert_true(!isfinite(value) || (float)strtod(shortest(value, 0).bytes, NULL) == value);
    }
}

static void test_a_short_number_comes_back_as_written_whatever_the_origin(UNUSED_STATE) {
    static const double origins[] = {0, 4096, -4100000};
    AmbleRandom random = amble_random(3, 0);
    for (int i = 0; i < SAMPLES; i++) {
        double origin = origins[i % COUNT_OF(origins)];
        Text written = fixed(origin + ((int)amble_random_below(&random, 2000000) - 1000000) / 1000.0);
        assert_string_equal(shortest((float)(strtod(written.bytes, NULL) - origin), origin).bytes,
                            written.bytes);
    }
}

static void test_strings_are_escaped_and_always_utf8(UNUSED_STATE) {
    JsonWriter writer = {0};
    json_string(&writer, "a\"\\\n\x01é\xC3(\xED\xA0\x80");
    assert_string_equal(buffer_text(&writer.buffer), "\"a\\\"\\\\\\n\\u0001é\uFFFD(\uFFFD\uFFFD\uFFFD\"");
    buffer_free(&writer.buffer);
}

static void test_long_whole_numbers_keep_their_digits(UNUSED_STATE) {
    const char *text =
        "{\"1\\\"2\":[0.5,\"-3\",18446744073709551615,true,{\"id\":-9007199254740993}],\"n\":null}";
    assert_rewritten(text, strlen(text), text);
}

static void test_utf16_pairs_are_joined_and_halves_refused(UNUSED_STATE) {
    static const char pair[] = "\xFF\xFE\"\0\x3D\xD8\xB6\xDE\"\0";
    assert_rewritten(pair, sizeof pair - 1, "\"\U0001F6B6\"");
    static const char half[] = "\xFF\xFE\"\0\x3D\xD8\"\0";
    assert_null(json_parse(half, sizeof half - 1, NULL));
}

/* Each is copied to memory of just its size, so that the sanitizer sees any read past the end. */
static void test_every_cut_off_text_is_refused_with_its_place(UNUSED_STATE) {
    const char *text = "{\"a\": [1.5e3, -2, \"\\u00e9\\n€\"],\r\n \"b\": {\"c\": true}}";
    for (size_t size = 1; size < strlen(text); size++) {
        char *cut = malloc(size);
        require(cut);
        AmbleError error;
        assert_null(json_parse(memcpy(cut, text, size), size, &error));
        assert_non_null(strstr(error.message, "column"));
        free(cut);
    }
}

static void test_nesting_is_taken_up_to_the_limit(UNUSED_STATE) {
    char text[2 * AMBLE_MAX_JSON_DEPTH + 2];
    memset(text, '[', sizeof text / 2);
    memset(text + sizeof text / 2, ']', sizeof text / 2);
    AmbleError error;
    assert_null(json_parse(text, sizeof text, &error));
    assert_int_equal(error.status, AMBLE_TOO_LARGE);
    cJSON *tree = json_parse(text + 1, sizeof text - 2, &error);
    assert_non_null(tree);
    cJSON_Delete(tree);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_fixed_numbers_are_rounded_and_trimmed),
        cmocka_unit_test(test_any_float_reads_back_as_itself),
        cmocka_unit_test(test_a_short_number_comes_back_as_written_whatever_the_origin),
        cmocka_unit_test(test_strings_are_escaped_and_always_utf8),
        cmocka_unit_test(test_long_whole_numbers_keep_their_digits),
        cmocka_unit_test(test_utf16_pairs_are_joined_and_halves_refused),
        cmocka_unit_test(test_every_cut_off_text_is_refused_with_its_place),
        cmocka_unit_test(test_nesting_is_taken_up_to_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
