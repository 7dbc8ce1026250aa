#include "engine/context.h"

#include "engine/memory.h"

#include <pthread.h>

/* Starting and joining a thread costs about as much as this many word operations. */
#define THREAD_COST 1e5

bool context_cancelled(const context *ctx) {
    return ctx->cancel && atomic_load_explicit(ctx->cancel, memory_order_relaxed);
}

status context_status(const context *ctx) { return context_cancelled(ctx) ? STATUS_CANCELLED : STATUS_OK; }

void context_trace(const context *ctx, const struct polymat *shown, const char *format, ...) {
    if (!ctx->trace) return;
    text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&line, format, arguments);
    va_end(arguments);
    ctx->trace(ctx->listener, text_string(&line), shown);
    text_clear(&line);
}

context context_quiet(const context *ctx) { return (context){.cancel = ctx->cancel, .threads = ctx->threads}; }

context context_worker(const context *ctx) { return (context){.cancel = ctx->cancel, .threads = 1}; }

typedef struct {
    const context *ctx;
    slong count;
    atomic_long next;
    void (*task)(void *data, slong i);
    void *data;
} task_queue;

static void drain(task_queue *queue) {
    while (!context_cancelled(queue->ctx)) {
        const slong i = atomic_fetch_add(&queue->next, 1);
        if (i >= queue->count) return;
        queue->task(queue->data, i);
    }
}

static void *work(void *queue) {
    drain(queue);
    flint_cleanup();
    return NULL;
}

/* Threads live for one loop only. So nothing runs between statements, and the process can fork safely there. */
status context_parallel(const context *ctx, slong count, double cost, void (*task)(void *data, slong i), void *data) {
    task_queue queue = {.ctx = ctx, .count = count, .task = task, .data = data};
    const double worthwhile = (double)count * cost / THREAD_COST;
    const slong wanted = (slong)FLINT_MIN((double)FLINT_MIN(ctx->threads, count), worthwhile) - 1;
    pthread_t *threads = wanted > 0 ? memory_array(wanted, sizeof(pthread_t)) : NULL;
    slong started = 0;
    while (started < wanted && pthread_create(&threads[started], NULL, work, &queue) == 0) started++;
    drain(&queue);
    for (slong i = 0; i < started; i++) pthread_join(threads[i], NULL);
    flint_free(threads);
    return context_status(ctx);
}
