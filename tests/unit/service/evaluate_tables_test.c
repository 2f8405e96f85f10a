#include "support/check.h"

#include <string.h>

#include "amble/random.h"
#include "evaluate/matrix.h"
#include "evaluate/tracks.h"

static bool read_tracks(const char *bytes, size_t size, Recording *recording, AmbleError *error) {
    Table table;
    *recording = (Recording){0};
    bool read = table_parse(bytes, size, &table, error) &&
                recording_read(&table, (TrackUnits){.frame_rate = 25, .scale = 1}, recording, error);
    table_free(&table);
    return read;
}

static bool read_matrix(const char *text, CostMatrix *matrix, AmbleError *error) {
    Table table;
    *matrix = (CostMatrix){0};
    bool read = table_parse(text, strlen(text), &table, error) && cost_matrix_read(&table, matrix, error) &&
                cost_matrix_analyse(matrix, error);
    table_free(&table);
    return read;
}

/* Person 7 goes from (1.5, -2) at 0 s to (2, 3) at 0.4 s. */
static void check_the_walk(const char *bytes, size_t size) {
    Recording recording;
    AmbleError error;
    if (!read_tracks(bytes, size, &recording, &error)) {
        fail_msg("%s\n%s", bytes, error.message);
    }
    require(recording.tracks.count == 1);
    const Track *track = &recording.tracks.items[0];
    assert_string_equal(track->name, "7");
    require(track->samples.count == 2);
    const Sample *samples = track->samples.items;
    assert_near(samples[0].time, 0, 0);
    assert_near(samples[0].ground[0], 1.5, 1e-9);
    assert_near(samples[0].ground[1], -2, 1e-9);
    assert_near(samples[1].time, 0.4, 1e-9);
    assert_near(samples[1].ground[1], 3, 1e-9);
    recording_free(&recording);
}

static void every_form_gives_the_same_track(UNUSED_STATE) {
    const char *const forms[] = {
        "0 7 1.5 -2\n10 7 2 3\n",
        "0.0\t7.0\t1.5\t-2\r\n10.0\t7.0\t2\t3",
        "  0e+00  7.0e+00  1.5e+00 0 -2e+00 0 0 0  \r\n  1e+01 7.0e+00 2 0 3 0 0 0  \r\n",
        "# filmed from the roof, \"east\n0,7,1.5,-2\r10,7,2,3\r\r",
        "\xEF\xBB\xBFtime,id,x,y\n0.4,7,2,3\n \n0,7,1.5,-2\n0,7,1.5,-2\n,,,\n",
        "sep=;\nSquare, east\n\nFrame ;Person ID;X;Y;\n0;7;1,5;-2;\n10;7;2;3;\n",
        "\"y\", \"x\",note,id,t\n\"\u22122\", \" 1.5 \", \"\xE9,\"\"\n# b\",7,0\n3,2,,7,0.4\n",
        "id,time_ms,x (cm),y [mm]\n7,0,150,-2000\n7,400,200,3000\n",
        "id,time,x,y\n,-,cm,m\n7,0,150,-2\n7,0.4,200,3\n",
        "id,time,x,y,z\n7,0,1.5,1.7,-2\n7,0.4,2,1.72,3\n",
        "id,time,x,y,z\n7,0,1.5,-2,1.7\n7,0.4,2,3,1.72\n",
    };
    for (int i = 0; i < COUNT_OF(forms); i++) {
        check_the_walk(forms[i], strlen(forms[i]));
    }
    char wide[128] = "\xFF\xFE";
    for (size_t i = 0; i < strlen(forms[1]); i++) {
        wide[2 + 2 * i] = forms[1][i];
    }
    check_the_walk(wide, 2 + 2 * strlen(forms[1]));
}

static void check_message(const AmbleError *error, const char *part) {
    if (!strstr(error->message, part)) {
        fail_msg("\"%s\" lacks \"%s\"", error->message, part);
    }
}

