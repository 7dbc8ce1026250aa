/* The prompt, driven through a real pseudo-terminal. The environment's MGCD names the program. */
#define _XOPEN_SOURCE 700 /* NOLINT: the name is the C library's, and it enables posix_openpt */

#include "tests/engine/support.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Only a hang runs into this: no test depends on speed. */
#define PATIENCE_MS 60000

#define CTRL_C "\003"
#define CTRL_D "\004"
#define UP "\033[A"

typedef struct {
    int terminal;
    pid_t child;
    text screen;
    slong seen; /* how much of the screen the expectations have passed */
    char folder[32];
} session;

static void start(session *s, const char *option, const char *argument, unsigned short columns) {
    s->terminal = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(s->terminal >= 0 && grantpt(s->terminal) == 0 && unlockpt(s->terminal) == 0);
    text_truncate(&s->screen, s->seen = 0);
    const char *program = getenv("MGCD");
    assert_non_null(program);
    s->child = fork();
    if (s->child != 0) return;
    setsid();
    const int own = open(ptsname(s->terminal), O_RDWR);
    ioctl(own, TIOCSWINSZ, &(struct winsize){.ws_row = 24, .ws_col = columns});
    for (int stream = 0; stream < 3; stream++) dup2(own, stream);
    close(s->terminal);
    setenv("HOME", s->folder, 1);
    setenv("TERM", "xterm", 1);
    setenv("INPUTRC", "/dev/null", 1);
    unsetenv("MGCD_HISTORY");
    if (program && chdir(s->folder) == 0) execl(program, "mgcd", option, argument, (char *)NULL);
    _exit(127);
}

/* False once the program has closed the terminal. */
static bool read_more(session *s) {
    struct pollfd ready = {.fd = s->terminal, .events = POLLIN};
    char buffer[4096];
    if (poll(&ready, 1, PATIENCE_MS) <= 0) fail_msg("the program hangs after:\n%s", text_string(&s->screen));
    const ssize_t count = read(s->terminal, buffer, sizeof buffer);
    if (count > 0) text_append_bytes(&s->screen, buffer, count);
    return count > 0;
}

static void expect(session *s, const char *wanted) {
    while (!strstr(text_string(&s->screen) + s->seen, wanted))
        if (!read_more(s)) fail_msg("'%s' never came after:\n%s", wanted, text_string(&s->screen) + s->seen);
    s->seen = strstr(text_string(&s->screen) + s->seen, wanted) - text_string(&s->screen) + (slong)strlen(wanted);
}

static void press(const session *s, const char *keys) {
    assert_int_equal(write(s->terminal, keys, strlen(keys)), strlen(keys));
}

/* Waits for the prompt, types, and waits for the answer. */
static void ask(session *s, const char *keys, const char *answer) {
    expect(s, "mgcd> ");
    press(s, keys);
    expect(s, answer);
}

static void expect_exit(session *s, int exit_status) {
    while (read_more(s)) continue;
    int outcome;
    assert_int_equal(waitpid(s->child, &outcome, 0), s->child);
    s->child = 0;
    close(s->terminal);
    assert_true(WIFEXITED(outcome));
    assert_int_equal(WEXITSTATUS(outcome), exit_status);
}

static void leave(session *s) {
    ask(s, CTRL_D, "");
    expect_exit(s, 0);
}

static int set_up(void **state) {
    static session s;
    s = (session){.folder = "/tmp/mgcd-test-XXXXXX"};
    *state = &s;
    setenv("NO_COLOR", "1", 1);
    return mkdtemp(s.folder) ? 0 : 1;
}

static void remove_file(session *s, const char *name) {
    text_truncate(&s->screen, 0);
    text_printf(&s->screen, "%s/%s", s->folder, name);
    unlink(text_string(&s->screen));
}

static int tear_down(void **state) {
    session *s = *state;
    if (s->child > 0 && kill(s->child, SIGKILL) == 0) waitpid(s->child, NULL, 0);
    remove_file(s, ".mgcd_history");
    remove_file(s, "plant.mgcd");
    text_clear(&s->screen);
    return rmdir(s->folder);
}

static void test_results_are_numbered(void **state) {
    session *s = *state;
    start(s, NULL, NULL, 80);
    expect(s, "Type help");
    ask(s, "p := (s + 1)^2\r", "%1 = s^2 + 2*s + 1");
    ask(s, "2 + 3;;\r", "");
    ask(s, "% + %1\r", "%3 = s^2 + 2*s + 6");
    ask(s, "1/0\r", "error: division by zero");
    ask(s, "?gcrd\r", "greatest common right divisor");
    ask(s, "??coprime\r", "is_left_coprime");
    assert_null(strstr(text_string(&s->screen), "\033[1;31m"));
    ask(s, "quit(3)\r", "");
    expect_exit(s, 3);
}

static void test_colour(void **state) {
    session *s = *state;
    unsetenv("NO_COLOR");
    start(s, NULL, NULL, 80);
    ask(s, "1/0\r", "\033[1;31merror:");
    leave(s);
}

