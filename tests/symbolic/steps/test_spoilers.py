"""A solution's output is folded when the front end says that the cell is one."""

from jupyter_client.manager import start_new_kernel


def displayed(client, code, metadata):
    request = client.session.msg(
        "execute_request", {"code": code, "silent": False}, metadata=metadata
    )
    client.shell_channel.send(request)
    shown = []
    while True:
        message = client.get_iopub_msg(timeout=120)
        if message["parent_header"].get("msg_id") != request["header"]["msg_id"]:
            continue
        if message["msg_type"] == "display_data":
            shown.append(message["content"]["data"].get("text/html", "other"))
        if message["content"].get("execution_state") == "idle":
            return shown


def test_only_a_tagged_cell_gets_a_fold_and_only_one():
    manager, client = start_new_kernel(kernel_name="python3")
    try:
        keys = "from bslib.symbolic import Exercise; Exercise(1); Exercise(2);"
        assert displayed(client, keys, {}) == []
        assert displayed(client, "display(1)", {"tags": ["plumbing"]}) == ["other"]
        fold, output = displayed(client, "display(1)", {"tags": ["solution"]})
        assert "<summary>Output of the solution</summary>" in fold
        assert output == "other"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
