#include "dosclient/programs/dock/setup/autoexec.h"
#include "dosclient/programs/dock/setup/files.h"
#include "dosclient/programs/dock/setup/probe.h"
#include "dosclient/programs/dock/setup/script.h"
#include "dosclient/programs/dock/system/dos.h"
#include "dosclient/programs/dock/system/text.h"

#define FIRST_LINE "REM dosdock: DOCK SETUP wrote the lines from here"
#define LAST_LINE  "REM dosdock: to here"

/* A line after one of these would run only when the user leaves it. */
static const char *shells[] = {"WIN", "DOSSHELL", "NC", "VC", "MENU", 0};

static struct edit edit;
static char block[720];

static int starts_a_shell(register const char *line)
{
    const char **shell, *program = line, *rest;

    for (; *line > ' '; line++)
        if (*line == '\\' || *line == '@' || *line == ':')
            program = line + 1;
    for (shell = shells; *shell; shell++) {
        rest = text_after(program, *shell);
        if (rest && ((u8)*rest <= ' ' || *rest == '.'))
            return 1;
    }
    return 0;
}

int autoexec_read(u16 drive)
{
    static char path[sizeof "A:\\AUTOEXEC.BAT"];
    register const char *line = edit.lines.text;
    u16 first = NO_PLACE, shell = NO_PLACE;
    int connects = 0;

    path_on_drive(path, drive, "\\AUTOEXEC.BAT");
    script_open(&edit, path);
    while (lines_next(&edit.lines)) {
        if (*line)
            shell = starts_a_shell(line) ? edit.lines.start : NO_PLACE;
        if (first == NO_PLACE) {
            if (text_find(line, FIRST_LINE))
                first = edit.lines.start;
        } else if (edit.end == NO_PLACE && text_find(line, LAST_LINE)) {
            edit.start = first;
            edit.end = edit.lines.end;
        } else if (!script_is_remark(line) && text_find(line, "DOCK CONNECT")) {
            connects = 1;
        }
    }
    if (edit.start != NO_PLACE)
        return connects == !*found.options;
    edit.start = edit.end = shell;
    return 0;
}

/* DOS 2 can start a program on another drive, but not in another folder. */
static void add_command(const char *folder, const char *command, const char *words)
{
    char *start = block + text_length(block);

    text_copy(start, folder);
    if (dos_version() < 0x300)
        start[2] = 0;
    text_append(block, command);
    text_append(block, words);
    text_append(block, "\r\n");
}

/* A PC that starts unplugged must not wait long for DHCP. */
static const char *connect_command(void)
{
    return text_find(found.connect, "/IP:") || text_find(found.connect, "/WAIT:")
               ? "DOCK CONNECT"
               : "DOCK CONNECT /WAIT:2";
}

void autoexec_write(const char *folder, const char *volume, const char *printer)
{
    text_copy(block, FIRST_LINE "\r\n");
    if (!*found.options)
        add_command(folder, connect_command(), found.connect);
    if (*volume)
        add_command(folder, "DOCK MOUNT ", volume);
    if (*printer)
        add_command(folder, "DOCK CAPTURE LPT1 ", printer);
    text_append(block, LAST_LINE "\r\n");
    script_write(&edit, block);
}

void autoexec_keep(void)
{
    script_write(&edit, 0);
}
