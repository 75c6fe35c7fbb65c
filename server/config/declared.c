#include "server/config/declared.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/command.h"
#include "base/log.h"
#include "base/os/file.h"
#include "base/os/installed.h"
#include "base/os/process.h"
#include "base/size.h"
#include "base/utf8.h"
#include "server/config/words.h"
#include "server/core/declared_volumes.h"
#include "server/core/store.h"
#include "storage/access/clients.h"
#include "storage/access/grants.h"
#include "storage/volume/volume.h"

struct declaration {
    struct words words;
    bool misspelt;
};

static json_t *problems; /* under the store's lock */

static enum error explain_failure(int messages)
{
    char text[1024] = "";
    ssize_t length = pread(messages, text, sizeof text - 1, 0);
    size_t skipped = strlen(COMMAND_PREFIX);

    if (length <= (ssize_t)skipped)
        return fail(ERROR_IO, "the dosdock command failed without a word; check the installation");
    return fail(ERROR_INVALID, "%.*s", (int)strcspn(text + skipped, "\n"), text + skipped);
}

static enum error await_command(struct declaration *declaration, const char *const *arguments,
                                int output, int messages)
{
    int status;
    pid_t child;

    errno = spawn_child(&child, arguments, output, output, messages);
    if (errno || waitpid(child, &status, 0) < 0)
        return fail_errno("cannot run %s", arguments[0]);
    declaration->misspelt = WIFEXITED(status) && WEXITSTATUS(status) == EXIT_USAGE;
    return status == 0 ? OK : explain_failure(messages);
}

/* Run `dosdock`, with the words of `command`, which ends in NULL, before the declaration's own. */
static enum error run(struct declaration *declaration, const char *const *command)
{
    char program[PATH_MAX];
    const char *arguments[WORDS_MAX + 8] = {
        program,
        "--state",
        store_folder(),
    };
    int count = 3;

    TRY(installed_program("dosdock", program));
    while (*command)
        arguments[count++] = *command++;
    memcpy(arguments + count, declaration->words.at, declaration->words.count * sizeof *arguments);

    int output = memory_file(), messages = memory_file();
    enum error error = output < 0 || messages < 0
                           ? fail_errno("cannot run %s", program)
                           : await_command(declaration, arguments, output, messages);
    close(output);
    close(messages);
    return error;
}

/* An owner who changes the size in the line would otherwise believe that the volume had grown. */
static enum error check_size(const struct words *words, const struct volume *volume)
{
    char text[SIZE_TEXT];
    uint64_t size;

    for (int i = 1; i + 1 < words->count; i++)
        if (strcasecmp(words->at[i], "--size") == 0 && size_parse(words->at[i + 1], &size) == OK &&
            llabs((long long)size - (long long)volume->facts.size) > (long long)size / 50)
            return fail(ERROR_EXISTS, "%s exists and stays %s; see 'dosdock volume resize'",
                        volume->name, size_format(volume->facts.size, text));
    return OK;
}

static enum error declare_volume(struct declaration *declaration)
{
    const struct words *words = &declaration->words;
    bool has_image = words->count > 1 && *words->at[1] != '-';
    struct volume volume;

    store_lock();
    declared_volumes_add(words->at[0]);
    enum error found = volume_find(store_db(), words->at[0], &volume);
    store_unlock();
    if (found == OK)
        return check_size(words, &volume);
    return run(declaration, (const char *[]){"volume", has_image ? "import" : "create", NULL});
}

static enum error declare_share(struct declaration *declaration)
{
    return run(declaration, (const char *[]){"share", "add", "--update", NULL});
}

static enum error declare_library(struct declaration *declaration)
{
    return run(declaration, (const char *[]){"library", "add", "--update", NULL});
}

static enum error declare_printer(struct declaration *declaration)
{
    return run(declaration, (const char *[]){"printer", "add", "--update", NULL});
}

