/* How the programs end, as far as another one reads it: the daemon runs `dosdock` for what its
 * configuration declares. */
#ifndef BASE_COMMAND_H
#define BASE_COMMAND_H

#define EXIT_USAGE     2           /* the command line was wrong */
#define COMMAND_PREFIX "dosdock: " /* of the line that names the cause of a failure */

#endif
