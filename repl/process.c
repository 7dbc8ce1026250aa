#define _GNU_SOURCE /* NOLINT: the name is the C library's, and it enables sched_getaffinity */

#include "repl/process.h"

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* Linux keeps 128 MB free below the stack, so it can be enlarged this far after the program has started. */
#define WANTED_STACK ((rlim_t)96 << 20)

/* What builtins and the libraries may need below the deepest call. */
#define STACK_RESERVE ((rlim_t)2 << 20)

static atomic_bool interrupted;
static bool is_interactive;

static void write_message(const char *message) {
    const int saved = errno;
    while (write(STDERR_FILENO, message, strlen(message)) < 0 && errno == EINTR) continue;
    errno = saved;
}

static void on_interrupt(int number UNUSED) {
    const bool again = atomic_exchange(&interrupted, true);
    if (!is_interactive && !again) alarm(1);
    if (is_interactive && again) write_message("\nStopping as soon as this step ends. Ctrl-\\ leaves mgcd at once.\n");
}

static void on_alarm(int number UNUSED) {
    write_message("interrupted\n");
    _exit(EXIT_INTERRUPTED);
}

FLINT_NORETURN static void on_library_failure(void) {
    fflush(stdout);
    write_message("error: out of memory, or a number is too large for the arithmetic library\n");
    _exit(EXIT_ERROR);
}

static void *gmp_reallocate(void *memory, size_t old_size UNUSED, size_t size) {
    memory = realloc(memory, size);
    if (!memory) on_library_failure();
    return memory;
}

static void *gmp_allocate(size_t size) { return gmp_reallocate(NULL, 0, size); }

static size_t enlarge_stack(void) {
    struct rlimit limit;
    getrlimit(RLIMIT_STACK, &limit);
#ifdef __linux__
    if (limit.rlim_cur < WANTED_STACK) {
        limit.rlim_cur = FLINT_MIN(WANTED_STACK, limit.rlim_max);
        setrlimit(RLIMIT_STACK, &limit);
        getrlimit(RLIMIT_STACK, &limit);
    }
#endif
    const rlim_t size = FLINT_MIN(limit.rlim_cur, WANTED_STACK);
    return (size_t)(size - FLINT_MIN(STACK_RESERVE, size / 2));
}

/* Feeds the first socket and drains the other two, until those have closed. */
static void converse_with(struct pollfd ends[3], const text *input, text *const outputs[2]) {
    char buffer[16384];
    for (slong sent = 0; (ends[1].fd >= 0 || ends[2].fd >= 0) && !process_interrupted();) {
        if (poll(ends, 3, -1) < 0) continue;
        for (int i = 0; i < 3; i++) {
            if (!ends[i].revents) continue;
            const ssize_t count = i == 0 ? send(ends[i].fd, input->bytes + sent, (size_t)(input->length - sent),
                                                MSG_NOSIGNAL | MSG_DONTWAIT)
                                         : read(ends[i].fd, buffer, sizeof buffer);
            if (count > 0) i == 0 ? (void)(sent += count) : text_append_bytes(outputs[i - 1], buffer, count);
            if (count > 0 || (count < 0 && errno == EAGAIN)) continue;
            close(ends[i].fd);
            ends[i].fd = -1;
        }
    }
}

/* Sockets stand for pipes, since writing to a closed one can be kept from raising SIGPIPE. */
static int run_program(const char *const *arguments, const text *input, text *output, text *errors) {
    const union {
        const char *const *ours;
        char *const *posix;
    } words = {arguments};
    struct pollfd ends[3];
    int theirs[3], failure = 0;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < 3; i++) {
        int pair[2] = {-1, -1};
        if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0) failure = errno;
        ends[i] = (struct pollfd){.fd = pair[0], .events = i == 0 ? POLLOUT : POLLIN};
        posix_spawn_file_actions_adddup2(&actions, theirs[i] = pair[1], i);
    }
    pid_t child = 0;
    if (!failure) failure = posix_spawnp(&child, arguments[0], &actions, NULL, words.posix, environ);
    posix_spawn_file_actions_destroy(&actions);
    for (int i = 0; i < 3; i++) close(theirs[i]);
    if (!failure) converse_with(ends, input, (text *[]){output, errors});
    for (int i = 0; i < 3; i++) close(ends[i].fd);
    int outcome = 0;
    if (!failure && process_interrupted()) kill(child, SIGKILL);
    if (!failure) waitpid(child, &outcome, 0);
    errno = failure;
    return failure ? -1 : WIFEXITED(outcome) ? WEXITSTATUS(outcome) : 1;
}

void process_start(interpreter *in, bool interactive) {
    is_interactive = interactive;
    in->has_prompt = interactive;
    in->run_program = run_program;
    in->engine.cancel = &interrupted;
    in->stack_size = enlarge_stack();
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    action.sa_handler = on_alarm;
    if (!interactive) sigaction(SIGALRM, &action, NULL);
    flint_set_abort(on_library_failure);
    mp_set_memory_functions(gmp_allocate, gmp_reallocate, NULL);
}

bool process_interrupted(void) { return atomic_load(&interrupted); }
void process_resume(void) { atomic_store(&interrupted, false); }

bool process_wait_for_input(int (*has_pending_signal)(void)) {
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    const bool pending = process_interrupted() || (has_pending_signal && has_pending_signal());
    const bool ready =
        !pending && (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &before) >= 0 || errno != EINTR);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return ready;
}

int process_core_count(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

bool terminal_has_colour(FILE *stream) {
    const char *no_colour = getenv("NO_COLOR"), *type = getenv("TERM");
    return isatty(fileno(stream)) && !(no_colour && *no_colour) && type && strcmp(type, "dumb") != 0;
}

slong terminal_width(void) {
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) return size.ws_col;
    const char *columns = getenv("COLUMNS");
    const slong width = columns ? strtol(columns, NULL, 10) : isatty(STDOUT_FILENO) ? 80 : 0;
    return FLINT_MAX(width, 0);
}