static void test_continuation_lines(void **state) {
    session *s = *state;
    start(s, NULL, NULL, 80);
    ask(s, "[1, s\r", " ...> ");
    press(s, "0, 1]\r");
    expect(s, "%1 = [ 1,  s ;\r\n       0,  1 ]");
    ask(s, "function f(a)\r", " ...> ");
    press(s, CTRL_C);
    ask(s, "2 *\r", " ...> ");
    press(s, "21\r");
    expect(s, "%2 = 42");
    ask(s, "\033[200~a := [1, 2\r3, 4];;\rdet(a)\033[201~\r", "%4 = -2");
    ask(s, "(1 +\r", " ...> ");
    press(s, CTRL_D);
    expect(s, "never closed");
    leave(s);
}

static void test_history_is_kept(void **state) {
    session *s = *state;
    start(s, NULL, NULL, 80);
    ask(s, "111 * 111\r", "12321");
    leave(s);
    start(s, NULL, NULL, 80);
    ask(s, UP "\r", "%1 = 12321");
    leave(s);
}

static void test_completion(void **state) {
    session *s = *state;
    text path = {0};
    text_printf(&path, "%s/plant.mgcd", s->folder);
    FILE *script = fopen(text_string(&path), "w");
    text_clear(&path);
    assert_true(script && fputs("print(6 * 111)\n", script) >= 0 && fclose(script) == 0);
    start(s, NULL, NULL, 80);
    ask(s, "is_right_cop\t(s, s + 1)\r", "%1 = true");
    ask(s, "my_plant := rec(gain = 77, inner = rec(pole = -55));;\r", "");
    ask(s, "my_pl\t.ga\t + my_plant.inn\t.p\t\r", "%3 = 22");
    ask(s, "gcrd(s, s, meth\t\"frac\t)\r", "%4 = [s;]");
    ask(s, "load(\"pla\t)\r", "666");
    ask(s, "xgc\t\t", "xgcld");
    press(s, CTRL_C);
    expect(s, "\n");
    leave(s);
}

static void test_interrupt_keeps_variables(void **state) {
    static const char *const endless[] = {
        "while true do end", "xgcrd(random_matrix(4, 4, 900), random_matrix(4, 4, 900))",
        "fffg(random_matrix(8, 4, 400), method = \"fraction_free\")", "det(random_matrix(150, 150, 30))",
        "hermite(random_matrix(60, 60, 60, field = GF(256)))"};
    session *s = *state;
    start(s, NULL, NULL, 120);
    ask(s, "kept := 7\r", "%1 = 7");
    for (size_t i = 0; i < sizeof endless / sizeof *endless; i++) {
        ask(s, "if true then kept := 8; print(1000 + 1); ", "");
        press(s, endless[i]);
        press(s, " end\r");
        expect(s, "1001");
        poll(NULL, 0, 200);
        press(s, CTRL_C);
        expect(s, "interrupted");
        ask(s, "kept * 111\r", "777");
    }
    ask(s, "half typed", "typed");
    press(s, CTRL_C);
    expect(s, "\n");
    ask(s, "kept * 11\r", "77");
    leave(s);
}

static void test_interrupted_script(void **state) {
    session *s = *state;
    start(s, "-e", "print(1); while true do end", 80);
    expect(s, "1");
    press(s, CTRL_C);
    expect_exit(s, 130);
}

static void test_narrow_terminal(void **state) {
    session *s = *state;
    start(s, NULL, NULL, 44);
    ask(s, "[(s + 1)^9, 1; 2, s]\r", "%1 = [ /* 1,1 */ s^9 + 9*s^8 + 36*s^7 +\r\n");
    leave(s);
}

static void test_lesson(void **state) {
    session *s = *state;
    start(s, NULL, NULL, 80);
    ask(s, "lesson(3)\r", "3. Common divisors");
    expect(s, "[Enter takes the next step");
    ask(s, "det(D)\r", "s^4 + 2*s^3 - s^2 - 2*s");
    ask(s, "1/0\r", "error:");
    ask(s, "\r", "mgcd> R := gcrd(D, N)");
    expect(s, "[Enter continues.]");
    ask(s, "lesson(0)\r", "");
    ask(s, "\r", "");
    ask(s, "111*111\r", "12321");
    assert_null(strstr(text_string(&s->screen), "hermite"));
    leave(s);
}

#define TERMINAL_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {TERMINAL_TEST(test_results_are_numbered),
                                       TERMINAL_TEST(test_colour),
                                       TERMINAL_TEST(test_continuation_lines),
                                       TERMINAL_TEST(test_history_is_kept),
                                       TERMINAL_TEST(test_completion),
                                       TERMINAL_TEST(test_interrupt_keeps_variables),
                                       TERMINAL_TEST(test_interrupted_script),
                                       TERMINAL_TEST(test_narrow_terminal),
                                       TERMINAL_TEST(test_lesson)};
    return finish(cmocka_run_group_tests(tests, NULL, NULL));
}
