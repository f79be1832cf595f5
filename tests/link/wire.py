"""Messages as they pass on a line, and a stand-in host on loopback."""
import socket
import struct
import threading

PATIENCE = 60  # seconds, after which a test has failed anyway
END = b"\0\4\0\0"


def segment(text):
    data = text if isinstance(text, bytes) else text.encode("cp037")
    return struct.pack(">HH", len(data) + 4, 0) + data


def message(*texts):
    return b"".join(map(segment, texts)) + END


def receive_exactly(connection, length):
    data = b""
    while len(data) < length:
        more = connection.recv(length - len(data))
        if not more:
            raise EOFError
        data += more
    return data


def receive(connection):
    """The next message's segments as text, or None if the connection has ended."""
    texts = []
    try:
        while (length := struct.unpack(">HH", receive_exactly(connection, 4))[0]) > 4:
            texts.append(receive_exactly(connection, length - 4).decode("cp037"))
    except (EOFError, ConnectionResetError):
        return None
    return texts


def reset(connection):
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


class Server:
    """Gives each connection in turn to `serve`, until the test ends."""

    def __init__(self, test, serve):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        self.connections = []
        self.served = threading.Semaphore(0)
        thread = threading.Thread(target=self.run, args=[serve], daemon=True)
        thread.start()
        test.addCleanup(self.close, thread)

    def run(self, serve):
        while True:
            try:
                connection = self.listener.accept()[0]
            except OSError:
                return
            connection.settimeout(PATIENCE)
            self.connections.append(connection)
            try:
                serve(connection)
            except (EOFError, ConnectionError):
                pass
            self.served.release()

    def wait(self, connections=1):
        for _ in range(connections):
            assert self.served.acquire(timeout=PATIENCE)

    def close(self, thread):
        self.listener.shutdown(socket.SHUT_RDWR)
        thread.join()
        for each in [self.listener, *self.connections]:
            each.close()
