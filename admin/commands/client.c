#include "admin/command.h"

const struct command client_commands[] = {
    {
        .words = "client list",
        .summary = "List the PCs",
        .operation = "client.list",
        .columns = {{"NAME", "name"},
                    {"ACCESS", "access"},
                    {"ONLINE", "online"},
                    {"LINK", "link"},
                    {"ADDRESS", "address"},
                    {"DOS", "dos"},
                    {"LAST HEARD", "heard_at", SHOW_TIME}},
        .empty = "No PC has connected yet. \"dosdock kit IMAGE\" writes a floppy with the client.",
    },
    {0},
};
