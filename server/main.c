/* dosdockd: reads the settings, starts the parts of the daemon in order, runs the event loop,
 * and stops them in reverse. This is the only file that knows every service.
 * docs/architecture.md describes the threads. */
#include <signal.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/command.h"
#include "base/log.h"
#include "base/monotonic.h"
#include "base/os/file.h"
#include "base/os/installed.h"
#include "server/config/config.h"
#include "server/config/declared.h"
#include "server/control/control.h"
#include "server/core/service.h"
#include "server/core/store.h"
#include "server/core/trust.h"
#include "server/link/datagram.h"
#include "server/link/listener.h"
#include "server/services/backup/schedule.h"
#include "server/services/print/output/after_job.h"
#include "server/session/dispatch.h"
#include "server/transport/transport.h"
#include "server/web/server.h"
#include "server/web/site.h"
#include "storage/db/db_file.h"

#define DEFAULT_WEB   "127.0.0.1:8625"
#define DEFAULT_TRUST "127.0.0.0/8"

extern const struct service session_service;
extern const struct service access_service;
extern const struct service clock_service;
extern const struct service disk_service;
extern const struct service bios_service;
extern const struct service cdrom_service;
extern const struct service share_service;
extern const struct service print_service;
extern const struct service console_service;
extern const struct service volumes_service;
extern const struct service images_service;
extern const struct service library_service;
extern const struct service menu_service;
extern const struct service kit_service;
extern const struct service trace_service;
extern const struct service web_service;
extern const struct service backup_service;

/* Sessions come first: the others refer to them when they start and after a rollback. */
static const struct service_row services[] = {
    {.service = &session_service, .number = SERVICE_SESSION},
    {.service = &access_service, .number = NOT_ON_THE_WIRE},
    {.service = &clock_service, .number = SERVICE_CLOCK},
    {.service = &disk_service, .number = SERVICE_DISK},
    {.service = &bios_service, .number = SERVICE_BIOS},
    {.service = &cdrom_service, .number = SERVICE_CDROM},
    {.service = &share_service, .number = SERVICE_SHARE},
    {.service = &print_service, .number = SERVICE_PRINT},
    {.service = &console_service, .number = SERVICE_CONSOLE},
    {.service = &volumes_service, .number = NOT_ON_THE_WIRE},
    {.service = &images_service, .number = NOT_ON_THE_WIRE},
    {.service = &library_service, .number = NOT_ON_THE_WIRE},
    {.service = &menu_service, .number = SERVICE_MENU},
    {.service = &kit_service, .number = NOT_ON_THE_WIRE},
    {.service = &trace_service, .number = NOT_ON_THE_WIRE},
    {.service = &declared_service, .number = NOT_ON_THE_WIRE},
    {.service = &web_service, .number = NOT_ON_THE_WIRE},
    {.service = &backup_service, .number = NOT_ON_THE_WIRE},
};

static enum error choose_listeners(const struct config *config)
{
    const struct config_value *specs = config->settings[SETTING_LISTEN].values;
    size_t count = config->settings[SETTING_LISTEN].count;
    bool lan = config_flag(config, SETTING_LAN);

    for (size_t i = 0; i < count; i++)
        TRY(config_blame(config, specs[i], listener_add(specs[i].text, lan)));
    if (count)
        return OK;
    TRY(listener_add(lan ? "udp:0.0.0.0:23625" : "udp:127.0.0.1:23625", lan));
    return listener_add(lan ? "tcp:0.0.0.0:23625" : "tcp:127.0.0.1:23625", lan);
}

static enum error choose_trust(const struct config *config)
{
    const struct config_value *networks = config->settings[SETTING_TRUST].values;
    size_t count = config->settings[SETTING_TRUST].count;

    for (size_t i = 0; i < count; i++)
        TRY(config_blame(config, networks[i], trust_add(networks[i].text)));
    return count ? OK : trust_add(DEFAULT_TRUST);
}

/* Hand each setting that is given to the part of the daemon that takes it. */
static enum error choose_simple_settings(const struct config *config)
{
    static enum error (*const setters[SETTINGS])(const char *text) = {
        [SETTING_LOG_LEVEL] = log_set_level,
        [SETTING_BACKUP] = schedule_set_folder,
        [SETTING_BACKUP_EVERY] = schedule_set_interval,
        [SETTING_BACKUP_KEEP] = schedule_set_count,
        [SETTING_AFTER_JOB] = after_job_set_program,
    };

    for (enum setting setting = 0; setting < SETTINGS; setting++) {
        const struct config_value *value = config_last(config, setting);

        if (value && setters[setting])
            TRY(config_blame(config, *value, setters[setting](value->text)));
    }
    if (!config_last(config, SETTING_BACKUP) &&
        (config_last(config, SETTING_BACKUP_EVERY) || config_last(config, SETTING_BACKUP_KEEP)))
        return fail(ERROR_INVALID, "no folder is given for the backups; add --backup FOLDER");
    return OK;
}

