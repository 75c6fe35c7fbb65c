#include "admin/cli/parameter.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static void read_option(const char *spelling, struct parameter_form *form)
{
    if (spelling[1] != '-' && spelling[2] == '|') {
        snprintf(form->letter, sizeof form->letter, "%.2s", spelling);
        spelling += strlen("-o|");
    }
    int length = (int)strcspn(spelling, " ");
    snprintf(form->option, sizeof form->option, "%.*s", length, spelling);
    if (spelling[length])
        snprintf(form->placeholder, sizeof form->placeholder, "%s", spelling + length + 1);
    form->required = form->row->required;
}

static void read_positional(const char *spelling, struct parameter_form *form)
{
    form->required = *spelling != '[';
    form->repeats = strstr(spelling, "...") != NULL;
    spelling += !form->required;
    snprintf(form->placeholder, sizeof form->placeholder, "%.*s", (int)strcspn(spelling, ".]"),
             spelling);
}

static void derive_key(struct parameter_form *form)
{
    const char *name = *form->option ? form->option + strspn(form->option, "-") : form->placeholder;

    for (size_t i = 0; name[i] && name[i] != '|'; i++)
        form->key[i] = name[i] == '-' ? '_' : (char)tolower((unsigned char)name[i]);
}

void parameter_forms(const struct command *command, struct parameter_forms *forms)
{
    memset(forms, 0, sizeof *forms);
    for (size_t i = 0; i < COMMAND_MAX_PARAMETERS && command->parameters[i].spelling; i++) {
        struct parameter_form *form = &forms->at[forms->count++];
        form->row = &command->parameters[i];
        if (*form->row->spelling == '-')
            read_option(form->row->spelling, form);
        else
            read_positional(form->row->spelling, form);
        if (form->row->key)
            snprintf(form->key, sizeof form->key, "%s", form->row->key);
        else
            derive_key(form);
    }
}

bool parameter_is_file(const struct parameter *parameter)
{
    return parameter->value == VALUE_INPUT || parameter->value == VALUE_INPUT_TREE ||
           parameter->value == VALUE_OUTPUT;
}
