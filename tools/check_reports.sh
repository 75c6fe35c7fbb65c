#!/bin/sh
# check_reports.sh FOLDER: prints the sanitizers' findings in FOLDER, and fails if there is one.
#
# Not every file there is a finding. A process that is killed during its leak check leaves an empty
# file, or a line about a thread that has gone; and both the tests and the daemon kill processes.
set -u

status=0
for report in "$1"/*; do
    if grep -qsE 'Sanitizer|runtime error' "$report"; then
        echo "A sanitizer's finding, in $report:"
        cat "$report"
        status=1
    fi
done
exit $status
