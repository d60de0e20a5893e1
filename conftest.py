"""The tests, and the kernels that they start, take none of the reader's settings.

They also find bslib in this clone, whether or not it has been installed.
"""

import os
import sys
from contextlib import ExitStack
from unittest import mock

import pytest

from bslib._kernel.machine import default_settings

# A problem's solution runs in its chapter's names, and cannot be imported by itself.
collect_ignore_glob = ["tests/problems/[0-9]*.py"]


def pytest_configure(config):
    stack = ExitStack()
    config.add_cleanup(stack.close)
    environment = stack.enter_context(default_settings())
    stack.enter_context(mock.patch.dict(os.environ, environment, clear=True))


@pytest.fixture(autouse=True)
def fresh_page():
    """No test's remarks come of what an earlier test defined."""
    if page := sys.modules.get("bslib.symbolic._steps.remarks.page"):
        page.forget()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Keep a notebook's cells, or a file's tests, together on one worker."""
    if not config.pluginmanager.hasplugin("xdist"):
        return
    for item in items:
        if not item.get_closest_marker("any_worker"):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
