"""In a kernel, a solution's output is folded, and a cell run too soon says so."""

import pytest
from jupyter_client.manager import start_new_kernel


def displayed(client, code, metadata):
    request = client.session.msg(
        "execute_request",
        {"code": code, "silent": False, "stop_on_error": False},
        metadata=metadata,
    )
    client.shell_channel.send(request)
    shown = []
    while True:
        message = client.get_iopub_msg(timeout=120)
        if message["parent_header"].get("msg_id") != request["header"]["msg_id"]:
            continue
        if message["msg_type"] == "display_data":
            data = message["content"]["data"]
            shown.append(data.get("text/html", data.get("text/markdown", "other")))
        if message["content"].get("execution_state") == "idle":
            return shown


@pytest.fixture(scope="module")
def client():
    manager, client = start_new_kernel(kernel_name="python3")
    assert displayed(client, "from bslib.symbolic import Exercise", {}) == []
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def test_a_key_or_a_starter_that_is_run_too_soon_says_what_to_run(client):
    [key] = displayed(client, "# The key\nexercise_1 = Exercise(V.subs(market))", {})
    assert key.startswith("`V` is defined further up. Run the cells above")
    [starter] = displayed(client, "exercise_1.mark(2)", {})
    assert starter.startswith("`exercise_1` is defined further up.")
    assert displayed(client, "Exercise(1).mark(slip)", {}) == []


def test_only_a_tagged_cell_gets_a_fold_and_only_one(client):
    assert displayed(client, "Exercise(1); Exercise(2);", {}) == []
    assert displayed(client, "display(1)", {"tags": ["plumbing"]}) == ["other"]
    fold, output = displayed(client, "display(1)", {"tags": ["solution"]})
    assert "<summary>Output of the solution</summary>" in fold
    assert output == "other"
