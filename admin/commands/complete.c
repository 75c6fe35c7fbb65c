/* Shell completion: what the last of some words could become. With no answer, the shell offers
 * files. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "admin/cli/catalog.h"
#include "admin/cli/parameter.h"

#define MAX_WORDS 32
/* What a shell takes without quoting. */
#define PLAIN "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-.@+:"

struct completion {
    struct invocation *invocation;
    char *words[MAX_WORDS]; /* the finished ones, without the common options */
    int count;
    const char *typed;
};

static void offer(const struct completion *completion, const char *word, size_t length)
{
    size_t typed = strlen(completion->typed);

    if (length && length >= typed && strspn(word, PLAIN) >= length &&
        strncasecmp(word, completion->typed, typed) == 0)
        printf("%.*s\n", (int)length, word);
}

static void offer_choices(const struct completion *completion, const char *choices)
{
    for (; *choices; choices += *choices == '|') {
        offer(completion, choices, strcspn(choices, "|"));
        choices += strcspn(choices, "|");
    }
}

static void offer_commands(const struct completion *completion)
{
    for (size_t i = 0; catalog_at(i); i++) {
        const struct command *command = catalog_at(i);
        const char *verb = completion->count ? catalog_verb(command, completion->words[0]) : NULL;
        if (completion->count == 0 && catalog_starts_noun(i))
            offer(completion, command->words, catalog_noun_length(command));
        if (completion->count == 1 && verb)
            offer(completion, verb, strlen(verb));
    }
}

/* The NAME of "volume delete" is one of volume.list, and a CLIENT is one of client.list. */
static void offer_names(const struct completion *completion, const struct command *command,
                        const struct parameter_form *form)
{
    char operation[2 * PARAMETER_WORD];
    json_t *list = NULL, *each;
    size_t index;

    if (strcmp(form->key, "name") == 0)
        snprintf(operation, sizeof operation, "%.*s.list", catalog_noun_length(command),
                 command->words);
    else
        snprintf(operation, sizeof operation, "%s.list",
                 strcmp(form->key, "pc") == 0 ? "client" : form->key);
    if (command_call(completion->invocation, operation, NULL, -1, &list) != OK)
        return;
    json_array_foreach(list, index, each)
    {
        const json_t *name = json_object_get(each, "name");
        offer(completion, json_string_value(name), json_string_length(name));
    }
    json_decref(list);
}

static const struct parameter_form *valued_option(const struct parameter_forms *forms,
                                                  const char *word)
{
    for (const struct parameter_form *form = forms->at; form < forms->at + forms->count; form++)
        if (*word == '-' && *form->placeholder &&
            (strcmp(word, form->option) == 0 || strcmp(word, form->letter) == 0))
            return form;
    return NULL;
}

/* The parameter that the word being typed would fill. */
static const struct parameter_form *next_form(const struct completion *completion, int at,
                                              const struct parameter_forms *forms)
{
    size_t filled = 0;

    for (; at < completion->count; at++) {
        const struct parameter_form *option = valued_option(forms, completion->words[at]);
        if (option && ++at == completion->count)
            return option;
        filled += !option && *completion->words[at] != '-';
    }
    for (const struct parameter_form *form = forms->at; form < forms->at + forms->count; form++)
        if (!*form->option && (form->repeats || filled-- == 0))
            return form;
    return NULL;
}

static void offer_parameters(const struct completion *completion, const struct command *command,
                             int used)
{
    struct parameter_forms forms;

    parameter_forms(command, &forms);
    const struct parameter_form *form = next_form(completion, used, &forms);
    if (!form || *completion->typed == '-')
        for (size_t i = 0; i < forms.count; i++)
            offer(completion, forms.at[i].option, strlen(forms.at[i].option));
    else if (form->row->choices)
        offer_choices(completion, form->row->choices);
    else if (form->row->value == VALUE_TEXT)
        offer_names(completion, command, form);
}

static enum error complete(struct invocation *invocation)
{
    const json_t *words = json_object_get(invocation->arguments, "word");
    size_t last = json_array_size(words) - 1;
    struct completion completion = {invocation,
                                    .typed = json_string_value(json_array_get(words, last))};
    int used;

    for (size_t i = 0; i < last && completion.count < MAX_WORDS; i++) {
        const char *word = json_string_value(json_array_get(words, i));
        if (strcmp(word, "--state") == 0 && ++i == last)
            return OK;
        if (strcmp(word, "--state") == 0)
            invocation->state = json_string_value(json_array_get(words, i));
        else if (strcmp(word, "--json") != 0)
            completion.words[completion.count++] = (char *)word;
    }
    offer_commands(&completion);
    const struct command *command = catalog_find(completion.words, completion.count, &used);
    if (command)
        offer_parameters(&completion, command, used);
    if (*completion.typed == '-')
        offer_choices(&completion, "--help|--json|--state");
    return OK;
}

const struct command complete_commands[] = {
    {
        .words = "complete",
        .summary = "List what the last word of a command line could become",
        .hidden = true,
        .example = "complete -- volume cr",
        .parameters = {{"WORD...", "the words after dosdock"}},
        .run = complete,
    },
    {0},
};
