"""What survives a kill of the host, or the loss of a station."""
import json
import select
import shutil
import unittest

from harness import ROOT
from rig import PROGRAMS, HostCase
from wire import PATIENCE, message


class Restarts(HostCase):
    def queue_held(self, texts):
        self.master("/PSTOP TRAN KEEP")
        self.station("DESK").socket.sendall(b"".join(map(message, texts)))
        self.until_queued("DESK", len(texts), 0)

    def test_an_accepted_message_survives_a_kill_and_a_checkpoint(self):
        self.start_host()
        self.queue_held(["KEEP 1", "KEEP 2"])
        self.master("/CHECKPOINT")
        self.kill_host()
        self.start_host()
        self.assertIn("warm start; messages queued: 2", self.greeting)
        self.master("/START TRAN KEEP")
        self.until_queued("DESK", 0, 2)
        self.kill_host()
        self.start_host()
        station = self.station("DESK")
        self.assertEqual([station.receive(), station.receive()], [["KEEP 1"], ["KEEP 2"]])
        station.socket.close()
        self.until_queued("DESK", 0, 0)
        self.kill_host()
        self.start_host()
        self.assertIn("messages queued: 0", self.greeting)
        self.assertEqual(self.read("LOG.txt"), "KEEP 1\nKEEP 2\n")

    def test_a_cold_start_empties_the_queues_and_keeps_the_old_journal(self):
        self.start_host()
        self.queue_held(["KEEP 1"])
        self.kill_host()
        old = self.read("host.journal")
        self.start_host("--cold")
        self.assertEqual(self.station("DESK").ask("KEEP 2"), ["KEEP 2"])
        self.assertEqual((self.read("LOG.txt"), self.read("host.journal.old")), ("KEEP 2\n", old))

    def test_each_message_takes_effect_once_however_often_the_host_is_killed(self):
        texts = [f"KEEP {n}" for n in range(150)]
        self.start_host()
        self.queue_held(texts)
        self.master("/START TRAN KEEP")
        kills = 0
        while int(self.row("TRAN", "KEEP")[2]) > 0:
            self.kill_host()
            kills += 1
            self.start_host()
        self.assertGreater(kills, 1)
        self.assertEqual(self.read("LOG.txt").splitlines(), texts)
        station = self.station("DESK")
        self.assertEqual([station.receive()[0] for _ in texts], texts)

    def interrupt_loop(self, end_host):
        self.start_host(program_seconds=3600)
        self.station("DESK").send("LOOP")
        self.until(lambda: "LOOPED.txt" in self.names() and "LOOP" in self.read("LOOPED.txt"))
        end_host()
        self.write("loop.derpg", PROGRAMS["KEEP"].replace("(LOG)", "(LOOPED)"))
        self.start_host()
        self.assertEqual(self.station("DESK").receive(), ["LOOP"])

    def test_a_program_that_was_killed_is_backed_out_and_run_again(self):
        self.write("LOOPED.txt", "BEFORE\n")
        self.interrupt_loop(self.kill_host)
        self.assertEqual(self.read("LOOPED.txt"), "BEFORE\nLOOP\n")
        self.assertIn("LOOPED.txt.backed-out", self.greeting)

    def test_a_data_set_that_it_made_is_backed_out_too(self):
        self.interrupt_loop(self.kill_host)
        self.assertEqual(self.read("LOOPED.txt"), "LOOP\n")

    def test_a_signal_backs_out_and_keeps_the_message(self):
        def terminate():
            self.host.terminate()
            self.assertEqual(self.host.wait(PATIENCE), 0)
        self.interrupt_loop(terminate)
        self.assertEqual(self.read("LOOPED.txt"), "LOOP\n")

    def test_a_conversation_survives(self):
        self.start_host()
        with (station := self.station("DESK")).socket:
            station.ask("COUNT")
        self.until_queued("DESK", 0, 0)
        self.kill_host()
        self.start_host()
        self.assertEqual(self.station("DESK").ask("MORE"), ["00002"])

    def test_a_reply_that_the_station_did_not_read_stays_queued(self):
        self.start_host()
        for await_reply in [True, False]:
            with (station := self.station("DESK")).socket:
                station.send("ECHO 1")
                if await_reply:
                    select.select([station.socket], [], [], PATIENCE)
            self.until(lambda: self.row("TERMINAL", "DESK") == ["DESK", "-", "0", "1", "-"])
            with (station := self.station("DESK")).socket:
                self.assertEqual(station.receive(), ["ECHO 1"])
            self.until_queued("DESK", 0, 0)

    def test_a_last_entry_that_was_cut_short_is_left_out_but_damage_is_refused(self):
        self.start_host()
        self.queue_held(["KEEP 1", "KEEP 2"])
        self.kill_host()
        journal = self.read("host.journal")
        self.write("host.journal", journal.replace("DESK", "DISK", 1))
        self.derpg("host", "host.json", status=2, says="host.journal:3: this entry is damaged")
        self.write("host.journal", journal.replace("JOURNAL 1", "JOURNAL 2"))
        self.derpg("host", "host.json", status=2, says="version")
        self.write("host.journal", journal[:-5])
        self.start_host()
        self.assertIn("messages queued: 1", self.greeting)

    def test_the_stored_formats_open(self):
        stored = ROOT / "tests/formats/host-1"
        self.config = json.loads((stored / "host.json").read_text())
        shutil.copy(stored / "host.journal", self.folder)
        self.start_host()
        self.assertEqual(self.row("TRAN", "KEEP")[1:3], ["HELD", "1"])
        station = self.station("TILL")
        self.assertEqual([station.receive(), station.ask("MORE")], [["00001"], ["00002"]])
        self.master("/START TRAN KEEP")
        self.assertEqual(self.station("DESK").receive(), ["KEEP 1"])


if __name__ == "__main__":
    unittest.main()
