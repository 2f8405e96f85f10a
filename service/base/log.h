/* The log: one JSON object a line, on standard error. Any thread may write. */
#ifndef SERVICE_BASE_LOG_H
#define SERVICE_BASE_LOG_H

#include "json/writer.h"

typedef enum LogLevel {
    LOG_LEVEL_DEBUG,
    LOG_LEVEL_INFO,
    LOG_LEVEL_WARNING,
    LOG_LEVEL_ERROR,
} LogLevel;

/* By level, ending in NULL. */
extern const char *const log_level_names[];

/* Call before other threads start. */
void log_set_level(LogLevel level);

/* Between these two a thread writes the lines, so that a reader who stalls holds nobody up. */
void log_start_writer(void);

void log_stop_writer(void);

/* `event` is a constant that a program can match, such as "world.baked". */
void log_message(LogLevel level, const char *event, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For a line with fields of its own. If this returns true, write them to `line` and call log_end. */
bool log_begin(JsonWriter *line, LogLevel level, const char *event);

void log_end(JsonWriter *line);

#endif
