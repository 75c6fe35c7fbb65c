/* A plugin for QEMU that holds its processor to one instruction in NANOSECONDS of real time.
 *
 * QEMU's own pacing runs 65,535 instructions at full speed and then sleeps. A PC that spins while
 * it waits for a packet can so lose 8 ms at 8 MIPS for a reply that took 0.1. With this plugin it
 * is never more than a few microseconds ahead, and waits as long as a real one would.
 *
 * Debian has no header for the interface, so its few functions are declared here. */
#include <stddef.h>
#include <stdint.h>
#include <time.h>

#define AHEAD_MAX_NS  5000
#define BEHIND_MAX_NS 50000 /* what is lost beyond this, as in a halt, is not caught up */

struct block;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*call)(uint64_t, struct block *));
void qemu_plugin_register_vcpu_tb_exec_cb(struct block *block, void (*call)(unsigned, void *),
                                          int flags, void *context);
size_t qemu_plugin_tb_n_insns(const struct block *block);

int qemu_plugin_version = 1;

static uint64_t due_ns, checked_ns;

static uint64_t now_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static void on_run(unsigned processor, void *instructions)
{
    (void)processor;
    due_ns += (uintptr_t)instructions * NANOSECONDS;
    while (due_ns > checked_ns + AHEAD_MAX_NS) {
        checked_ns = now_ns();
        if (checked_ns > due_ns + BEHIND_MAX_NS)
            due_ns = checked_ns - BEHIND_MAX_NS;
    }
}

static void on_translation(uint64_t id, struct block *block)
{
    (void)id;
    qemu_plugin_register_vcpu_tb_exec_cb(block, on_run, 0, (void *)qemu_plugin_tb_n_insns(block));
}

int qemu_plugin_install(uint64_t id)
{
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation);
    return 0;
}
