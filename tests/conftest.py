"""Fixtures that every folder of tests can use."""

import contextlib

import pytest

pytest.register_assert_rewrite("support", "dos")

from dos import kernels  # noqa: E402
from dos.emulator.pc import EmulatedPc  # noqa: E402
from dos.rig import LINKS, Rig  # noqa: E402
from support.daemon import Daemon  # noqa: E402


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "rig" in item.fixturenames:
            item.add_marker(pytest.mark.real_dos)


@pytest.fixture
def daemon(tmp_path):
    with Daemon(tmp_path / "daemon") as running:
        yield running


@pytest.fixture
def emulate():
    """Starts EmulatedPcs, which need no DOS."""
    with contextlib.ExitStack() as started:
        yield lambda *what, **how: started.enter_context(EmulatedPc(*what, **how))


@pytest.fixture
def rig(tmp_path):
    """Boots real DOS systems; the test is skipped where there are none."""
    kernels.images_folder()
    with Rig(tmp_path) as booted:
        yield booted


@pytest.fixture(params=kernels.KERNELS)
def kernel(request):
    return request.param


@pytest.fixture(params=LINKS)
def link(request):
    return request.param
