"""Routing, passwords, conversations, commands, teletypes and the configuration."""
import unittest

from rig import HostCase, Station, program
from wire import PATIENCE, message, receive_exactly


class Transactions(HostCase):
    def test_the_first_word_picks_the_program(self):
        self.start_host()
        station = self.station()
        self.assertEqual(station.ask("echo one", "two"), ["echo one", "two"])
        self.assertEqual(station.ask("MUTE"), [])
        self.assertEqual(station.ask("KEEP THIS"), ["KEEP THIS"])
        self.assertEqual(station.ask("NONESUCH X"), ["*** NO TRANSACTION 'NONESUCH'"])
        self.assertEqual(self.read("LOG.txt"), "KEEP THIS\n")
        self.assertEqual([name for name in self.names() if "LOG" in name], ["LOG.txt"])

    def test_replies_keep_the_order_of_their_messages(self):
        self.start_host()
        station = self.station()
        station.socket.sendall(message("KEEP 1") + message("X") + message("ECHO 2"))
        self.assertEqual([station.receive() for _ in range(3)],
                         [["KEEP 1"], ["*** NO TRANSACTION 'X'"], ["ECHO 2"]])

    def test_a_failed_program_is_backed_out(self):
        self.start_host()
        station = self.station()
        station.ask("KEEP 1")
        reply = station.ask("FAIL")
        self.assertEqual(reply[0], "*** FAIL FAILED")
        self.assertIn("fail.derpg:16: abnormal end 9201", reply[1])
        self.assertEqual(self.read("LOG.txt"), "KEEP 1\n")

    def test_a_runaway_is_ended_and_backed_out(self):
        self.write("LOOPED.txt", "BEFORE\n")
        self.start_host(program_seconds=1)
        self.assertEqual(self.station().ask("LOOP"), ["*** LOOP FAILED", "it ran for more than 1 s"])
        self.assertEqual(self.read("LOOPED.txt"), "BEFORE\n")

    def test_a_runaway_holds_up_no_other_transaction(self):
        self.start_host(program_seconds=3600)
        self.station().send("LOOP")
        self.until(lambda: self.row("TRAN", "LOOP")[1] == "RUNNING")
        self.assertEqual(self.station().ask("KEEP 1"), ["KEEP 1"])

    def test_a_program_that_floods_its_reply_fails(self):
        self.write("loop.derpg", program("     C                     WRITEWHOLE\n"
                                         "     C                     FEOD STATION\n"
                                         "     C                     GOTO AGAIN\n"))
        self.start_host(program_seconds=3600)
        self.assertEqual(self.station().ask("LOOP")[1], "its reply is longer than 1 MB")

    def test_a_password_is_checked_and_goes_no_further(self):
        self.start_host()
        station = self.station()
        self.assertEqual(station.ask("PAY 5"), ["*** PAY NEEDS A PASSWORD"])
        self.assertEqual(station.ask("PAY(TIN) 5"), ["*** WRONG PASSWORD FOR PAY"])
        self.assertEqual(station.ask("PAY() 5"), ["*** WRONG PASSWORD FOR PAY"])
        self.assertEqual(station.ask("PAY(GOLD) 5", "MORE"), ["PAY 5", "MORE"])

    def test_each_station_has_its_own_conversation(self):
        self.start_host()
        one, other = self.station(), self.station()
        one.socket.sendall(message("COUNT") + message("ECHO"))
        self.assertEqual([one.receive(), one.receive()], [["00001"], ["00002"]])
        self.assertEqual(other.ask("COUNT"), ["00001"])
        self.assertEqual(one.ask("BYE"), ["00003"])
        self.assertEqual(one.ask("ECHO"), ["ECHO"])
        self.assertEqual(other.ask("/EXIT"), ["CONVERSATION COUNT ENDED"])
        self.assertEqual(other.ask("COUNT"), ["00001"])

    def test_a_station_program_talks_to_it(self):
        self.start_host()
        source = program("").replace("DEVICE(COMM)", "DEVICE(COMM) LOGON('/SIGN ON S1')").replace(
            "     C           AGAIN", "     C                     MOVEL'KEEP IT' TEXT\n"
            "     C                     WRITEWHOLE\n     C                     MOVE *BLANKS   TEXT\n"
            "     C           AGAIN")
        self.write("station.derpg", source)
        report = self.report("station.derpg", "--host", f"127.0.0.1:{self.ports[0]}")
        self.assertEqual(report["fields"]["TEXT"].rstrip(), "KEEP IT")
        self.until_queued("S1", 0, 0)

    def test_a_runs_own_host_finishes_what_it_was_sent(self):
        self.write("host.json", self.config)
        self.write("station.derpg", program("").replace(
            "     C                     READ WHOLE                    99\n",
            "     C                     MOVEL'KEEP IT' TEXT\n     C                     WRITEWHOLE\n"
            "     C                     FEOD STATION\n     C                     ADD  1         N\n"
            "     C           N         CABLT20        AGAIN\n"))
        self.derpg("run", "station.derpg", "--host", "host.json")
        self.assertEqual(self.read("LOG.txt"), "KEEP IT\n" * 20)


