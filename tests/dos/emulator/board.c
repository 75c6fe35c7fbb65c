/* The parts of the emulated PC that are too hot for Python: the instruction hook, interrupts, the
 * timer, the PIC and the UART. machine.py loads this as a shared library.
 *
 * Time is virtual: every instruction takes step_ns, and HLT skips to the next event. Unicorn is
 * only ever stopped between blocks or by an INT, where its flags are sound. It does not keep IP in
 * real mode once hooks are set, so IP is always worked out from the hooks' linear addresses. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <unicorn/unicorn.h>

#define MEMORY_SIZE 0x110000
#define LINE_SIZE   0x40000
#define TICK_NS     54925439
#define NEVER       UINT64_MAX
#define TRAP_VECTOR 0xFE

#define FLAG_TRAP       0x0100
#define FLAG_INTERRUPTS 0x0200
#define FLAGS_8086      0xF000

#define OP_POP_SS  0x17
#define OP_PUSH_SP 0x54
#define OP_MOV_SEG 0x8E
#define OP_PUSHF   0x9C
#define OP_INT     0xCD
#define OP_HLT     0xF4
#define OP_STI     0xFB

#define PIC_COMMAND 0x20
#define PIC_MASK    0x21
#define PIT_COUNTER 0x40
#define PIT_COMMAND 0x43
#define UART_BASE   0x3F8
#define UART_FIFO   16

#define IDLE_POLLS   2048
#define IDLE_POLL_NS 1000000

enum uart_register {
    DATA,
    ENABLE,
    FIFO_CONTROL,
    LINE_CONTROL,
    MODEM_CONTROL,
    LINE_STATUS,
    MODEM_STATUS,
    SCRATCH,
    UART_REGISTERS
};

enum stop {
    RUNNING,
    DEADLINE,
    TRAP,
    LINE_QUIET,
    BAD_OPCODE,
    EXCEPTION,
    DEAD_HALT,
    ENGINE_ERROR,
    BLOCK_BOUNDARY,
    SOFTWARE_INTERRUPT
};

/* What machine.py reads and writes; it has the same list. */
struct shared {
    uint64_t now_ns, step_ns, deadline_ns, instructions, address, vector;
    uint64_t is_8086, has_fifo, requested, interrupts, lost_ticks, overruns, byte_ns, sent_size;
};

struct board {
    struct shared shared;
    uc_engine *engine;
    uint8_t *memory;
    enum stop stop;
    uint8_t opcode;
    bool halted;
    uint64_t next_tick_ns;
    uint8_t masked, in_service;
    bool reading_in_service, counter_high;
    uint16_t counter;

    uint8_t uart[UART_REGISTERS], divisor[2], fifo[UART_FIFO];
    unsigned fifo_size, idle_polls;
    bool overrun;
    uint64_t arrival_ns, sent_ns;
    size_t line_head, line_tail;
    uint8_t line[LINE_SIZE], sent[LINE_SIZE];
    uint32_t profile[MEMORY_SIZE];
};

static uint16_t get(struct board *board, int name)
{
    uint64_t value = 0;
    uc_reg_read(board->engine, name, &value);
    return (uint16_t)value;
}

static void set(struct board *board, int name, uint64_t value)
{
    uc_reg_write(board->engine, name, &value);
}

static uint8_t *stack_top(struct board *board)
{
    return board->memory + get(board, UC_X86_REG_SS) * 16 + get(board, UC_X86_REG_SP);
}

static void store(uint8_t *at, unsigned word)
{
    at[0] = (uint8_t)word;
    at[1] = (uint8_t)(word >> 8);
}

static uint16_t load(const uint8_t *at)
{
    return (uint16_t)(at[0] | at[1] << 8);
}

static void push(struct board *board, uint16_t word)
{
    set(board, UC_X86_REG_SP, (uint16_t)(get(board, UC_X86_REG_SP) - 2));
    store(stack_top(board), word);
}

static void enter_interrupt(struct board *board, size_t vector)
{
    uint16_t flags = get(board, UC_X86_REG_EFLAGS);
    push(board, flags);
    push(board, get(board, UC_X86_REG_CS));
    push(board, get(board, UC_X86_REG_IP));
    set(board, UC_X86_REG_EFLAGS, flags & ~(FLAG_INTERRUPTS | FLAG_TRAP));
    set(board, UC_X86_REG_IP, load(board->memory + vector * 4));
    set(board, UC_X86_REG_CS, load(board->memory + vector * 4 + 2));
}

