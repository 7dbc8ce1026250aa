/* The course. At the prompt, the host takes a lesson's steps one by one. */
#include "lang/run.h"
#include "stdlib/library.h"

static void list_lessons(const interpreter *in) {
    for (const course_lesson *each = course_lessons; each->name; each++)
        fprintf(in->out, "%.*s\n", (int)strcspn(each->code + 2, "\n"), each->code + 2);
    fputs("\nlesson(1) starts the first.\n", in->out);
}

static const value *run_lesson(const call *c) {
    interpreter *in = c->in;
    in->is_unrecorded = true;
    if (!c->arguments[0]) {
        list_lessons(in);
        return value_nothing(in);
    }
    slong count = 0;
    while (course_lessons[count].name) count++;
    const slong number = call_integer(c, 0);
    if (number > count) return fail(call_at(c, 0), "there is no lesson %ld; they run from 1 to %ld", number, count);
    if (number == 0 || in->has_prompt) {
        in->lesson = number ? course_lessons[number - 1].code : NULL;
        in->lesson_is_new = number > 0;
        return value_nothing(in);
    }
    source *whole = source_new(course_lessons[number - 1].name);
    text_append(&whole->code, course_lessons[number - 1].code);
    const bool finished = run_nested(in, &(script){.source = whole, .as_typed = true, .presenter = &lesson_presenter});
    source_release(whole);
    return finished ? value_nothing(in) : NULL;
}

const builtin lesson_builtins[] = {
    {"lesson",
     run_lesson,
     {OPTIONAL("n", TAKES_COUNT)},
     .is_command = true,
     .help = "Starts lesson n of the course on linear systems, or lists the lessons. At the prompt, an empty line "
             "takes the next "
             "step, and you may type anything between steps; lesson(0) ends it. In a script it runs to its end. A "
             "lesson sets variables, as if you had typed it.",
     .example = "lesson()"},
    {0},
};
