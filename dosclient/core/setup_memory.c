/* The driver's memory. The file has all the code first, and then all the data that stays:
 *
 *     core's code | each module's code | core's data | each module's data | set-up
 *
 * The pieces of the wanted modules slide down over the others. toolchain/link_driver.py lists the
 * words that hold their addresses.
 *
 * An emulator that translates code checks each store into a page that holds any, at great cost. So
 * there the data gets pages of its own, unless the line says /SMALL. The file has a page to spare
 * before the data, so that data never has to move up. */
#include "dosclient/core/setup.h"

#define MODULES_MAX 32
#define PARAGRAPH   16

struct piece {
    u8 *begins, *ends;
    u16 **words; /* those that rise with the piece's address, 0, those that fall, 0 */
};

struct module {
    int (*wanted)(void);
    void (*install)(void);
    struct piece code, data;
};

/* The linker's tables, which end the file. The row after the last module has no `wanted`. */
extern struct piece core_data;
extern struct module modules[];

struct move {
    const struct piece *piece;
    u8 *to;
};

u8 wants_pages;

static u8 wanted[MODULES_MAX];
static struct move moves[2 * MODULES_MAX + 1];
static u16 move_count;

/* From DOS 5 on, INIT is told where its memory ends, which under DEVICEHIGH may be soon. */
int has_room(u16 size)
{
    static u16 asked;
    u16 end = header.fields.init.end.segment + header.fields.init.end.offset / PARAGRAPH;

    asked += size;
    return driver.dos_major < 5 || end <= own_segment() ||
           end - own_segment() > (OFFSET(modules) + asked) / PARAGRAPH;
}

u8 *reserve(u16 size)
{
    driver.resident += size;
    return POINTER(driver.resident - size);
}

static void fill_page(void)
{
    u16 address = own_segment() * PARAGRAPH + driver.resident;

    if (wants_pages)
        reserve(-address % EMULATOR_PAGE);
}

void memory_finish(void)
{
    fill_page();
}

void module_need(int (*its_wanted)(void))
{
    u16 at;

    for (at = 0; modules[at].wanted; at++)
        if (modules[at].wanted == its_wanted)
            wanted[at] = 1;
}

void modules_choose(void)
{
    u16 at;

    for (at = 0; modules[at].wanted; at++)
        if ((*modules[at].wanted)())
            wanted[at] = 1;
    wants_pages = !option("/SMALL") && under_emulator() && has_room(EMULATOR_PAGE);
}

static void plan_move(const struct piece *piece)
{
    moves[move_count].piece = piece;
    moves[move_count].to = reserve(piece->ends - piece->begins);
    move_count++;
}

static void plan_moves(void)
{
    u16 at;

    driver.resident = OFFSET(modules[0].code.begins);
    for (at = 0; modules[at].wanted; at++)
        if (wanted[at])
            plan_move(&modules[at].code);
    fill_page();
    plan_move(&core_data);
    for (at = 0; modules[at].wanted; at++)
        if (wanted[at])
            plan_move(&modules[at].data);
}

static void correct_words(const struct move *move)
{
    u16 distance = move->piece->begins - move->to;
    register u16 **word;

    for (word = move->piece->words; *word; word++)
        **word -= distance;
    for (word++; *word; word++)
        **word += distance;
}

/* The lists give the words' places as they were linked, so all are corrected before anything moves.
 * In between, resident data is not where the code looks for it, and must not be touched. */
static void make_moves(void)
{
    register const struct move *move;

    for (move = moves; move < moves + move_count; move++)
        correct_words(move);
    for (move = moves; move < moves + move_count; move++)
        copy(move->to, move->piece->begins, move->piece->ends - move->piece->begins);
}

void modules_install(void)
{
    u16 at;

    plan_moves();
    make_moves();
    for (at = 0; modules[at].wanted; at++)
        if (wanted[at])
            (*modules[at].install)();
}
