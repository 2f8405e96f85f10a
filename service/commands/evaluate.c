/* amble evaluate: how like recorded people the agents walk. */
#include <stdio.h>

#include "command.h"
#include "evaluate/drawing.h"
#include "evaluate/files.h"
#include "evaluate/report.h"

typedef struct Options {
    const char *world, *svg;
    bool same_trip, matrix, json;
    TrackUnits units;
    Method method;
} Options;

typedef struct Evaluation {
    const Options *options;
    Table table;
    Scene scene;
    JsonWriter report; /* text goes straight into its buffer */
    Buffer drawing;
    const char *file; /* the one that an error is about */
    AmbleError error;
} Evaluation;

enum {
    LONGEST_PATH = 4096,
};

static void set_defaults(void *object) {
    *(Options *)object = (Options){.units = {.frame_rate = 25, .scale = 1},
                                   .method = {.radius = 0.25f, .min_distance = 2, .points = 100}};
}

static bool is_given(const char *text) {
    return text && *text;
}

static bool check_options(void *object, AmbleError *error) {
    const Options *options = object;
    if (options->matrix && (options->same_trip || is_given(options->world) || is_given(options->svg))) {
        return amble_fail(error, AMBLE_INVALID, "/matrix",
                          "has no tracks, so it does not go with --same-trip, --world or --svg");
    }
    return options->method.points != 1 ||
           amble_fail(error, AMBLE_INVALID, "/points", "must be 0, or 2 or more");
}

static const Field option_fields[] = {
    {"world", FIELD_TEXT, AT(Options, world), "A world's JSON file. Without it the ground is open.",
     RANGE(0, LONGEST_PATH)},
    {"svg", FIELD_TEXT, AT(Options, svg), "Write a drawing to this file.", RANGE(0, LONGEST_PATH)},
    {"json", FIELD_BOOL, AT(Options, json), "Report in JSON, with every trip or pair."},
    {"same_trip", FIELD_BOOL, AT(Options, same_trip),
     "The tracks are of one trip: give the cost matrix, the ANOVA and Tukey's test."},
    {"matrix", FIELD_BOOL, AT(Options, matrix),
     "The file is a cost matrix: give the ANOVA and Tukey's test."},
    {"frame_rate", FIELD_DOUBLE, AT(Options, units.frame_rate), "Frame numbers a second.", RANGE(0.001, 1e6)},
    {"scale", FIELD_DOUBLE, AT(Options, units.scale), "Metres in one unit of the tracks.", RANGE(1e-6, 1e6)},
    {"radius", FIELD_FLOAT, AT(Options, method.radius), "Of every body, in metres.",
     RANGE(AMBLE_MIN_RADIUS, AMBLE_MAX_RADIUS)},
    {"min_distance", FIELD_FLOAT, AT(Options, method.min_distance),
     "Metres from start to end below which a track is no trip.", RANGE(0.1, AMBLE_MAX_COORDINATE)},
    {"points", FIELD_INT, AT(Options, method.points),
     "Evenly spaced points of each path that are compared; 0 takes the recorded ones.",
     RANGE(0, AMBLE_MAX_WARPED_POINTS)},
};

static const Schema options_schema = {"EvaluateOptions", "The flags of amble evaluate.",
                                      FIELDS(Options, option_fields), .defaults = set_defaults,
                                      .check = check_options};

static bool load_world(Evaluation *evaluation) {
    const char *path = evaluation->options->world;
    Buffer json = {0};
    bool loaded = read_input_file(path, &json, &evaluation->error) &&
                  scene_read_world(&evaluation->scene, json.bytes, json.size, &evaluation->error);
    buffer_free(&json);
    evaluation->file = loaded ? evaluation->file : path;
    return loaded;
}

static bool load_scene(Evaluation *evaluation) {
    Scene *scene = &evaluation->scene;
    AmbleError *error = &evaluation->error;
    return recording_read(&evaluation->table, evaluation->options->units, &scene->recording, error) &&
           (is_given(evaluation->options->world) ? load_world(evaluation) : scene_lay_floor(scene, error)) &&
           recording_place(&scene->recording, &scene->axes, error);
}

