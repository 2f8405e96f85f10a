#include "base/log.h"

#include <errno.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* Lines that a stalled reader has not taken; later ones are dropped and counted. */
#define MAX_BACKLOG_BYTES (4 << 20)
/* Lines are gathered for this long, so that a busy daemon does not wake the writer for each. */
#define GATHER_MICROSECONDS 20000
#define FLUSH_SECONDS 1

const char *const log_level_names[] = {"debug", "info", "warning", "error", NULL};

static struct {
    LogLevel level;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    pthread_t writer;
    bool has_writer;
    Buffer backlog;
    long dropped;
} journal = {LOG_LEVEL_INFO, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};

static void write_out(const Buffer *lines) {
    size_t done = 0;
    while (done < lines->size) {
        ssize_t written = write(STDERR_FILENO, lines->bytes + done, lines->size - done);
        if (written < 0 && errno != EINTR) {
            return;
        }
        done += written > 0 ? (size_t)written : 0;
    }
}

static void *run_writer(void *unused) {
    for (bool goes_on = true; goes_on;) {
        pthread_mutex_lock(&journal.lock);
        while (journal.has_writer && !journal.backlog.size) {
            pthread_cond_wait(&journal.changed, &journal.lock);
        }
        Buffer lines = journal.backlog;
        long dropped = journal.dropped;
        journal.backlog = (Buffer){0};
        journal.dropped = 0;
        goes_on = journal.has_writer;
        pthread_mutex_unlock(&journal.lock);
        write_out(&lines);
        buffer_free(&lines);
        if (dropped) {
            log_message(LOG_LEVEL_WARNING, "log.dropped", "%ld lines were dropped", dropped);
        }
        if (goes_on) {
            usleep(GATHER_MICROSECONDS);
        }
    }
    return unused;
}

void log_set_level(LogLevel level) {
    journal.level = level;
}

void log_start_writer(void) {
    pthread_mutex_lock(&journal.lock);
    journal.has_writer = pthread_create(&journal.writer, NULL, run_writer, NULL) == 0;
    pthread_mutex_unlock(&journal.lock);
}

void log_stop_writer(void) {
    pthread_mutex_lock(&journal.lock);
    bool had_writer = journal.has_writer;
    journal.has_writer = false;
    pthread_cond_signal(&journal.changed);
    pthread_mutex_unlock(&journal.lock);
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += FLUSH_SECONDS;
    if (had_writer && pthread_timedjoin_np(journal.writer, NULL, &deadline) != 0) {
        pthread_detach(journal.writer);
    }
}

bool log_begin(JsonWriter *line, LogLevel level, const char *event) {
    if (level < journal.level) {
        return false;
    }
    struct timespec now;
    struct tm parts;
    char time[48];
    clock_gettime(CLOCK_REALTIME, &now);
    size_t length = strftime(time, sizeof time, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &parts));
    snprintf(time + length, sizeof time - length, ".%03dZ", (int)(now.tv_nsec / 1000000));
    *line = (JsonWriter){0};
    json_begin_object(line);
    json_string(json_key(line, "time"), time);
    json_string(json_key(line, "level"), log_level_names[level]);
    json_string(json_key(line, "event"), event);
    return true;
}

void log_end(JsonWriter *line) {
    json_end_object(line);
    buffer_add_text(&line->buffer, "\n");
    pthread_mutex_lock(&journal.lock);
    if (line->buffer.failed || journal.backlog.size > MAX_BACKLOG_BYTES) {
        journal.dropped++;
    } else if (journal.has_writer) {
        buffer_add(&journal.backlog, line->buffer.bytes, line->buffer.size);
        journal.dropped += journal.backlog.failed;
        journal.backlog.failed = false;
        pthread_cond_signal(&journal.changed);
    } else {
        write_out(&line->buffer);
    }
    pthread_mutex_unlock(&journal.lock);
    buffer_free(&line->buffer);
}

void log_message(LogLevel level, const char *event, const char *format, ...) {
    JsonWriter line;
    if (!log_begin(&line, level, event)) {
        return;
    }
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    json_string(json_key(&line, "message"), message);
    log_end(&line);
}
