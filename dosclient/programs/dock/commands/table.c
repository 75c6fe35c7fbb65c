/* The commands of DOCK.COM, with their help, in the order in which DOCK /? lists them. */
#include "dosclient/programs/dock/commands/commands.h"

struct command commands[] = {
    {"SETUP", command_setup, "[X:] [/SERIAL] [/MOUNT:NAME] [/PRINTER:NAME] [/Y] [as for CONNECT]",
     "Finds the server, and edits CONFIG.SYS and AUTOEXEC.BAT on the boot\n"
     "  drive, or on X:. /Y takes what is offered without asking."},
    {"CONNECT", command_connect,
     "[SERVER[:PORT]] [/IP:a /MASK:a /GW:a /DNS:a] [/INT:60] [/WAIT:s] [/MTU:n]",
     "Finds the server. Without /IP the address comes from MTCPCFG or DHCP.\n"
     "  /WAIT limits the wait for DHCP on a silent wire, /MTU the size of packets."},
    {"DISCONNECT", command_disconnect, "", "Ends the session and releases the packet driver."},
    {"LIST", command_list, "", "Shows the volumes, shares and printers that this PC may use."},
    {"MENU", command_menu, "", "Lets you search all that the server has, and mount it with Enter."},
    {"MOUNT", command_mount, "NAME|/TEMP:SIZE [X:|/CD] [/RO] [/PRIVATE] [/FIXED|/REMOVABLE]",
     "Mounts a volume, NAME@SNAPSHOT, a set A+B+C to swap with Ctrl and\n"
     "  both Shift keys, or a scratch disk. With /BIOS on the driver's line,\n"
     "  X: may be A: or B:."},
    {"UNMOUNT", command_unmount, "[X:|/CD] [/KEEP:NAME]",
     "Frees the drive. /KEEP saves a private mount as a new volume."},
    {"BOOT", command_boot, "NAME [/PRIVATE]",
     "Starts the PC afresh from a volume, over the serial line. A floppy\n"
     "  becomes A:, and any other volume C:."},
    {"MAP", command_map, "SHARE [X:]", "Gives a shared folder a drive letter. Run DOCKFS first."},
    {"UNMAP", command_unmap, "X:", "Frees that drive letter."},
    {"CAPTURE", command_capture, "LPT1..LPT3|COM1..COM4 [QUEUE|/END]",
     "Sends a port to the server's printer QUEUE, or back to the real one."},
    {"PRINT", command_print, "FILE [QUEUE]", "Prints a file as one job."},
    {"TIME", command_time, "[/SAVE]",
     "Sets the date and the time from the server.\n"
     "  /SAVE sets the battery clock too."},
    {"STATUS", command_status, "", "Shows the link, the drives and the printer ports."},
    {"TEST", command_test, "",
     "Measures the link's loss, largest packet and speed, and says what to change."},
    {"PAIR", command_pair, "CODE", "Stores this PC's key. \"dosdock client pair\" gives the code."},
    {"LOAD", command_load, "DOCKSER|DOCKNET [OPTION]...",
     "Loads a driver without a reboot. The options are those of CONFIG.SYS."},
    {0, 0, 0, 0},
};
