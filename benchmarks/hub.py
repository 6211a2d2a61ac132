"""Try the JupyterHub recipe of docs/classroom.md: ten accounts run one lesson at once.

    sudo /opt/recint/bin/python benchmarks/hub.py [LESSON]

Run it on a Linux machine that you can spare, with the Python of the recipe's environment, which
every user must be able to read. It makes ten system accounts and removes them at the end.
"""

import argparse
import contextlib
import json
import os
import re
import secrets
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import requests
import websocket

RECIPE = Path(__file__).resolve().parents[1] / "docs" / "classroom.md"
STUDENTS = 10
PATIENCE = 600


@contextlib.contextmanager
def account(name, homes):
    """A new system account, and its password. An account that exists already is an error."""
    subprocess.run(["useradd", "--create-home", "--base-dir", homes, name], check=True)
    try:
        password = secrets.token_hex(16)
        subprocess.run(["chpasswd"], input=f"{name}:{password}", text=True, check=True)
        yield password
    finally:
        subprocess.run(["userdel", "--force", name], check=True)


def free_ports(count):
    with contextlib.ExitStack() as stack:
        servers = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [server.getsockname()[1] for server in servers]


@contextlib.contextmanager
def hub(folder, names):
    """The recipe's hub, with only its ports and its list of students changed."""
    public, proxy, private = free_ports(3)
    [config] = re.findall(r"```python\n(.*?)```", RECIPE.read_text(encoding="utf-8"), re.DOTALL)
    config += (
        f'c.JupyterHub.bind_url = "http://127.0.0.1:{public}"\n'
        f'c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{proxy}"\n'
        f"c.JupyterHub.hub_port = {private}\n"
        f"c.Authenticator.allowed_users = {set(names)}\n"
    )
    (folder / "jupyterhub_config.py").write_text(config, encoding="utf-8")
    environment = {"PATH": f"{Path(sys.executable).parent}:{os.defpath}", "LANG": "C.UTF-8"}
    with (folder / "hub.log").open("w") as log:
        process = psutil.Popen(["jupyterhub"], cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        url = f"http://127.0.0.1:{public}"
        wait_for(session(), f"{url}/hub/api/")
        yield url, process
    except Exception:
        print((folder / "hub.log").read_text()[-4000:], file=sys.stderr)
        raise
    finally:
        family = [process, *process.children(recursive=True)] if process.poll() is None else []
        process.terminate()
        for survivor in psutil.wait_procs(family, timeout=60)[1]:
            survivor.kill()


def session():
    client = requests.Session()
    client.trust_env = False
    return client


def wait_for(client, url):
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with contextlib.suppress(requests.ConnectionError):
            if client.get(url, allow_redirects=False).status_code == 200:
                return
        time.sleep(1)
    raise TimeoutError(f"no answer from {url}")


def log_in(url, name, password):
    """Log in with the account's password, and start its server."""
    client, user = session(), f"{url}/hub/api/users/{name}"
    answer = client.post(f"{user}/tokens", json={"auth": {"username": name, "password": password}})
    answer.raise_for_status()
    client.headers["Authorization"] = f"token {answer.json()['token']}"
    client.post(f"{user}/server").raise_for_status()
    wait_for(client, f"{url}/user/{name}/api/status")
    return client


def run_lesson(url, name, client, lesson):
    """Run the student's own copy, cell by cell as JupyterLab does, and return the seconds taken."""
    started, api, path = time.monotonic(), f"{url}/user/{name}/api", f"lessons/{lesson}"
    cells = client.get(f"{api}/contents/{path}").json()["content"]["cells"]
    assert not any("solution" in cell["metadata"].get("tags", []) for cell in cells)
    request = {"path": path, "type": "notebook", "kernel": {"name": "python3"}}
    kernel = client.post(f"{api}/sessions", json=request).json()["kernel"]["id"]
    channel = websocket.create_connection(
        f"ws{api.removeprefix('http')}/kernels/{kernel}/channels",
        header={"Authorization": client.headers["Authorization"]},
        http_no_proxy=["127.0.0.1"],
        timeout=PATIENCE,
    )
    with contextlib.closing(channel):
        for cell in cells:
            if cell["cell_type"] == "code":
                execute(channel, cell["source"])
    return time.monotonic() - started


def execute(channel, code):
    header = {"msg_id": uuid.uuid4().hex, "msg_type": "execute_request", "version": "5.3"}
    content = {"code": code, "silent": False}
    message = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
    channel.send(json.dumps(message | {"channel": "shell"}))
    while True:
        text = channel.recv()
        if isinstance(text, bytes):  # A widget's picture.
            continue
        reply = json.loads(text)
        mine = reply["parent_header"].get("msg_id") == header["msg_id"]
        if mine and reply["msg_type"] == "execute_reply":
            assert reply["content"]["status"] == "ok", reply["content"]
            return


def peak_megabytes(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s+(\d+)", status)[1]) * 1024 / 1e6


def report(process, seconds):
    family = process.children(recursive=True)
    kernels = [p for p in family if "ipykernel_launcher" in p.cmdline()]
    servers = [kernel.parent() for kernel in kernels]
    assert len({kernel.username() for kernel in kernels}) == STUDENTS
    total = sum(p.memory_full_info().pss for p in [process, *family]) / 1e6
    threads = {kernel.environ().get("OPENBLAS_NUM_THREADS") for kernel in kernels}
    processor = max(sum(kernel.cpu_times()[:2]) for kernel in kernels)
    print(f"{STUDENTS} accounts on {os.cpu_count()} cores, OPENBLAS_NUM_THREADS in {threads}")
    print(f"a kernel, largest peak:            {max(map(peak_megabytes, kernels)):6.0f} MB")
    print(f"a student's server, largest peak:  {max(map(peak_megabytes, servers)):6.0f} MB")
    print(f"everything, shared pages once:     {total:6.0f} MB")
    print(f"processor time of a kernel, most:  {processor:6.1f} s")
    print(f"the slowest student's lesson:      {max(seconds):6.1f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("lesson", nargs="?", default="03_circulant_fft.ipynb")
    lesson = parser.parse_args().lesson
    if os.geteuid() != 0:
        parser.error("run this as root: it makes system accounts")
    names = [f"recint-trial-{k:02}" for k in range(STUDENTS)]
    with contextlib.ExitStack() as stack:
        homes, folder = (Path(stack.enter_context(tempfile.TemporaryDirectory())) for _ in range(2))
        homes.chmod(0o755)
        passwords = [stack.enter_context(account(name, homes)) for name in names]
        url, process = stack.enter_context(hub(folder, names))
        with ThreadPoolExecutor(STUDENTS) as pool:
            urls, lessons = [url] * STUDENTS, [lesson] * STUDENTS
            clients = list(pool.map(log_in, urls, names, passwords))
            seconds = list(pool.map(run_lesson, urls, names, clients, lessons))
        report(process, seconds)


if __name__ == "__main__":
    main()
