"""Many stations at once, and stations that misbehave."""
import random
import socket
import unittest

from rig import HostCase
from wire import message, reset, segment


class Stations(HostCase):
    def assert_served(self):
        self.assertEqual(self.station().ask("ECHO STILL"), ["ECHO STILL"])

    def test_fifty_at_once_beside_a_slow_a_silent_a_deaf_and_a_garbled_one(self):
        self.start_host(station_seconds=3600)
        slow, _silent, deaf, garbled = (self.station() for _ in range(4))
        slow.socket.sendall(message("ECHO SLOW")[:7])
        deaf.socket.sendall(message("ECHO", *["X"] * 12000) * 12)
        garbled.socket.sendall(b"GET / HTTP/1.1\r\n\r\n")
        stations = [self.station(f"S{n}") for n in range(50)]
        for turn in range(3):
            for n, station in enumerate(stations):
                station.send(f"KEEP {n} {turn}")
            for n, station in enumerate(stations):
                self.assertEqual(station.receive(), [f"KEEP {n} {turn}"])
        self.assertEqual(sorted(self.read("LOG.txt").splitlines()),
                         sorted(f"KEEP {n} {turn}" for n in range(50) for turn in range(3)))
        self.assertIn("*** GARBLED", garbled.receive()[0])
        self.assertIsNone(garbled.receive())
        slow.socket.sendall(message("ECHO SLOW")[7:])
        self.assertEqual(slow.receive(), ["ECHO SLOW"])

    def test_a_message_that_never_ends_is_given_up_but_an_idle_station_stays(self):
        self.start_host(station_seconds=1)
        idle, slow = self.station(), self.station()
        slow.socket.sendall(segment("KEEP HALF"))
        self.assertEqual(slow.receive(), ["*** THE MESSAGE TOOK TOO LONG TO COME"])
        self.assertIsNone(slow.receive())
        self.assertEqual(idle.ask("ECHO"), ["ECHO"])
        self.assertNotIn("LOG.txt", self.names())

    def test_one_that_never_reads_is_dropped_and_its_replies_are_kept(self):
        self.start_host(station_seconds=2)
        self.master("/PSTOP TRAN ECHO")
        self.station("DEAF").socket.sendall(message("ECHO", *["X"] * 12000) * 12)
        self.until_queued("DEAF", 12, 0)
        self.master("/START TRAN ECHO")
        self.until(lambda: (self.row("TERMINAL", "DEAF") or [])[1:3] == ["-", "0"])
        self.assertEqual(self.row("TERMINAL", "DEAF")[3], "12")

    def test_one_that_has_closed_its_sending_half_is_still_answered(self):
        self.start_host()
        station = self.station()
        station.send("KEEP 1")
        station.socket.shutdown(socket.SHUT_WR)
        self.assertEqual([station.receive(), station.receive()], [["KEEP 1"], None])

    def test_a_second_sign_on_takes_the_terminal(self):
        self.start_host()
        first = self.station("DESK")
        first.ask("/HELP")
        self.assertEqual(self.station("DESK").ask("ECHO"), ["ECHO"])
        self.assertIsNone(first.receive())

    def test_a_message_may_not_pass_a_megabyte(self):
        self.start_host()
        station = self.station()
        station.socket.sendall(segment(b"x" * 65531) * 16 + segment("TOO MUCH FOR ONE")[:4])
        self.assertEqual(station.receive(), ["*** GARBLED: a message is longer than 1 MB"])
        self.assert_served()

    def test_full_queues_refuse_more(self):
        self.start_host(queue_limit=3)
        self.master("/PSTOP TRAN KEEP")
        station = self.station("DESK")
        station.socket.sendall(message("KEEP") * 4)
        self.assertEqual(station.receive(), ["*** THE QUEUES ARE FULL"])
        self.master("/START TRAN KEEP")
        self.assertEqual([station.receive() for _ in range(3)], [["KEEP"]] * 3)
        self.assertEqual(station.ask("ECHO"), ["ECHO"])

    def test_a_log_that_nobody_reads_stalls_nothing(self):
        self.start_host()
        station = self.station()
        for _ in range(30):
            station.socket.sendall(message("NONESUCH") * 100)
            self.assertEqual({station.receive()[0] for _ in range(100)},
                             {"*** NO TRANSACTION 'NONESUCH'"})

    def test_the_station_after_the_five_hundredth_is_turned_away(self):
        self.start_host()
        stations = [self.station() for _ in range(501)]
        self.assertEqual(stations[-1].receive(), ["*** THE HOST HAS 500 STATIONS ALREADY"])
        self.assertEqual(stations[-2].ask("ECHO"), ["ECHO"])

    def test_noise_harms_nothing(self):
        self.start_host()
        chance = random.Random(5280)
        words = ["ECHO", "PAY", "COUNT", "/SIGN", "ON", "A", "/EXIT", "(", ")", " ", "/", "\0", "é"]
        for _ in range(100):
            texts = ["".join(chance.choices(words, k=chance.randint(1, 5))) for _ in range(4)]
            with socket.create_connection(("127.0.0.1", self.ports[0])) as line:
                line.sendall(b"".join(map(message, texts)) + chance.randbytes(chance.randint(0, 9)))
                chance.choice([reset, socket.socket.close])(line)
            with socket.create_connection(("127.0.0.1", self.ports[1])) as line:
                line.sendall(bytes(chance.choices([8, 8, 8, 8, 17, 27, 31, 5, 11, 25, 3], k=200)))
        self.assert_served()


if __name__ == "__main__":
    unittest.main()
