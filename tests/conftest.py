"""Fixtures that every folder of tests can use."""

import pytest

pytest.register_assert_rewrite("support", "dos")
