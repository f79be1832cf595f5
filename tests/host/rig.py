"""Runs the real host on loopback, with a few transactions and stations to talk to it."""
import re
import socket
import time

from harness import Case
from wire import PATIENCE, message, receive

HEAD = """\
     ZJ  PROGRAM                                      {share}
     Z 1 MAIN       E                                 EOJ
     A          F STATION       80          DEVICE(COMM)
     A          R WHOLE
     A            TEXT          80
     A          R NUMBER
     A            N              5  0
     A          F LOG           80          DEVICE(DISK D1) LABEL({label})
     A          R ENTRY
     A            TEXT
     C           MAIN      BEGSR
     C           AGAIN     TAG
     C                     READ WHOLE                    99
"""
LOG = "     C                     WRITEENTRY\n"
ANSWER = "     C                     WRITEWHOLE\n"
SPIN = "     C           SPIN      TAG\n     C                     GOTO SPIN\n"


def program(body, label="LOG", share=""):
    return HEAD.format(share=share, label=label) + body + "     C                     ENDSR\n"


PROGRAMS = {
    "ECHO": program("     C  N99                WRITEWHOLE\n     C  N99                GOTO AGAIN\n",
                    "UNUSED"),
    "KEEP": program(LOG + ANSWER),
    "FAIL": program(LOG + ANSWER + "     C                     DIV  N         N\n"),
    "LOOP": program(LOG + "     C                     CLOSELOG\n" + SPIN, "LOOPED"),
    "MUTE": program("", "UNUSED"),
    "COUNT": program("     C                     ADD  1         N\n"
                     "     C           TEXT      COMP 'BYE'                    50\n"
                     "     C                     WRITENUMBER\n", "UNUSED", "SHARE(N)"),
}


class Station:
    def __init__(self, test, port, logon=None):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        test.addCleanup(self.socket.close)
        if logon:
            self.send("/SIGN ON " + logon)

    def send(self, *texts):
        self.socket.sendall(message(*texts))

    def receive(self):
        texts = receive(self.socket)
        return texts and [text.rstrip() for text in texts]

    def ask(self, *texts):
        self.send(*texts)
        return self.receive()


class HostCase(Case):
    def setUp(self):
        super().setUp()
        for code, source in PROGRAMS.items():
            self.write(f"{code.lower()}.derpg", source)
        self.config = {
            "version": 1,
            "lines": [{"name": "MAIN", "port": 0}, {"name": "TELEX", "port": 0, "teletype": True}],
            "terminals": [{"name": "MASTER", "password": "SESAME"},
                          {"name": "VAULT", "password": "BOLT"}],
            "transactions": [
                *({"code": code, "program": f"{code.lower()}.derpg"}
                  for code in PROGRAMS if code != "COUNT"),
                {"code": "COUNT", "program": "count.derpg", "conversational": True, "until": 50},
                {"code": "PAY", "program": "echo.derpg", "password": "GOLD"}],
        }

    def start_host(self, *options, **settings):
        self.write("host.json", {**self.config, **settings})
        self.host = self.start("host", "host.json", *options)
        self.greeting = ""
        while not (line := self.host.stdout.readline()).startswith("ready"):
            self.assertTrue(line, self.host.poll() is not None and self.host.stderr.read())
            self.greeting += line
        self.ports = [int(port) for port in re.findall(r"127\.0\.0\.1:(\d+)", self.greeting)]

    def kill_host(self):
        self.host.kill()
        self.host.wait()

    def station(self, logon=None):
        return Station(self, self.ports[0], logon)

    def master(self, command):
        station = self.station("MASTER SESAME")
        with station.socket:
            return station.ask(command)

    def row(self, kind, name):
        return next((row.split() for row in self.master("/DISPLAY " + kind)
                     if row.startswith(name + " ")), None)

    def until(self, holds):
        deadline = time.monotonic() + PATIENCE
        while not holds():
            self.assertLess(time.monotonic(), deadline)

    def until_queued(self, terminal, inputs, outputs):
        self.until(lambda: (self.row("TERMINAL", terminal) or ["", "", "0", "0"])[2:4]
                   == [str(inputs), str(outputs)])