class Commands(HostCase):
    def test_master_commands_are_closed_to_stations(self):
        self.start_host()
        for station in [self.station(), self.station("DESK"), self.station("VAULT BOLT")]:
            for command in ["/DISPLAY", "/STOP TRAN ALL", "/STA LINE MAIN", "/PSTOP TRAN ECHO",
                            "/CHECKPOINT", "/shutdown now"]:
                self.assertIn("FOR THE MASTER TERMINAL ONLY", station.ask(command)[0])
            self.assertEqual(station.ask("ECHO"), ["ECHO"])

    def test_a_failed_sign_on_ends_the_session(self):
        self.start_host()
        for logon in ["MASTER", "MASTER BOLT", "master wrong", "VAULT"]:
            station = self.station(logon)
            self.assertIn("REFUSED", station.receive()[0])
            self.assertIsNone(station.receive())

    def test_with_no_password_set_nobody_is_master(self):
        self.start_host(terminals=[])
        self.assertEqual(self.station("MASTER").receive(), ["*** SIGN ON AS MASTER REFUSED"])

    def test_transactions_stop_hold_and_start(self):
        self.start_host()
        station = self.station("DESK")
        self.assertEqual(self.master("/STOP TRAN KEEP"), ["TRANSACTION KEEP STOPPED"])
        self.assertEqual(station.ask("KEEP 1"), ["*** TRANSACTION KEEP IS STOPPED"])
        self.master("/PSTOP TRAN KEEP")
        station.send("KEEP 2")
        self.assertEqual(station.ask("ECHO"), ["ECHO"])
        self.assertEqual(self.row("TRAN", "KEEP")[1:3], ["HELD", "1"])
        self.master("/START TRANSACTION ALL")
        self.assertEqual(station.receive(), ["KEEP 2"])

    def test_a_stopped_line_serves_only_the_master(self):
        self.start_host()
        self.master("/STOP LINE MAIN")
        self.assertEqual(self.station().ask("ECHO"), ["*** LINE MAIN IS STOPPED"])
        self.master("/START LINE MAIN")
        self.assertEqual(self.station().ask("ECHO"), ["ECHO"])

    def test_mistakes_are_answered(self):
        self.start_host()
        for command in ["/", "/X", "/STOP", "/STOP LINE", "/STOP LINE NONE", "/DIS X", "/SHU X"]:
            self.assertRegex(self.master(command)[0], r"^\*\*\* ")

    def test_the_console_is_the_master_and_shutdown_drains(self):
        self.start_host()
        station = self.station("DESK")
        self.master("/PSTOP TRAN KEEP")
        station.socket.sendall(message("KEEP") * 5)
        self.until_queued("DESK", 5, 0)
        said = self.host.communicate("/checkpoint\nstart tran keep\n/SHUTDOWN\n", PATIENCE)[0]
        self.assertIn("CHECKPOINT TAKEN", said)
        self.assertEqual(self.host.returncode, 0)
        self.assertEqual([station.receive() for _ in range(6)], [["KEEP"]] * 5 + [None])