/* The UART */

static bool fifo_enabled(const struct board *board)
{
    return board->shared.has_fifo && (board->uart[FIFO_CONTROL] & 1);
}

static void uart_take(struct board *board, uint8_t byte)
{
    if (board->fifo_size < (fifo_enabled(board) ? UART_FIFO : 1)) {
        board->fifo[board->fifo_size++] = byte;
        return;
    }
    board->overrun = true;
    board->shared.overruns++;
    if (!fifo_enabled(board))
        board->fifo[0] = byte;
}

static void uart_catch_up(struct board *board)
{
    while (board->line_head != board->line_tail && board->arrival_ns <= board->shared.now_ns) {
        uart_take(board, board->line[board->line_head++ % LINE_SIZE]);
        board->arrival_ns += board->shared.byte_ns;
    }
}

/* A program that keeps polling a dead line is hurried along, since Unicorn is slow at such loops.
 */
static void hurry_idle_poll(struct board *board)
{
    bool is_dead = !board->fifo_size && board->line_head == board->line_tail &&
                   !board->shared.sent_size && (get(board, UC_X86_REG_EFLAGS) & FLAG_INTERRUPTS);
    board->idle_polls = is_dead ? board->idle_polls + 1 : 0;
    if (board->idle_polls > IDLE_POLLS)
        board->shared.now_ns += IDLE_POLL_NS;
}

static uint8_t uart_line_status(struct board *board)
{
    const struct shared *shared = &board->shared;
    uint8_t status = (board->fifo_size ? 0x01 : 0) | (board->overrun ? 0x02 : 0);
    board->overrun = false;
    if (board->sent_ns <= shared->now_ns + shared->byte_ns)
        status |= 0x20;
    if (board->sent_ns <= shared->now_ns)
        status |= 0x40;
    return status;
}

static bool is_divisor(const struct board *board, unsigned name)
{
    return name <= ENABLE && (board->uart[LINE_CONTROL] & 0x80);
}

static uint8_t uart_read(struct board *board, unsigned name)
{
    uart_catch_up(board);
    if (is_divisor(board, name))
        return board->divisor[name];
    switch (name) {
    case DATA:
        if (board->fifo_size) {
            board->uart[DATA] = board->fifo[0];
            memmove(board->fifo, board->fifo + 1, --board->fifo_size);
        }
        return board->uart[DATA];
    case FIFO_CONTROL:
        return fifo_enabled(board) ? 0xC1 : 0x01;
    case LINE_STATUS:
        hurry_idle_poll(board);
        return uart_line_status(board);
    case MODEM_STATUS:
        return 0; /* a three-wire cable */
    case SCRATCH:
        return board->shared.has_fifo ? board->uart[SCRATCH] : 0xFF;
    default:
        return board->uart[name];
    }
}

static void uart_send(struct board *board, uint8_t byte)
{
    struct shared *shared = &board->shared;
    uint64_t room_ns = shared->byte_ns * (fifo_enabled(board) ? UART_FIFO : 1);
    if (board->sent_ns > shared->now_ns + room_ns || shared->sent_size == LINE_SIZE) {
        shared->overruns++;
        return;
    }
    if (board->sent_ns < shared->now_ns)
        board->sent_ns = shared->now_ns;
    board->sent_ns += shared->byte_ns;
    board->sent[shared->sent_size++] = byte;
}

static void uart_write(struct board *board, unsigned name, uint8_t value)
{
    uart_catch_up(board);
    if (is_divisor(board, name)) {
        board->divisor[name] = value;
        board->shared.byte_ns = load(board->divisor) * UINT64_C(10000000000) / 115200;
    } else if (name == DATA) {
        uart_send(board, value);
    } else {
        board->uart[name] = value;
        if (name == FIFO_CONTROL && board->shared.has_fifo && (value & 0x02))
            board->fifo_size = 0;
    }
}

/* When the line will have been quiet for a byte's time, so that the host should see it. */
static uint64_t line_quiet_ns(const struct board *board)
{
    return board->shared.sent_size ? board->sent_ns + board->shared.byte_ns : NEVER;
}

/* The timer and the PIC */

static void timer_catch_up(struct board *board)
{
    for (; board->next_tick_ns <= board->shared.now_ns; board->next_tick_ns += TICK_NS) {
        board->shared.lost_ticks += board->shared.requested & 1;
        board->shared.requested |= 1;
    }
}