/* A PC can be paired only once the daemon runs, so its grants come first and wait for it. */
static enum error expect_client(const char *name)
{
    struct client client;

    TRY(volume_check_name("PC", name));
    if (clients_named(store_db(), name, &client) == OK)
        return OK;
    log_info("%s has a grant but is not paired yet; run 'dosdock client pair %s'", name, name);
    return clients_expect(store_db(), name);
}

/* This one calls the operation itself, to have the grant marked as declared. */
static enum error declare_grant(struct declaration *declaration)
{
    const struct words *words = &declaration->words;
    bool sealed = words->count == 4 && strcasecmp(words->at[3], "--sealed") == 0;

    declaration->misspelt = words->count != 3 && !sealed;
    if (declaration->misspelt)
        return fail(ERROR_INVALID, "a grant is CLIENT RESOURCE ro|rw|none [--sealed]");
    store_lock();
    enum error error = expect_client(words->at[0]);
    store_unlock();
    TRY(error);

    struct operation_call call = {.file = -1};
    call.arguments = json_pack("{s:s, s:o, s:o, s:b, s:b}", "client", words->at[0], "resource",
                               utf8_json(words->at[1]), "access", utf8_json(words->at[2]), "sealed",
                               sealed, "declared", true);
    error = operation_run(operation_find("grant.set"), &call);
    declaration->misspelt = error == ERROR_INVALID;
    json_decref(call.arguments);
    json_decref(call.result);
    return error;
}

static enum error split(char *text, struct words *words)
{
    TRY(words_split(text, words));
    /* All of it may stand in quotes, as on the command line. A word stays where it began. */
    if (words->count == 1)
        TRY(words_split(text + (words->at[0] - text), words));
    if (words->count == 0 || *words->at[0] == '-')
        return fail(ERROR_INVALID, "a name must come first; see dosdockd --help");
    for (int i = 0; i < words->count; i++)
        if (*words->at[i] == '~' || strstr(words->at[i], ":~"))
            return fail(ERROR_INVALID, "only a shell knows the ~ in %s; write the whole path",
                        words->at[i]);
    return OK;
}

static void note_problem(void)
{
    log_error("%s", error_text());
    store_lock();
    if (!problems)
        problems = json_array();
    json_array_append_new(problems, utf8_json(error_text()));
    store_unlock();
}

static enum error apply_one(const struct config *config, struct config_value value,
                            enum error (*declare)(struct declaration *declaration))
{
    struct declaration declaration = {0};
    char *text = strdup(value.text);
    enum error error = text ? split(text, &declaration.words) : fail_errno("cannot read a setting");

    declaration.misspelt = error != OK;
    if (error == OK)
        error = declare(&declaration);
    free(text);
    error = config_blame(config, value, error);
    if (error == OK || declaration.misspelt)
        return error;
    note_problem();
    return OK;
}

enum error declared_apply(const struct config *config)
{
    /* Grants come last, since they name the others. */
    static const struct {
        enum setting setting;
        enum error (*declare)(struct declaration *declaration);
    } kinds[] = {
        {SETTING_VOLUME, declare_volume},   {SETTING_SHARE, declare_share},
        {SETTING_LIBRARY, declare_library}, {SETTING_PRINTER, declare_printer},
        {SETTING_GRANT, declare_grant},
    };

    store_lock();
    enum error error = grants_remove_declared(store_db());
    if (store_unlock() != OK || error != OK)
        note_problem();
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++)
        for (size_t i = 0; i < config->settings[kinds[kind].setting].count; i++)
            TRY(apply_one(config, config->settings[kinds[kind].setting].values[i],
                          kinds[kind].declare));
    return OK;
}

static void add_status(json_t *status)
{
    if (problems)
        json_object_set_new(status, "setting_problems", json_deep_copy(problems));
}

static void stop(void)
{
    json_decref(problems);
    problems = NULL;
    declared_volumes_clear();
}

const struct service declared_service = {.name = "declared", .stop = stop, .status = add_status};
