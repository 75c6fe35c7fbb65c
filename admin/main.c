/* dosdock: take the common options, find the command in the catalog, and run it. */
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "admin/cli/arguments.h"
#include "admin/cli/catalog.h"
#include "admin/cli/help.h"
#include "admin/cli/terminal.h"
#include "base/command.h"
#include "base/os/installed.h"
#include "server/control/lines.h"

struct line {
    char **words; /* what is left without the common options */
    int count;
    bool help, version;
};

static const char *default_state(void)
{
    const char *named = getenv("DOSDOCK_STATE");

    if (named && *named)
        return named;
    /* That of `make run`. */
    return access("state/" CONTROL_SOCKET, F_OK) == 0 ? "state" : INSTALLED_STATE;
}

static enum error take_common_options(struct line *line, struct invocation *invocation)
{
    char **word = line->words;

    for (; *word && strcmp(*word, "--") != 0; word++) {
        if (strcasecmp(*word, "--state") == 0)
            invocation->state = word[1] ? *++word : "";
        else if (strncasecmp(*word, "--state=", strlen("--state=")) == 0)
            invocation->state = *word + strlen("--state=");
        else if (strcasecmp(*word, "--json") == 0)
            invocation->json = true;
        else if (strcasecmp(*word, "--version") == 0)
            line->version = true;
        else if (strcasecmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0 ||
                 (line->count == 0 && strcasecmp(*word, "help") == 0))
            line->help = true;
        else
            line->words[line->count++] = *word;
    }
    while (*word)
        line->words[line->count++] = *word++;
    return *invocation->state ? OK
                              : fail(ERROR_INVALID, "--state needs a value; write --state DIR");
}

static enum error explain(const struct line *line, const struct command *command)
{
    bool noun = line->count == 1 && catalog_has_verbs(line->words[0]);

    if (!command && !noun && line->count > 0)
        return catalog_complain(line->words, line->count);
    if (command)
        help_command(command);
    if (command && noun)
        putchar('\n');
    if (!command || noun)
        help_list(noun ? line->words[0] : NULL);
    return OK;
}

/* Leaves invocation->command NULL if there is nothing more to do. */
static enum error understand(struct line *line, struct invocation *invocation)
{
    int used;

    TRY(take_common_options(line, invocation));
    if (line->version) {
        puts("dosdock " DOSDOCK_VERSION);
        return OK;
    }
    const struct command *command = catalog_find(line->words, line->count, &used);
    if (line->help)
        return explain(line, command);
    if (!command)
        return catalog_complain(line->words, line->count);
    invocation->command = command;
    return arguments_read(command, line->words + used, line->count - used, invocation->arguments);
}

static int complain(int status)
{
    fflush(stdout);
    fputs(COMMAND_PREFIX, stderr);
    terminal_write(stderr, error_text());
    fputc('\n', stderr);
    return status;
}

static int run(struct line *line, struct invocation *invocation)
{
    if (understand(line, invocation) != OK)
        return complain(EXIT_USAGE);
    const struct command *command = invocation->command;
    if (command && (command->run ? command->run : command_perform)(invocation) != OK)
        return complain(EXIT_FAILURE);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        error_set_errno("cannot write the output");
        return complain(EXIT_FAILURE);
    }
    return invocation->exit_status;
}

int main(int argc, char **argv)
{
    struct line line = {.words = argv + (argc > 0)};
    struct invocation invocation = {
        .arguments = json_object(), .state = default_state(), .connection = -1};

    setlocale(LC_CTYPE, "C.UTF-8"); /* for the widths of characters in tables */
    int status = run(&line, &invocation);
    json_decref(invocation.arguments);
    return status;
}