/* The counter runs in mode 3, twice through its range in a tick. */
static uint16_t timer_count(const struct board *board)
{
    return (uint16_t)(0 - board->shared.now_ns % TICK_NS * 0x10000 / TICK_NS * 2);
}

/* The line to serve now, or -1. */
static int ready_line(struct board *board)
{
    timer_catch_up(board);
    unsigned waiting = board->shared.requested & ~board->masked;
    if (!waiting || !(get(board, UC_X86_REG_EFLAGS) & FLAG_INTERRUPTS))
        return -1;
    int line = __builtin_ctz(waiting);
    return board->in_service & ((2 << line) - 1) ? -1 : line;
}

static void pic_command(struct board *board, uint8_t command)
{
    if (command == 0x20)
        board->in_service &= board->in_service - 1;
    else if ((command & 0xF8) == 0x60)
        board->in_service &= ~(1 << (command & 7));
    else if ((command & 0xFE) == 0x0A)
        board->reading_in_service = command & 1;
}

/* Unicorn's hooks */

static uint32_t on_in(uc_engine *engine, uint32_t port, int size, void *context)
{
    struct board *board = context;
    if (port - UART_BASE < UART_REGISTERS)
        return uart_read(board, port - UART_BASE);
    timer_catch_up(board);
    switch (port) {
    case PIC_COMMAND:
        return board->reading_in_service ? board->in_service : (uint8_t)board->shared.requested;
    case PIC_MASK:
        return board->masked;
    case PIT_COUNTER:
        board->counter_high = !board->counter_high;
        return board->counter_high ? board->counter & 0xFF : board->counter >> 8;
    default:
        return 0xFFFF;
    }
}

static void on_out(uc_engine *engine, uint32_t port, int size, uint32_t value, void *context)
{
    struct board *board = context;
    if (port - UART_BASE < UART_REGISTERS)
        uart_write(board, port - UART_BASE, (uint8_t)value);
    else if (port == PIC_COMMAND)
        pic_command(board, (uint8_t)value);
    else if (port == PIC_MASK)
        board->masked = (uint8_t)value;
    else if (port == PIT_COMMAND)
        board->counter = timer_count(board);
}

static bool is_prefix(uint8_t byte)
{
    return (byte & 0xE7) == 0x26 || byte == 0xF0 || byte == 0xF2 || byte == 0xF3;
}

static bool is_8086_instruction(const uint8_t *code)
{
    while (is_prefix(*code))
        code++;
    if ((*code & 0xFD) == 0x8C)
        return !(code[1] & 0x20); /* FS and GS */
    bool is_shift_or_frame = (*code & 0xF6) == 0xC0;
    return *code != 0x0F && *code != 0xF1 && (*code & 0xF0) != 0x60 && !is_shift_or_frame;
}

/* The two differences by which programs tell an 8086. */
static void imitate_8086(struct board *board)
{
    if (board->opcode == OP_PUSHF)
        store(stack_top(board), load(stack_top(board)) | FLAGS_8086);
    else if (board->opcode == OP_PUSH_SP)
        store(stack_top(board), get(board, UC_X86_REG_SP));
}

static void halt_engine(struct board *board, enum stop stop, uint64_t address)
{
    board->stop = stop;
    board->shared.address = address;
    uc_emu_stop(board->engine);
}

static void on_instruction(uc_engine *engine, uint64_t address, uint32_t size, void *context)
{
    struct board *board = context;
    if (board->stop != RUNNING)
        return;
    if (board->shared.is_8086) {
        imitate_8086(board);
        if (!is_8086_instruction(board->memory + address))
            halt_engine(board, BAD_OPCODE, address);
    }
    board->opcode = board->memory[address];
    board->shared.address = address;
    board->shared.instructions++;
    board->shared.now_ns += board->shared.step_ns;
    board->profile[address]++;
}

static bool in_interrupt_shadow(const struct board *board)
{
    return board->opcode == OP_STI || board->opcode == OP_POP_SS ||
           (board->opcode == OP_MOV_SEG &&
            (board->memory[board->shared.address + 1] & 0x38) == 0x10);
}

static enum stop host_is_due(const struct board *board)
{
    if (board->shared.now_ns >= line_quiet_ns(board))
        return LINE_QUIET;
    return board->shared.now_ns >= board->shared.deadline_ns ? DEADLINE : RUNNING;
}

