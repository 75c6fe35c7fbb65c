#include "server/render/contract/report.h"

#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "server/render/contract/names.h"

/* Messages quote the job, and reach terminals and JSON. */
static void make_printable(char *text)
{
    for (; *text; text++)
        if (*text < ' ' || *text > '~')
            *text = '?';
}

static void add_warning(struct render_report *report, const char *text)
{
    if (report->warning_count == RENDER_WARNINGS)
        return;
    for (unsigned i = 0; i < report->warning_count; i++)
        if (!strcmp(report->warnings[i], text))
            return;
    if (report->warning_count == RENDER_WARNINGS - 1)
        text = "further warnings were left out";
    snprintf(report->warnings[report->warning_count++], RENDER_WARNING_SIZE, "%s", text);
}

__attribute__((format(printf, 3, 0))) static void format_warning(struct render_report *report,
                                                                 char text[RENDER_WARNING_SIZE],
                                                                 const char *format,
                                                                 va_list arguments)
{
    vsnprintf(text, RENDER_WARNING_SIZE, format, arguments);
    make_printable(text);
    add_warning(report, text);
}

void report_warn(struct render_report *report, const char *format, ...)
{
    char text[RENDER_WARNING_SIZE];
    va_list arguments;

    va_start(arguments, format);
    format_warning(report, text, format, arguments);
    va_end(arguments);
}

void report_dropped(struct render_report *report, const char *format, ...)
{
    char text[RENDER_WARNING_SIZE];
    va_list arguments;

    va_start(arguments, format);
    format_warning(report, text, format, arguments);
    va_end(arguments);
    if (!report_is_incomplete(report))
        snprintf(report->dropped, sizeof report->dropped, "%s", text);
}

void report_seems(struct render_report *report, const char *language)
{
    if (*report->seems)
        return;
    snprintf(report->seems, sizeof report->seems, "%s", language);
    make_printable(report->seems);
}

static bool can_be_read(const char *language)
{
    for (const char *const *name = language_names; *name; name++)
        if (names_match(*name, language))
            return true;
    return false;
}

const char *report_verdict(const struct render_report *report, char text[RENDER_VERDICT_SIZE])
{
    const char *seems = report->seems;

    if (!*seems)
        snprintf(text, RENDER_VERDICT_SIZE, "not all of the job came out (read as %s): %s",
                 language_name(report->language), report->dropped);
    else if (can_be_read(seems))
        snprintf(text, RENDER_VERDICT_SIZE,
                 "the job seems to be %s, but was read as %s; use --language %s", seems,
                 language_name(report->language), seems);
    else
        snprintf(text, RENDER_VERDICT_SIZE,
                 "the job seems to be %s, which dosdock cannot draw; choose another printer in the "
                 "program, or pass it to such a printer with --language raw",
                 seems);
    return text;
}

void report_write(const struct render_report *report, enum error error, int file)
{
    json_t *warnings = json_array();
    /* clang-format off */
    json_t *line = json_pack("{ss si sO sb ss* ss* so}",
        "language", language_name(report->language),
        "pages", (int)report->pages,
        "warnings", warnings,
        "incomplete", report_is_incomplete(report),
        "dropped", *report->dropped ? report->dropped : NULL,
        "seems", *report->seems ? report->seems : NULL,
        "ticket", ticket_to_json(&report->ticket));
    /* clang-format on */
    char cause[512];

    for (unsigned i = 0; i < report->warning_count; i++)
        json_array_append_new(warnings, json_string(report->warnings[i]));
    if (error != OK) {
        snprintf(cause, sizeof cause, "%s", error_text());
        make_printable(cause);
        json_object_set_new(line, "error", json_string(cause));
        json_object_set_new(line, "kind", json_integer(error));
    }
    json_dumpfd(line, file, 0);
    dprintf(file, "\n");
    json_decref(warnings);
    json_decref(line);
}

bool report_read(struct render_report *report, const char *line, enum error *error)
{
    json_t *object = json_loads(line, 0, NULL), *warnings = json_object_get(object, "warnings");
    struct render_options named = render_defaults;
    const char *language, *cause = NULL, *dropped = NULL, *seems = "", *warning;
    int pages = 0, kind = OK;
    bool valid =
        !json_unpack(object, "{ss si s?s s?s s?s s?i}", "language", &language, "pages", &pages,
                     "dropped", &dropped, "seems", &seems, "error", &cause, "kind", &kind) &&
        options_set(&named, "language", language) == OK;

    *report = (struct render_report){.language = named.language, .pages = pages};
    report->ticket = ticket_from_json(json_object_get(object, "ticket"));
    for (size_t i = 0; (warning = json_string_value(json_array_get(warnings, i))); i++)
        report_warn(report, "%s", warning);
    if (dropped)
        report_dropped(report, "%s", dropped);
    report_seems(report, seems);
    *error = cause ? fail((enum error)kind, "%s", cause) : OK;
    json_decref(object);
    return valid;
}
