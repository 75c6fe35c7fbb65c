#!/bin/sh
# Usage: tools/sysroot.sh ARCHITECTURE FOLDER PACKAGE...
# Unpacks Debian's packages for another architecture, and all that they need, into a new folder.
# apt works on a state of its own there, so this takes no root and leaves the machine as it is.
set -eu

architecture=$1
root=$(realpath -m "$2")
shift 2
work=$root.apt

private_apt() {
    apt-get -qq -c "$work/apt.conf" \
        -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" \
        -o "Dir::State=$work" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work" \
        -o Debug::NoLocking=true -o APT::Sandbox::User="$(id -un)" "$@"
}

rm -rf "$work"
mkdir -p "$work/lists/partial" "$work/archives/partial" "$work/root"
: >"$work/status"
# These hooks would act on this machine.
printf '#clear APT::Update::%s;\n' Post-Invoke Post-Invoke-Success >"$work/apt.conf"
private_apt update
private_apt install -y --download-only --no-install-recommends "$@"
for package in "$work"/archives/*.deb; do
    dpkg-deb -x "$package" "$work/root"
done

# An absolute link would lead to this machine's own libraries.
find "$work/root" -type l -lname '/*' | while read -r link; do
    ln -sfnr "$work/root$(readlink "$link")" "$link"
done
mv -T "$work/root" "$root"
rm -rf "$work"
