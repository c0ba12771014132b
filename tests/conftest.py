import pytest

pytest.register_assert_rewrite("tests.support")

from tests.support.daemon import Daemon  # noqa: E402


@pytest.fixture(scope="session")
def daemon(tmp_path_factory):
    """A daemon with the default settings. Tests share it, so they leave nothing running."""
    with Daemon(tmp_path_factory.mktemp("daemon"), "--drain-s", "0") as running:
        yield running
