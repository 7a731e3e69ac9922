"""A local job's command: `python -m rrgmatch.cli.launch.relay MODULE ARGUMENT...`.

It acts as `python -m MODULE ARGUMENT...`, but has `rrgmatch run` do the work (see `forks.py`).
"""

import json
import os
import socket
import sys

ADDRESS_VARIABLE = "RRGMATCH_RELAY"
"""Set if jobs are to be relayed. It names the socket, which is no file and is not on a network."""

if __name__ == "__main__":
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect("\0" + os.environ[ADDRESS_VARIABLE])
        socket.send_fds(connection, [b" "], [sys.stdout.fileno(), sys.stderr.fileno()])
        request = [sys.argv[1:], os.path.realpath(os.curdir), dict(os.environ)]
        connection.sendall(json.dumps(request).encode() + b"\n")
        status = int(connection.recv(16) or 1)
    sys.exit(status if status >= 0 else f"The job was killed by signal {-status}.")