static void wrong_tracks_are_refused_with_line_and_cause(UNUSED_STATE) {
    const char *const cases[][2] = {
        {"", "empty"},
        {"id,time,x,y\n", "no rows"},
        {"id,time,x\n1,0,0\n", "line 1: the header has no column y"},
        {"id,time,x,y,X\n1,0,0,0,0\n", "two columns could be x"},
        {"1 2 3 4 5\n", "line 1: expected a header"},
        {"0 1 0 0\n\n10 1 0\n", "line 3 has 3 cells"},
        {"id,time,x,y\n1,0,1,5,2,5\n", "line 2 has 6 cells"},
        {"id,time,x,y\r\n\r\n1,0,NaN,0\r\n", "line 3: x is \"NaN\""},
        {"id,time,x,y\n1,0,1e999,0\n", "line 2: x is"},
        {"id,time,x,y\n1,0,1e300,0\n", "line 2: x is too large"},
        {"time,id,x,y\n0,1,0,0\n#REF!,1,0,0\n", "line 3: time is \"#REF!\""},
        {"id,time,x,y,note\n1,0,0,0,\"a\nb\"\n1,1,0,,\n", "line 4: y is missing"},
        {"id,time,x,y\n,0,0,0\n", "line 2: id must have"},
        {"id,time,x,y,note\n1,0,0,0,\"a\n1,1,1,1,b\n", "line 2: a quote is out of place"},
        {"id;frame;x;y\n1;999;0,5;0\n1;1.000;0,6;0\n", "line 3 has a number with a point"},
        {"0 1 0 0\n0 1 5 5\n", "lines 1 and 2 put 1 in two places"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Recording recording;
        AmbleError error;
        assert_false(read_tracks(cases[i][0], strlen(cases[i][0]), &recording, &error));
        check_message(&error, cases[i][1]);
        recording_free(&recording);
    }
}

static void damaged_files_are_read_or_refused(UNUSED_STATE) {
    const char sound[] = "id,time,x,y,note\n1,0,0,0,\"a\"\n1,1,1.5,0,b\n2,0,3,3,\n";
    const char marks[] = "\",;\t\n\r #\xFF-e";
    AmbleRandom random = amble_random(2, 0);
    for (int round = 0; round < 5000; round++) {
        char text[sizeof sound];
        memcpy(text, sound, sizeof sound);
        for (int i = 0; i < 3; i++) {
            text[amble_random_below(&random, sizeof text)] = marks[amble_random_below(&random, sizeof marks)];
        }
        Recording recording;
        AmbleError error = {0};
        bool read = read_tracks(text, amble_random_below(&random, sizeof text), &recording, &error);
        assert_true(read ? recording.tracks.count > 0 : error.status == AMBLE_INVALID);
        recording_free(&recording);
    }
}

static void a_matrix_is_read_by_names(UNUSED_STATE) {
    const char *const forms[] = {
        "Costs\n;a;b;c;d\nd;9;8;10;0\nA;0;1,0;2;9\nb;1;0;2;8\nc;2;2;0;10\n",
        "a,b,c,d,path\n0,1,2,9,a\n1,0,2,8,b\n2,2,0,10,c\n9,8,10,0,d\n",
        ",1,2,3,4,remarks\n1,0,1,2,9,slow\n2,1,0,2,8\n3,2,2,0,10\n4,9,8,10,0,lost\n",
    };
    for (int i = 0; i < COUNT_OF(forms); i++) {
        CostMatrix matrix;
        require(read_matrix(forms[i], &matrix, NULL));
        /* From SciPy 1.10. */
        assert_near(matrix.anova.f, 0.788598574822, 1e-9);
        assert_near(matrix.pairs[3].p, 0.59969699, 1e-6);
        assert_near(matrix.costs[3], 9, 0);
        cost_matrix_free(&matrix);
    }
}

static void wrong_matrices_are_refused(UNUSED_STATE) {
    const char *const cases[][2] = {
        {",a,b\na,0,1\nb,1,0\n", "paths, not 2"},
        {",a,a,c\na,0,1,2\n", "column 3 needs its own name"},
        {",a,b,c\na,0,1,2\nb,1,0,2\n", "c has no row"},
        {",a,b,c\na,0,1,2\na,0,1,2\n", "has a row already"},
        {",a,b,c\nz,0,1,2\n", "not the name of a column"},
        {",a,b,c\na,0,1\nb,1,0,2\n", "line 2: c is missing"},
        {",a,b,c\na,0,-1,2\n", "line 2: b must be a cost"},
        {",a,b,c\na,0,0,0\nb,0,0,0\nc,0,0,0\n", "do not vary"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        CostMatrix matrix;
        AmbleError error;
        assert_false(read_matrix(cases[i][0], &matrix, &error));
        check_message(&error, cases[i][1]);
        cost_matrix_free(&matrix);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same_track),
        cmocka_unit_test(wrong_tracks_are_refused_with_line_and_cause),
        cmocka_unit_test(damaged_files_are_read_or_refused),
        cmocka_unit_test(a_matrix_is_read_by_names),
        cmocka_unit_test(wrong_matrices_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
