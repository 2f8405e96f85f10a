import pytest

pytest.register_assert_rewrite("main_job", "shell")
