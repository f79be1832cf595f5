#include "app/cli/progress.h"

#include <stdio.h>
#include <unistd.h>

#define QUIET_TIME G_TIME_SPAN_SECOND
#define INTERVAL (G_TIME_SPAN_SECOND / 5)
#define ERASE_TO_LINE_END "\033[K"

struct Ticker {
    const char *work;
    GAsyncQueue *stop;
    GThread *thread;
};

void progress_show(Progress *progress, const char *format, ...)
{
    gint64 now = g_get_monotonic_time();
    if (!progress->due)
        progress->due = now + QUIET_TIME;
    if (now < progress->due)
        return;
    progress->due = now + INTERVAL;
    if (!isatty(STDERR_FILENO) || g_strcmp0(g_getenv("TERM"), "dumb") == 0)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s" ERASE_TO_LINE_END "\r", text);
    progress->shown = TRUE;
}

void progress_hide(Progress *progress)
{
    if (progress->shown)
        fputs(ERASE_TO_LINE_END, stderr);
    *progress = (Progress){0};
}

static gpointer tick(gpointer data)
{
    Ticker *ticker = data;
    Progress progress = {0};
    gint64 start = g_get_monotonic_time();
    do {
        guint seconds = (guint)((g_get_monotonic_time() - start) / G_TIME_SPAN_SECOND);
        progress_show(&progress, "%s: %u s", ticker->work, seconds);
    } while (!g_async_queue_timeout_pop(ticker->stop, INTERVAL));
    progress_hide(&progress);
    return NULL;
}

Ticker *ticker_start(const char *work)
{
    if (!isatty(STDERR_FILENO))
        return NULL;
    Ticker *ticker = g_new(Ticker, 1);
    *ticker = (Ticker){work, g_async_queue_new(), NULL};
    ticker->thread = g_thread_new("ticker", tick, ticker);
    return ticker;
}

void ticker_stop(Ticker *ticker)
{
    if (!ticker)
        return;
    g_async_queue_push(ticker->stop, ticker);
    g_thread_join(ticker->thread);
    g_async_queue_unref(ticker->stop);
    g_free(ticker);
}
