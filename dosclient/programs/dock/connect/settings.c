#include "dosclient/programs/dock/connect/settings.h"
#include "dosclient/programs/dock/system/arguments.h"
#include "dosclient/programs/dock/system/file.h"
#include "dosclient/programs/dock/system/lines.h"
#include "dosclient/programs/dock/system/program.h"
#include "dosclient/programs/dock/system/text.h"
#include "protocol/packet.h"

#define DHCP_WAIT_MAX   600
#define MTU_MIN         576 /* which every IP network must carry */
#define MTU_MAX         1500
#define BYTE_ORDER_MARK "\357\273\277"

static struct {
    const char *option, *mtcp_name;
    u8 *ip;
} addresses[] = {
    {"/IP:", "IPADDR", own.ip},
    {"/MASK:", "NETMASK", own.mask},
    {"/GW:", "GATEWAY", own.gateway},
    {"/DNS:", "NAMESERVER", own.dns},
};
#define ADDRESSES 4

/* Returns what follows the address, or 0. */
static const char *parse_address(const char *text, u8 *ip)
{
    u16 at, value;

    for (at = 0; at < IP_SIZE; at++) {
        if (at && *text++ != '.')
            return 0;
        text = text_number(text, 10, &value);
        if (!text || value > 255)
            return 0;
        ip[at] = value;
    }
    return text;
}

static int is_whole_address(const char *text, u8 *ip)
{
    text = parse_address(text, ip);
    return text && (u8)*text <= ' ';
}

static int parse_vector(const char *text, u16 *vector)
{
    if (text_after(text, "0x"))
        text += 2;
    text = text_number(text, 16, vector);
    if (text && text_upper(*text) == 'H')
        text++;
    return text && (u8)*text <= ' ' && *vector >= 0x20 && *vector <= 0xFF;
}

static int has_only_digits_and_dots(register const char *text)
{
    while (*text == '.' || (*text >= '0' && *text <= '9'))
        text++;
    return !*text;
}

static void parse_server(register struct settings *settings, const char *word)
{
    const char *colon = text_find(word, ":"), *rest;

    text_copy(settings->host, word);
    if (colon) {
        settings->host[colon - word] = 0;
        rest = text_number(colon + 1, 10, &settings->server.port);
        if (!rest || *rest || !settings->server.port)
            fail(LEVEL_USAGE, "The port in %s is not a number from 1 to 65535.", word);
    }
    if (*settings->host && has_only_digits_and_dots(settings->host) &&
        !(is_whole_address(settings->host, settings->server.ip) && is_set(settings->server.ip)))
        fail(LEVEL_USAGE, "%s is not an address like 192.168.1.2.", settings->host);
}

void settings_from_arguments(register struct settings *settings)
{
    const char *value;
    u16 at;

    clear(settings, sizeof *settings);
    for (at = 0; at < ADDRESSES; at++) {
        value = option_value(addresses[at].option);
        if (value && !is_whole_address(value, addresses[at].ip))
            fail(LEVEL_USAGE, "%s%s is not an address like 192.168.1.20.", addresses[at].option,
                 value);
    }
    value = option_value("/INT:");
    if (value && !parse_vector(value, &settings->vector))
        fail(LEVEL_USAGE, "/INT:%s is not an interrupt like 60.", value);
    settings->mtu = number_option("/MTU:", MTU_MIN, MTU_MAX, 0);
    settings->dhcp_wait = number_option("/WAIT:", 1, DHCP_WAIT_MAX, DHCP_WAIT);
    settings->server.port = PROTOCOL_PORT;
    value = option_argument();
    if (value)
        parse_server(settings, value);
}

/* A line of mTCP's file is a name, blanks and a value. */
static const char *value_of(const char *line, const char *name)
{
    line = text_after(line, name);
    return line && text_skip_blanks(line) != line ? text_skip_blanks(line) : 0;
}

static void read_line(register struct settings *settings, const char *line, const char *path)
{
    const char *value;
    u16 at;

    for (at = 0; at < ADDRESSES; at++) {
        value = value_of(line, addresses[at].mtcp_name);
        if (value && !is_set(addresses[at].ip) && !is_whole_address(value, addresses[at].ip))
            fail(LEVEL_NO_ADDRESS, "%s has a bad %s line. Correct it, or run DHCP.", path,
                 addresses[at].mtcp_name);
    }
    value = value_of(line, "PACKETINT");
    if (value && !settings->vector && !parse_vector(value, &settings->vector))
        fail(LEVEL_NO_PACKET_DRIVER, "%s has a bad PACKETINT line. Correct it.", path);
    value = value_of(line, "MTU");
    if (value && !settings->mtu &&
        !(text_number(value, 10, &settings->mtu) && settings->mtu >= MTU_MIN))
        fail(LEVEL_NO_ADDRESS, "%s needs an MTU of at least %u. Correct it.", path, MTU_MIN);
    value = value_of(line, "LEASE_TIME");
    if (value && !text_number(value, 10, &settings->lease))
        settings->lease = 0xFFFF;
}

void settings_from_mtcp(struct settings *settings)
{
    char path[sizeof "MTCPCFG=" + 128];
    struct lines lines;
    const char *unmarked;
    u16 size;

    if (!environment("MTCPCFG", path, sizeof path))
        return;
    for (size = text_length(path); size && path[size - 1] == ' '; size--)
        path[size - 1] = 0;
    if (!lines_open(&lines, path))
        fail(LEVEL_NO_ADDRESS, "MTCPCFG names %s, which cannot be opened. Correct or unset it.",
             path);
    while (lines_next(&lines)) {
        unmarked = text_after(lines.text, BYTE_ORDER_MARK);
        read_line(settings, unmarked ? text_skip_blanks(unmarked) : lines.text, path);
    }
    if (lines.is_binary && lines.end <= 3)
        fail(LEVEL_NO_ADDRESS, "%s is not plain text. Save it as ASCII.", path);
}
