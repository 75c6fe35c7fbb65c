"""How long, in real time, the emulated PC's link waits for the daemon.

A sound burst must be answered, however loaded the host is. But the daemon may rightly ignore a
damaged one, and it takes a question that comes again too soon, by its own clock, for an echo. So a
time-out of the PC's, which costs no real time, is followed by a real pause.
"""

import time

from support.daemon import LIMIT

TICK = 0.055


class Patience:
    """`settle` is the real time after which the daemon listens afresh."""

    def __init__(self, machine, settle):
        self._machine, self._settle = machine, settle
        self._silences = 0
        self._answered_at = 0.0

    def wait(self, is_again, is_doubtful):
        """Called before a burst ends; returns the seconds to wait for its answer."""
        timed_out = is_again and self._machine.seconds - self._answered_at > TICK
        if timed_out and not self._silences:
            time.sleep(self._settle)
        if is_doubtful or timed_out:
            return min(self._settle * 2 ** (self._silences + 1), LIMIT / 2)
        return LIMIT

    def note_answer(self):
        self._silences = 0
        self._answered_at = self._machine.seconds

    def note_silence(self, wait):
        assert wait != LIMIT, "the daemon did not answer a sound burst"
        self._silences += bool(wait)
