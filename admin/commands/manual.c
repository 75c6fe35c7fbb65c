/* The command reference of the man page and of docs/host.md, from the commands' rows. */
#include <stdio.h>
#include <string.h>

#include "admin/cli/catalog.h"
#include "admin/cli/help.h"

/* In each pattern, @ stands for the next text. */
struct markup {
    const char *name;
    void (*put)(const char *text, bool literal);
    const char *noun, *usage, *paragraph, *parameter, *after_parameters, *example;
};

static void put_roff(const char *text, bool literal)
{
    (void)literal;
    fputs("\\&", stdout);
    for (; *text; text++) {
        if (*text == '-' || *text == '\\')
            fputs(*text == '-' ? "\\-" : "\\e", stdout);
        else if (*text == '\n')
            fputs(text[1] == '\n' ? "\n.sp" : "\n\\&", stdout);
        else
            putchar(*text);
    }
}

static void put_markdown(const char *text, bool literal)
{
    for (; *text; text++) {
        if (!literal && strchr("\\*<`", *text))
            putchar('\\');
        putchar(*text);
    }
}

static const struct markup markups[] = {
    {"man", put_roff, ".SS @\n", ".PP\n\\fBdosdock @\\fR\n", ".IP \"\" 4\n@\n",
     ".RS 4\n.TP\n\\fB@\\fR\n@\n.RE\n", "", ".IP \"\" 4\nExample: dosdock @\n"},
    {"markdown", put_markdown, "### @\n\n", "**`dosdock @`**\n\n", "@\n\n", "- `@`: @\n", "\n",
     "Example: `dosdock @`\n\n"},
};

static void put(const struct markup *markup, const char *pattern, const char *first,
                const char *second)
{
    for (const char *at = pattern; *at; at++) {
        if (*at != '@') {
            putchar(*at);
            continue;
        }
        markup->put(first, at[1] == '`');
        first = second;
    }
}

static void put_command(const struct markup *markup, const struct command *command)
{
    char text[4 * HELP_LINE];

    put(markup, markup->usage, help_usage(command, text), "");
    snprintf(text, sizeof text, "%s.%s%s", command->summary, command->details ? " " : "",
             command->details ? command->details : "");
    put(markup, markup->paragraph, text, "");
    for (size_t i = 0; i < COMMAND_MAX_PARAMETERS && command->parameters[i].spelling; i++)
        put(markup, markup->parameter, command->parameters[i].spelling,
            help_parameter(&command->parameters[i], text));
    if (command->parameters[0].spelling)
        put(markup, markup->after_parameters, "", "");
    if (command->example)
        put(markup, markup->example, command->example, "");
}

static enum error print_manual(struct invocation *invocation)
{
    const struct markup *markup = markups;
    char noun[HELP_LINE];

    while (strcmp(markup->name, command_text(invocation, "format")) != 0)
        markup++;
    for (size_t i = 0; catalog_at(i); i++) {
        const struct command *command = catalog_at(i);
        snprintf(noun, sizeof noun, "%.*s", catalog_noun_length(command), command->words);
        if (catalog_starts_noun(i))
            put(markup, markup->noun, noun, "");
        put_command(markup, command);
    }
    return OK;
}

const struct command manual_commands[] = {
    {
        .words = "manual",
        .summary = "Print the reference of all commands",
        .hidden = true,
        .parameters = {{"FORMAT", "the markup", .choices = "man|markdown"}},
        .run = print_manual,
    },
    {0},
};