static void on_block(uc_engine *engine, uint64_t address, uint32_t size, void *context)
{
    struct board *board = context;
    if (board->stop != RUNNING || in_interrupt_shadow(board))
        return;
    if (host_is_due(board) != RUNNING || ready_line(board) >= 0) {
        if (board->shared.is_8086)
            imitate_8086(board);
        halt_engine(board, BLOCK_BOUNDARY, address);
    }
}

static void on_interrupt(uc_engine *engine, uint32_t vector, void *context)
{
    struct board *board = context;
    board->shared.vector = vector;
    if (board->opcode != OP_INT)
        halt_engine(board, EXCEPTION, board->shared.address);
    else
        halt_engine(board, vector == TRAP_VECTOR ? TRAP : SOFTWARE_INTERRUPT,
                    board->shared.address + 2);
}

static enum stop run_engine(struct board *board)
{
    uint64_t start = get(board, UC_X86_REG_CS) * 16 + get(board, UC_X86_REG_IP);
    board->stop = RUNNING;
    board->opcode = 0;
    if (uc_emu_start(board->engine, start, MEMORY_SIZE, 0, 0) != UC_ERR_OK)
        return ENGINE_ERROR;
    if (board->stop == RUNNING) {
        if (board->opcode != OP_HLT)
            return ENGINE_ERROR;
        board->halted = true;
        board->shared.address++;
    }
    set(board, UC_X86_REG_IP, board->shared.address - get(board, UC_X86_REG_CS) * 16);
    if (board->stop == SOFTWARE_INTERRUPT)
        enter_interrupt(board, board->shared.vector);
    return board->stop >= BLOCK_BOUNDARY ? RUNNING : board->stop;
}

static enum stop sleep_until_event(struct board *board)
{
    uint64_t wake_ns = board->next_tick_ns;
    if (!(get(board, UC_X86_REG_EFLAGS) & FLAG_INTERRUPTS))
        return DEAD_HALT;
    if (wake_ns > board->shared.deadline_ns)
        wake_ns = board->shared.deadline_ns;
    if (wake_ns > line_quiet_ns(board))
        wake_ns = line_quiet_ns(board);
    board->shared.now_ns = wake_ns;
    return RUNNING;
}

static void serve_line(struct board *board, int line)
{
    board->shared.requested &= ~(1u << line);
    board->shared.interrupts++;
    board->in_service |= 1 << line;
    board->halted = false;
    enter_interrupt(board, 8 + line);
}

/* For machine.py */

enum stop board_run(struct board *board)
{
    enum stop stop;
    while ((stop = host_is_due(board)) == RUNNING) {
        int line = ready_line(board);
        if (line >= 0)
            serve_line(board, line);
        stop = board->halted ? sleep_until_event(board) : run_engine(board);
        if (stop != RUNNING)
            break;
    }
    return stop;
}

/* The bytes arrive back to back, from `delay_ns` after now. */
void board_receive(struct board *board, const uint8_t *bytes, size_t size, uint64_t delay_ns)
{
    uart_catch_up(board);
    if (board->line_head == board->line_tail)
        board->arrival_ns = board->shared.now_ns + delay_ns + board->shared.byte_ns;
    for (size_t at = 0; at < size; at++)
        board->line[board->line_tail++ % LINE_SIZE] = bytes[at];
}

const uint8_t *board_sent(const struct board *board)
{
    return board->sent;
}

uint32_t *board_profile(struct board *board)
{
    return board->profile;
}

struct board *board_new(uc_engine *engine, uint8_t *memory)
{
    struct board *board = calloc(1, sizeof *board);
    uc_hook hook;
    if (!board)
        return NULL;
    board->engine = engine;
    board->memory = memory;
    board->next_tick_ns = TICK_NS;
    uc_hook_add(engine, &hook, UC_HOOK_BLOCK, on_block, board, 1, 0);
    uc_hook_add(engine, &hook, UC_HOOK_CODE, on_instruction, board, 1, 0);
    uc_hook_add(engine, &hook, UC_HOOK_INTR, on_interrupt, board, 1, 0);
    uc_hook_add(engine, &hook, UC_HOOK_INSN, on_in, board, 1, 0, UC_X86_INS_IN);
    uc_hook_add(engine, &hook, UC_HOOK_INSN, on_out, board, 1, 0, UC_X86_INS_OUT);
    return board;
}

void board_free(struct board *board)
{
    free(board);
}
