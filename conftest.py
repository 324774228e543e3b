import os

import pytest

pytest_plugins = ["proofs_tests.quick"]

# Each core has a process of tests, so BLAS threads would only compete. numpy reads this on import.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _examples_save_into_a_temporary_folder(request, monkeypatch):
    if isinstance(request.node, pytest.DoctestItem):
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))