static enum error configure(const struct config *config)
{
    const char *state = config_text(config, SETTING_STATE, NULL);

    if (!state)
        return fail(ERROR_INVALID, "no state folder is given; add --state DIR");
    if (*state == '~')
        return fail(ERROR_INVALID, "only a shell knows the ~ in %s; write the whole path", state);
    TRY(choose_simple_settings(config));
    TRY(choose_listeners(config));
    TRY(choose_trust(config));
    if (sodium_init() < 0)
        return fail(ERROR_IO, "libsodium has no source of random numbers");
    datagram_start();
    return monotonic_start();
}

static enum error set_web_password(const struct config *config)
{
    const struct config_value *password = config_last(config, SETTING_WEB_PASSWORD);
    struct operation_call call = {.file = -1};

    if (!password)
        return OK;
    call.arguments = json_pack("{s:s}", "password", password->text);
    enum error error = operation_run(operation_find("web.password"), &call);
    json_decref(call.arguments);
    json_decref(call.result);
    return config_blame(config, *password, error);
}

/* PCs matter more than a web page that nobody asked for by address. */
static enum error start_web(const struct config *config, bool is_first_start)
{
    const char *address = config_text(config, SETTING_WEB, NULL);

    if (address && !strcasecmp(address, "off"))
        return OK;
    enum error error = web_start(address ? address : DEFAULT_WEB);
    if (error == OK && is_first_start)
        log_info("to log in to the web page at %s, %s", site_url(),
                 config_last(config, SETTING_WEB_PASSWORD)
                     ? "give the password that you set"
                     : "run 'dosdock web' for a link (in a container: 'docker exec dosdock dosdock "
                       "web'), or set DOSDOCK_WEB_PASSWORD");
    if (error != ERROR_BUSY || address)
        return error;
    log_error("there is no web page: %s", error_text());
    return OK;
}

static bool has_database(const char *state)
{
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/" DB_FILE, state);
    return access(path, F_OK) == 0;
}

/* The warning comes even if the state cannot be opened, since it may be the reason. */
static enum error open_state(const char *state)
{
    enum error error = store_open(state);
    const char *unreliable = file_system_unreliable(state);

    if (unreliable)
        log_error(UNRELIABLE_STATE, state, unreliable);
    return error;
}

/* No PC is served until this has returned and the loop runs. */
static enum error start(const struct config *config, uv_loop_t *loop)
{
    const char *state = config_text(config, SETTING_STATE, NULL);
    bool is_first_start = !has_database(state);

    TRY(open_state(state));
    TRY(listeners_open(loop));
    TRY(services_start(services, sizeof services / sizeof *services));
    TRY(dispatch_start());
    TRY(control_start());
    TRY(declared_apply(config));
    TRY(set_web_password(config));
    return start_web(config, is_first_start);
}

/* Undoes as much as start() has done. */
static void stop(void)
{
    store_interrupt();
    listeners_close();
    web_stop();
    control_stop();
    dispatch_stop();
    services_stop();
    store_close();
}

static void on_signal(uv_signal_t *handle, int number)
{
    (void)number;
    uv_stop(handle->loop);
}

static enum error run(const struct config *config)
{
    static const int endings[] = {SIGTERM, SIGINT};
    uv_signal_t signals[sizeof endings / sizeof *endings];
    uv_loop_t loop;

    if (uv_loop_init(&loop))
        return fail_errno("cannot start the event loop");
    /* Both must show as errors of the call that caused them. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        uv_signal_init(&loop, &signals[i]);
        uv_signal_start(&signals[i], on_signal, endings[i]);
    }
    transport_start(&loop, dispatch_submit);

    enum error error = start(config, &loop);
    if (error == OK) {
        puts("dosdockd: ready");
        fflush(stdout);
        uv_run(&loop, UV_RUN_DEFAULT);
    } else {
        log_error("%s", error_text());
    }

    stop();
    transport_stop();
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        uv_close((uv_handle_t *)&signals[i], NULL);
    uv_run(&loop, UV_RUN_DEFAULT);
    uv_loop_close(&loop);
    return error;
}

int main(int argc, char **argv)
{
    static struct config config;
    enum error error = config_read(&config, argc, argv);
    int status = EXIT_SUCCESS;

    if (error == OK && config_flag(&config, SETTING_HELP)) {
        config_print_help();
    } else if (error == OK && config_flag(&config, SETTING_VERSION)) {
        puts("dosdockd " DOSDOCK_VERSION);
    } else if (error != OK || configure(&config) != OK) {
        log_error("%s", error_text());
        status = EXIT_USAGE;
    } else if (run(&config) != OK) {
        status = EXIT_FAILURE;
    }
    config_free(&config);
    return status;
}