LETTERS = dict(zip("ECHOABXY \r\n", [1, 14, 20, 24, 3, 25, 29, 21, 4, 8, 2]))
FIGURES = dict(zip("12+'?\a", [23, 19, 17, 5, 25, 11]))
TO_LETTERS, TO_FIGURES = 31, 27
END_OF_SEGMENT = "\r\r\r\r"


def punched(text):
    """With a shift before every character."""
    return b"".join(bytes([TO_LETTERS, LETTERS[c]] if c in LETTERS else [TO_FIGURES, FIGURES[c]])
                    for c in text)


class Teletype(HostCase):
    def setUp(self):
        super().setUp()
        self.start_host()
        self.line = Station(self, self.ports[1]).socket

    def printed(self):
        text, shift = "", LETTERS
        while not text.endswith("+\r\r\r\r\n"):
            code = receive_exactly(self.line, 1)[0]
            if code in (TO_LETTERS, TO_FIGURES):
                shift = LETTERS if code == TO_LETTERS else {**FIGURES, " ": 4}
            else:
                text += next((c for c in shift if shift[c] == code), "_")
        return text

    def test_segments_corrections_and_the_end_of_a_message(self):
        self.line.sendall(punched(END_OF_SEGMENT.join(["ECHO AX'B 12", "\nXY??", "", "Y2+", ""])))
        self.assertEqual(self.printed(), "ECHO AB 12\r\r\r\r\nY2+\r\r\r\r\n")

    def test_bells_end_the_transmission_and_drop_an_unended_message(self):
        self.line.sendall(punched("ECHO X\r\r\r\r\a\a\a\aECHO Y+\r\r\r\r\a\a\a\a"))
        self.assertNotIn("ECHO", self.printed())
        self.assertEqual(self.printed(), "ECHO Y+\r\r\r\r\n")

    def test_an_eight_bit_byte_ends_the_session(self):
        self.line.sendall(b"\xC1")
        self.printed()
        self.assertEqual(self.line.recv(1), b"")


class Configuration(HostCase):
    def test_mistakes_name_their_place(self):
        echo = {"code": "A", "program": "echo.derpg"}
        for settings, says in [
                ({"version": 2}, "version"),
                ({"transactions": [echo, echo]}, 'entry 2 of "transactions": the code A is given'),
                ({"transactions": [{**echo, "code": "TOO LONG BY FAR"}]}, "1 to 8 letters"),
                ({"transactions": [{**echo, "program": "none.derpg"}]}, "none.derpg"),
                ({"transactions": [{**echo, "until": 5}]}, "conversational"),
                ({"terminals": [{"name": "MASTER", "password": ""}]}, "a password is one word"),
                ({"lines": [{"name": "L", "port": 0, "address": "here"}]}, "numeric address"),
                ({"mounts": {"D1": "nowhere"}}, "nowhere")]:
            self.write("host.json", {**self.config, **settings})
            self.derpg("host", "host.json", status=2, says=says)

    def test_a_program_with_errors_stops_the_start(self):
        self.write("host.json", self.config)
        self.write("echo.derpg", "nonsense\n")
        self.derpg("host", "host.json", status=1, says="echo.derpg:1:")

    def test_a_second_host_cannot_have_the_journal_or_the_port(self):
        self.start_host()
        self.derpg("host", "host.json", "--cold", status=2, says="in use by another host")
        self.write("other.json", {**self.config, "lines": [{"name": "L", "port": self.ports[0]}]})
        self.derpg("host", "other.json", status=2, says="line L")


if __name__ == "__main__":
    unittest.main()
