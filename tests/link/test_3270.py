"""COMM3270 files, through the real s3270 to a small TN3270 server."""
import os
import socket
import unittest
from unittest import mock

from harness import Case
from wire import Server, receive_exactly

IAC, SB, SE, WILL, DO, EOR = 255, 250, 240, 251, 253, 239
BINARY, TERMINAL_TYPE, END_OF_RECORD = 0, 24, 25
ERASE_WRITE, UNLOCK, SET_ADDRESS, START_FIELD, INSERT_CURSOR = 0xF5, 0xC3, 0x11, 0x1D, 0x13
PROTECTED, UNPROTECTED, ENTER = 0x60, 0x40, 0x7D

# Keys NAME and TOWN at row 3, columns 7 and 57, and prints the first row of the next screen.
PROGRAM = """\
     ZJ  SCREENS
     Z 1 MAIN       E                                 EOJ
     A          F TUBE          80          DEVICE(CRT)
     A          R ASK
     A            NAME          41          CHECK(LC)
     A          F HOST                      DEVICE(COMM3270)
     A          R FORM
     A            NAME                   167
     A            TOWN           8       217
     A          R SHOWN
     A            TITLE         60         2
     A          F PAPER         80          DEVICE(PRINTER)
     A          R LINE
     A            TITLE                    1
     C           MAIN      BEGSR
     C                     READ SHOWN                    99
     C                     WRITELINE
     C                     EXFMTASK
     C                     MOVEL'ELY'     TOWN
     C                     WRITEFORM
     C                     READ SHOWN                    99
     C                     WRITELINE
     C                     ENDSR
"""


def field(position, attribute, text=""):
    """The attribute stands before the position, which counts from 1."""
    return (bytes([SET_ADDRESS, *(position - 2).to_bytes(2, "big"), START_FIELD, attribute])
            + text.encode("cp037"))


def show(connection, title):
    screen = (field(2, PROTECTED, title) + field(167, UNPROTECTED) + bytes([INSERT_CURSOR])
              + field(209, PROTECTED) + field(217, UNPROTECTED, "LONDON") + field(226, PROTECTED))
    connection.sendall(bytes([ERASE_WRITE, UNLOCK]) + screen.replace(b"\xff", b"\xff\xff")
                       + bytes([IAC, EOR]))


def read_until(connection, ending):
    data = b""
    while not data.endswith(bytes(ending)):
        data += receive_exactly(connection, 1)
    return data[:-len(ending)]


def negotiate(connection):
    connection.sendall(bytes([IAC, DO, TERMINAL_TYPE, IAC, SB, TERMINAL_TYPE, 1, IAC, SE]))
    read_until(connection, [IAC, SE])
    for option in (END_OF_RECORD, BINARY):
        connection.sendall(bytes([IAC, DO, option, IAC, WILL, option]))
    receive_exactly(connection, 12)


def read_fields(connection):
    """The fields that were changed, by position."""
    data = read_until(connection, [IAC, EOR])
    assert data[0] == ENTER
    return {(part[0] & 63) * 64 + (part[1] & 63) + 1: part[2:].decode("cp037")
            for part in data[3:].split(bytes([SET_ADDRESS]))[1:]}


class Screens(Case):
    def setUp(self):
        super().setUp()
        self.write("screens.derpg", PROGRAM)
        self.entered = []

    def converse(self, connection):
        negotiate(connection)
        show(connection, "WELCOME")
        while True:
            self.entered.append(read_fields(connection))
            show(connection, f"Screen {len(self.entered)}")

    def key(self, text, *more, serve=None, **expected):
        host = Server(self, serve or self.converse)
        return self.derpg("run", "screens.derpg", "--host", host.address, "--keys", "-", *more,
                          keys=text + "<Enter>", **expected)

    def test_fields_are_keyed_at_their_places_and_the_screen_is_read(self):
        self.assertEqual(self.key("Acme Gears").stdout, "WELCOME\nScreen 1\n")
        self.assertEqual(self.entered, [{167: "Acme Gears", 217: "ELY   "}])

    def test_keyed_text_is_only_ever_text(self):
        for text in ['") Enter() String("', r"a\nb\pf3\t\x41 \\", "Quit()", "$HOME ¢¬|é, 0x41"]:
            self.entered.clear()
            self.key(text)
            self.assertEqual(self.entered, [{167: text, 217: "ELY   "}])

    def test_another_code_page_reaches_the_host_as_its_own_bytes(self):
        self.key("Größe", "--codepage", "273")
        self.assertEqual(self.entered[0][167].encode("cp037"), "Größe".encode("cp273"))

    def test_a_control_byte_is_refused(self):
        self.key("A<Hex>25", status=3, says="X'25' cannot be keyed, at row 3, column 8")
        self.assertEqual(self.entered, [])

    def test_text_on_a_protected_place_is_refused(self):
        self.write("screens.derpg", PROGRAM.replace("     167", "     100"))
        self.key("A", status=3, says="row 2, column 20 of its screen is protected")

    def test_the_logon_is_keyed_at_the_cursor(self):
        self.write("screens.derpg", PROGRAM.replace("3270)", "3270) LOGON('CICS')"))
        self.assertEqual(self.key("A").stdout, "Screen 1\nScreen 2\n")
        self.assertEqual(self.entered[0], {167: "CICS"})

    def test_refused(self):
        with socket.socket() as unheard:
            unheard.bind(("127.0.0.1", 0))
            self.derpg("run", "screens.derpg", "--host", f"127.0.0.1:{unheard.getsockname()[1]}",
                       status=3, says="refused")

    def test_silent(self):
        self.key("A", "--host-timeout", "1", serve=lambda connection: None, status=3,
                 says="did not open within 1 second")

    def test_dropped(self):
        def drop(connection):
            negotiate(connection)
            show(connection, "WELCOME")
            read_fields(connection)
            connection.close()
        self.key("A", serve=drop, status=3, says="dropped")

    def test_with_no_s3270_it_says_what_to_install(self):
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.key("A", status=3, says="install the package s3270")


if __name__ == "__main__":
    unittest.main()
