# Writes the C that holds the library's .mgcd files and the lessons: awk -f embed.awk stdlib/*.mgcd docs/course/*.mgcd
#
# In the library, a definition is the comment above a function and the function, whose head is on one line. The comment is its
# help, but for the lines that start with "#> ", which are its example, or with "#~ " if that is not to be run with the help.
# A definition without an example is for the library's own use.
function quoted(string,    out, i, c) {
    for (i = 1; i <= length(string); i++) {
        c = substr(string, i, 1)
        out = out (c == "\n" ? "\\n" : index("\\\"?", c) ? "\\" c : c)
    }
    return "\"" out "\""
}

function end_definition(    count, list, i, parts, parameters, record) {
    if (name != "") {
        count = split(head, list, ", ")
        for (i = 1; i <= count; i++) {
            parts = split(list[i], pair, " = ")
            parameters = parameters "{" quoted(pair[1]) ", TAKES_ANY, " (parts == 1 ? "NULL" : quoted(pair[2] == "none" ? "" : pair[2])) ", NULL}, "
        }
        record = "    {" quoted(name) ", NULL, {" (count ? parameters : "{0}") "},\n     .help = " quoted(help) ",\n     .code =\n" code
        if (example == "")
            internal = internal record "    },\n"
        else
            printf "%s     , .example = %s, .example_is_silent = %d},\n", record, quoted(example), silent
    }
    name = help = example = code = ""
    silent = 0
}

function end_file() {
    end_definition()
    if (is_library) print "    {0},\n};"
}

BEGIN { print "#include \"stdlib/library.h\"\n#pragma GCC diagnostic ignored \"-Woverlength-strings\"" }

FNR == 1 {
    end_file()
    base = FILENAME
    sub(/.*\//, "", base)
    is_library = FILENAME ~ /^stdlib/
    if (is_library) print "const builtin scripted_" substr(base, 1, length(base) - 5) "[] = {"
    else lessons = lessons (lessons == "" ? "" : "},\n") "    {" quoted(base) ",\n"
}

!is_library { lessons = lessons "        " quoted($0 "\n") "\n"; next }

/^$/ { end_definition(); next }
/^#[>~] / { example = example (example == "" ? "" : "\n") substr($0, 4); silent = /^#~/; next }
/^# / { help = help (help == "" ? "" : " ") substr($0, 3) }
name == "" && /^[a-z]/ {
    head = $0
    sub(/^function /, "", head)
    sub(/\)( := .*)?$/, "", head)
    name = substr(head, 1, index(head, "(") - 1)
    head = substr(head, length(name) + 2)
}
{ code = code "        " quoted($0 "\n") "\n" }

END {
    end_file()
    print "const builtin scripted_internals[] = {\n" internal "    {0},\n};"
    print "const course_lesson course_lessons[] = {\n" lessons (lessons == "" ? "" : "},\n") "    {0},\n};"
}
