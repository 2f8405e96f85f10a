#include "support/check.h"

#include <string.h>

#include "fields/table.h"
#include "json/parse.h"

typedef struct Lid {
    float tilt;
    int hinges;
} Lid;

typedef struct Crate {
    int shape;
    float radius, elevation;
    AmbleVec3 size;
    AmbleVec2 corner;
    Lid lid;
    bool has_lid;
    const int *marks;
    int mark_count;
} Crate;

static const char *const shape_names[] = {"box", "barrel", NULL};

static void lid_defaults(void *lid) {
    ((Lid *)lid)->hinges = 2;
}

static bool is_barrel(const void *crate) {
    return ((const Crate *)crate)->shape == 1;
}

static const Field lid_fields[] = {
    {"tilt", FIELD_YAW, AT(Lid, tilt), .flags = FIELD_REQUIRED},
    {"hinges", FIELD_INT, AT(Lid, hinges), RANGE(1, 4)},
};

static const Schema lid_schema = {"Lid", FIELDS(Lid, lid_fields), .defaults = lid_defaults};

static const Field crate_fields[] = {
    {"shape", FIELD_ENUM, AT(Crate, shape), .names = shape_names},
    {"radius", FIELD_FLOAT, AT(Crate, radius), .flags = FIELD_REQUIRED, .applies = is_barrel},
    {"elevation", FIELD_ELEVATION, AT(Crate, elevation)},
    {"size", FIELD_SIZE, AT(Crate, size)},
    {"corner", FIELD_GROUND_POINT, AT(Crate, corner)},
    {"lid", FIELD_OBJECT, AT(Crate, lid), .flags = FIELD_NULLABLE, .schema = &lid_schema,
     PRESENT(Crate, has_lid)},
    {"marks", FIELD_LIST, AT(Crate, marks), LIST(Crate, mark_count, ITEMS(FIELD_INT)), RANGE(0, 2)},
};

static const Schema crate_schema = {"Crate", FIELDS(Crate, crate_fields)};
static const Axes z_up = {UP_Z, {1000, 2000, 300}};

static Arena arena;
static AmbleError error;

static bool apply(const char *text, bool patching, Crate *crate) {
    cJSON *json = json_parse(text, strlen(text), &error);
    require(json);
    Decoder decoder = {&z_up, &arena, &error};
    bool read = (patching ? fields_patch : fields_decode)(&decoder, &crate_schema, json, crate);
    cJSON_Delete(json);
    return read;
}

static void assert_refused(const char *text, AmbleStatus status, const char *field) {
    Crate crate;
    assert_false(apply(text, false, &crate));
    assert_int_equal(error.status, status);
    assert_string_equal(error.field, field);
}

static void test_axes_are_converted_and_converted_back(UNUSED_STATE) {
    const char *text = "{\"shape\":\"box\",\"elevation\":300.1,\"size\":[1,2,3],\"corner\":[1000.5,2007],"
                       "\"lid\":null,\"marks\":[4,5]}";
    Crate crate;
    require(apply(text, false, &crate));
    assert_memory_equal(&crate.size, (&(AmbleVec3){2, 3, 1}), sizeof crate.size);
    assert_memory_equal(&crate.corner, (&(AmbleVec2){7, 0.5F}), sizeof crate.corner);
    assert_near(crate.elevation, 0.1, 1e-7);
    JsonWriter writer = {0};
    fields_encode(&writer, &z_up, &crate_schema, &crate);
    assert_string_equal(buffer_text(&writer.buffer), text);
    buffer_free(&writer.buffer);
}

static void test_a_variants_field_is_required_there_and_refused_elsewhere(UNUSED_STATE) {
    Crate crate;
    assert_true(apply("{\"radius\":1,\"shape\":\"barrel\"}", false, &crate));
    assert_refused("{\"shape\":\"barrel\"}", AMBLE_INVALID, "/radius");
    assert_refused("{\"radius\":null,\"shape\":\"barrel\"}", AMBLE_INVALID, "/radius");
    assert_refused("{\"radius\":1}", AMBLE_INVALID, "/radius");
}

static void test_a_patch_that_changes_the_variant_must_complete_it(UNUSED_STATE) {
    Crate crate;
    require(apply("{}", false, &crate));
    assert_false(apply("{\"shape\":\"barrel\"}", true, &(Crate){0}));
    assert_string_equal(error.field, "/radius");
    assert_true(apply("{\"shape\":\"barrel\",\"radius\":2}", true, &crate));
    assert_true(apply("{\"marks\":[1]}", true, &crate));
    assert_near(crate.radius, 2, 0);
}

static void test_a_patch_merges_into_what_is_there_and_builds_what_is_not(UNUSED_STATE) {
    Crate crate;
    require(apply("{\"lid\":{\"tilt\":7,\"hinges\":4},\"marks\":[1,2]}", false, &crate));
    const int *old_marks = crate.marks;
    require(apply("{\"lid\":{\"hinges\":null},\"marks\":[3]}", true, &crate));
    assert_near(crate.lid.tilt, 7 - 2 * M_PI, 1e-6);
    assert_true(crate.lid.hinges == 2 && crate.mark_count == 1 && crate.marks[0] == 3 && old_marks[0] == 1);
    require(apply("{\"lid\":null,\"marks\":null}", true, &crate));
    assert_true(!crate.has_lid && !crate.mark_count);
    assert_false(apply("{\"lid\":{\"hinges\":3}}", true, &crate));
    assert_string_equal(error.field, "/lid/tilt");
}

static void test_lists_are_bounded_and_their_items_checked(UNUSED_STATE) {
    assert_refused("{\"marks\":[1,2,3]}", AMBLE_TOO_LARGE, "/marks");
    assert_refused("{\"marks\":[1,3e9]}", AMBLE_INVALID, "/marks/1");
    assert_refused("{\"marks\":[null]}", AMBLE_INVALID, "/marks/0");
}

static void test_a_table_that_does_not_fit_its_struct_is_found(UNUSED_STATE) {
    static const Field wrong[] = {{"tilt", FIELD_DOUBLE, AT(Lid, tilt)}};
    assert_true(schema_verify(&crate_schema, &error));
    assert_false(schema_verify(&(Schema){"Wrong", FIELDS(Lid, wrong)}, &error));
    assert_non_null(strstr(error.message, "Wrong.tilt"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_axes_are_converted_and_converted_back),
        cmocka_unit_test(test_a_variants_field_is_required_there_and_refused_elsewhere),
        cmocka_unit_test(test_a_patch_that_changes_the_variant_must_complete_it),
        cmocka_unit_test(test_a_patch_merges_into_what_is_there_and_builds_what_is_not),
        cmocka_unit_test(test_lists_are_bounded_and_their_items_checked),
        cmocka_unit_test(test_a_table_that_does_not_fit_its_struct_is_found),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    arena_free(&arena);
    return failures;
}
