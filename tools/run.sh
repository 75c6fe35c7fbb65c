#!/bin/sh
# Usage: tools/run.sh BUILD STATE [DOSDOCKD-OPTION]...
# Runs the daemon in the foreground, with a sample volume and a PDF printer if it has neither.
set -eu

build=$(realpath "$1")
state=$(realpath -m "$2")
shift 2
scratch=$(mktemp -d)
daemon=

finish() {
    [ -z "$daemon" ] || kill "$daemon" 2>/dev/null || true
    wait
    rm -rf "$scratch"
}
trap finish EXIT
trap 'exit 0' INT TERM

dosdock() {
    "$build/dosdock" --state "$state" "$@"
}

add_samples() {
    mkdir "$scratch/work"
    printf 'This file is on the dosdock volume WORK.\r\n' >"$scratch/work/HELLO.TXT"
    mkdir -p "$state/pdf"
    dosdock volume create WORK --size 32M --from "$scratch/work"
    dosdock printer add PDF --to "folder:$state/pdf"
}

mkfifo "$scratch/output"
"$build/dosdockd" --state "$state" "$@" >"$scratch/output" &
daemon=$!
exec 3<"$scratch/output"
# A daemon that cannot start has said why on standard error.
grep -qx 'dosdockd: ready' <&3 || exit 1

[ "$(dosdock volume list --json)$(dosdock printer list --json)" != "[][]" ] || add_samples

cat <<END

dosdockd is running on $state. Ctrl-C stops it.
Copy the files in $build/dos to a DOS boot floppy, dos.img.

Over a serial line
  CONFIG.SYS   DEVICE=DOCKSER.SYS COM1 115200
  QEMU         qemu-system-i386 -drive file=dos.img,if=floppy,format=raw -nic none \\
                 -serial tcp:127.0.0.1:23625,nodelay=on,reconnect=1

Over Ethernet, with the card's packet driver on the floppy too
  CONFIG.SYS   DEVICE=DOCKNET.SYS
  QEMU         qemu-system-i386 -drive file=dos.img,if=floppy,format=raw \\
                 -netdev user,id=n -device ne2k_isa,netdev=n,iobase=0x300,irq=5
  in DOS       NE2000 0x60 5 0x300
               DOCK CONNECT 10.0.2.2

Then, in DOS
  DOCK MOUNT WORK C:
  DOCK CAPTURE LPT1 PDF
  COPY C:HELLO.TXT PRN

The PDF appears in $state/pdf.

On this host
  admin        $build/dosdock --state $state status
  web page     $(dosdock web 2>&1 | tail -n 1)

END
cat <&3 &
wait "$daemon"