static bool run_trips(Evaluation *evaluation) {
    const Scene *scene = &evaluation->scene;
    TripResults results;
    bool done = evaluate_trips(scene, evaluation->options->method, &results, &evaluation->error);
    if (done && evaluation->options->json) {
        report_trips_json(&evaluation->report, &scene->recording, &results);
    } else if (done) {
        report_trips(&evaluation->report.buffer, &scene->recording, &results);
    }
    if (done && is_given(evaluation->options->svg)) {
        draw_trips(&evaluation->drawing, scene, &results);
    }
    trip_results_free(&results);
    return done;
}

static bool run_same_trip(Evaluation *evaluation) {
    SameTrip result;
    bool done =
        evaluate_same_trip(&evaluation->scene, evaluation->options->method, &result, &evaluation->error);
    if (done && evaluation->options->json) {
        report_same_trip_json(&evaluation->report, &result);
    } else if (done) {
        report_same_trip(&evaluation->report.buffer, &result);
    }
    if (done && is_given(evaluation->options->svg)) {
        draw_same_trip(&evaluation->drawing, &evaluation->scene, &result);
    }
    same_trip_free(&result);
    return done;
}

static bool run_matrix(Evaluation *evaluation) {
    CostMatrix matrix;
    bool done = cost_matrix_read(&evaluation->table, &matrix, &evaluation->error) &&
                cost_matrix_analyse(&matrix, &evaluation->error);
    if (done && evaluation->options->json) {
        report_matrix_json(&evaluation->report, &matrix);
    } else if (done) {
        report_matrix(&evaluation->report.buffer, &matrix);
    }
    cost_matrix_free(&matrix);
    return done;
}

static bool evaluate(Evaluation *evaluation) {
    const Options *options = evaluation->options;
    if (options->json) {
        json_begin_object(&evaluation->report);
    }
    bool done = options->matrix ? run_matrix(evaluation)
                                : load_scene(evaluation) && (options->same_trip ? run_same_trip(evaluation)
                                                                                : run_trips(evaluation));
    if (options->json) {
        json_end_object(&evaluation->report);
        buffer_add_text(&evaluation->report.buffer, "\n");
    }
    return done;
}

static bool write_results(Evaluation *evaluation) {
    evaluation->file = evaluation->options->svg;
    if (is_given(evaluation->file) &&
        !write_output_file(evaluation->file, &evaluation->drawing, &evaluation->error)) {
        return false;
    }
    evaluation->file = "standard output";
    return write_output_file("-", &evaluation->report.buffer, &evaluation->error);
}

/* Messages quote the file, which must not steer the terminal. */
static void hide_control_characters(char *text) {
    for (; *text; text++) {
        *text = (unsigned char)*text < ' ' ? '?' : *text;
    }
}

static int run(const void *options, char *const *operands, __attribute__((unused)) int operand_count) {
    Evaluation evaluation = {.options = options, .file = operands[0]};
    const AmbleError *error = &evaluation.error;
    bool done = table_read_file(operands[0], &evaluation.table, &evaluation.error) && evaluate(&evaluation) &&
                write_results(&evaluation);
    if (!done) {
        hide_control_characters(evaluation.error.message);
        fprintf(stderr, "amble: %s: %s%s%s\n", evaluation.file, error->field, *error->field ? ": " : "",
                error->message);
    }
    table_free(&evaluation.table);
    scene_free(&evaluation.scene);
    buffer_free(&evaluation.report.buffer);
    buffer_free(&evaluation.drawing);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

const Command evaluate_command = {.name = "evaluate",
                                  .summary = "Compare the agents' walking with recorded tracks of people",
                                  .operands = "FILE",
                                  .min_operands = 1,
                                  .max_operands = 1,
                                  .options = &options_schema,
                                  .run = run};
