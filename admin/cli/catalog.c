#include "admin/cli/catalog.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "admin/cli/suggestion.h"
#include "admin/command_files.h"

#define MAX_COMMANDS 128

#define DECLARE(rows) extern const struct command(rows)[];
#define LIST(rows)    rows,
COMMAND_FILES(DECLARE)
static const struct command *const files[] = {COMMAND_FILES(LIST) NULL};

static const struct command *sorted[MAX_COMMANDS + 1];

static void insert(const struct command *command, size_t at)
{
    assert(at < MAX_COMMANDS);
    for (; at > 0 && strcmp(sorted[at - 1]->words, command->words) > 0; at--)
        sorted[at] = sorted[at - 1];
    sorted[at] = command;
}

const struct command *catalog_at(size_t index)
{
    size_t count = 0;

    if (!sorted[0])
        for (const struct command *const *file = files; *file; file++)
            for (const struct command *command = *file; command->words; command++)
                if (!command->hidden)
                    insert(command, count++);
    return sorted[index];
}

int catalog_noun_length(const struct command *command)
{
    return (int)strcspn(command->words, " ");
}

/* What follows the first of `words` if that is `word`, else NULL. */
static const char *after(const char *words, const char *word)
{
    size_t length = strcspn(words, " ");

    if (strlen(word) != length || strncasecmp(words, word, length) != 0)
        return NULL;
    return words + length + (words[length] == ' ');
}

const char *catalog_verb(const struct command *command, const char *noun)
{
    const char *verb = after(command->words, noun);

    return verb && *verb ? verb : NULL;
}

bool catalog_has_verbs(const char *noun)
{
    for (size_t i = 0; catalog_at(i); i++)
        if (catalog_verb(catalog_at(i), noun))
            return true;
    return false;
}

bool catalog_starts_noun(size_t index)
{
    int length = catalog_noun_length(catalog_at(index));

    return index == 0 || catalog_noun_length(catalog_at(index - 1)) != length ||
           strncmp(catalog_at(index - 1)->words, catalog_at(index)->words, length) != 0;
}

/* The number of the command's words, if these begin with them; else 0. */
static int match(const struct command *command, char *const *words, int count)
{
    const char *rest = command->words;
    int matched = 0;

    while (rest && *rest && matched < count)
        rest = after(rest, words[matched++]);
    return rest && !*rest ? matched : 0;
}

const struct command *catalog_find(char *const *words, int count, int *used)
{
    const struct command *found = NULL;

    *used = 0;
    for (const struct command *const *file = files; *file; file++) {
        for (const struct command *command = *file; command->words; command++) {
            if (match(command, words, count) > *used) {
                found = command;
                *used = match(command, words, count);
            }
        }
    }
    return found;
}

/* Nouns differ in their verbs for the same deed: a volume is deleted, a printer removed. */
static bool alike(const char *typed, const char *verb)
{
    static const char *const pairs[][2] = {
        {"add", "create"}, {"new", "create"}, {"new", "add"},       {"delete", "remove"},
        {"rm", "remove"},  {"ls", "list"},    {"delete", "cancel"}, {"remove", "revoke"},
    };

    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        for (int side = 0; side < 2; side++)
            if (strcasecmp(typed, pairs[i][side]) == 0 && strcmp(verb, pairs[i][!side]) == 0)
                return true;
    return false;
}

static enum error complain_of_verb(const char *noun, const char *typed)
{
    struct suggestion suggestion = {.typed = typed};

    for (size_t i = 0; catalog_at(i); i++) {
        const char *verb = catalog_verb(catalog_at(i), noun);
        if (verb && alike(typed, verb) && suggestion.typed == typed)
            suggestion = (struct suggestion){.typed = verb};
        if (verb)
            suggestion_offer(&suggestion, verb, strlen(verb));
    }
    if (*suggestion.nearest)
        return fail(ERROR_INVALID, "there is no command \"%s %.40s\"; did you mean \"%s %s\"?",
                    noun, typed, noun, suggestion.nearest);
    return fail(ERROR_INVALID, "there is no command \"%s %.40s\"; see dosdock %s --help", noun,
                typed, noun);
}

enum error catalog_complain(char *const *words, int count)
{
    if (count == 0)
        return fail(ERROR_INVALID, "no command was given; see dosdock --help");
    if (catalog_has_verbs(words[0]))
        return count > 1 ? complain_of_verb(words[0], words[1])
                         : fail(ERROR_INVALID, "\"%s\" needs a second word; see dosdock %s --help",
                                words[0], words[0]);

    struct suggestion suggestion = {.typed = words[0]};
    for (size_t i = 0; catalog_at(i); i++)
        suggestion_offer(&suggestion, catalog_at(i)->words, catalog_noun_length(catalog_at(i)));
    if (*suggestion.nearest)
        return fail(ERROR_INVALID, "there is no command \"%.40s\"; did you mean \"%s\"?", words[0],
                    suggestion.nearest);
    return fail(ERROR_INVALID, "there is no command \"%.40s\"; see dosdock --help", words[0]);
}
