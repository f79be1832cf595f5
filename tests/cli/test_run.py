"""derpg run: keys, output, the report, signals and chained jobs."""
import os
import pty
import signal
import subprocess
import unittest

from harness import BATCH, DERPG, ENTRY, LOOP, Case, chaining

SCREEN_ROWS = 6


class Keys(Case):
    def setUp(self):
        super().setUp()
        self.write("p.derpg", ENTRY)

    def key_a_record_through_a_pipe(self):
        """Returns once the screen shows that the record has been entered."""
        process = self.start("run", "p.derpg", "--keys", "-")
        process.stdin.write("AAA001<Enter>BB<Screen>")
        process.stdin.flush()
        rows = [process.stdout.readline() for _ in range(SCREEN_ROWS)]
        self.assertEqual(rows[2], "BB\n")
        return process

    def test_the_report_and_the_messages_follow_the_script(self):
        self.write("keys", "# a comment\na<<c0\n0X<reset>5<Screen><ENTER>\n<EndOfJob>\n")
        report = self.report("p.derpg", "--keys", "keys", says="keys:3: operator error 1102: ")
        self.assertEqual(self.read("OUT.txt"), "a<c005\n")
        self.assertEqual((report["end"], report["code"], report["line"]), ("job", None, None))
        self.assertEqual(report["errors"], [{"code": "1102", "line": 3}])
        self.assertEqual([screen["rows"][1:] for screen in report["screens"]],
                         [["", "a<c005", "", "", ""]])
        self.assertEqual(report["fields"]["*TOT1"], "5")
        self.assertEqual(report["statistics"], {"keystrokes": 10, "records": 1, "marked": 0,
                                                "corrections": 0, "errors": 1})

    def test_finished_records_are_kept_when_the_keys_run_out(self):
        report = self.report("p.derpg", "--keys", "-", keys="AAA001<Enter>BB", status=4)
        self.assertEqual((report["end"], self.read("OUT.txt")), ("keys", "AAA001\n"))

    def test_a_keyboard_left_locked_is_told_of(self):
        locked = self.derpg("run", "p.derpg", "--keys", "-", keys="AAAx001<Enter>", status=4)
        reset = self.derpg("run", "p.derpg", "--keys", "-", keys="AAAx<Reset>001", status=4)
        self.assertIn("until <Reset>", locked.stderr)
        self.assertNotIn("<Reset>", reset.stderr)

    def test_a_job_that_wants_keys_says_so(self):
        self.derpg("run", "p.derpg", status=4, says="--keys")

    def test_a_mistake_in_a_file_stops_the_job_from_starting(self):
        self.write("keys", "AAA001<Enter>\nB<Entre>")
        self.derpg("run", "p.derpg", "--keys", "keys", status=2, says="keys:2:2: there is no key")
        self.assertNotIn("OUT.txt", self.names())

    def test_a_mistake_in_a_pipe_halts_the_job(self):
        self.derpg("run", "p.derpg", "--keys", "-", keys="AAA001<Enter><Entre>", status=2)
        self.assertEqual(self.read("OUT.txt"), "AAA001\n")

    def test_unseen_blanks_are_keyed_and_told_of(self):
        self.write("keys", "AAA001<Enter> \nBB002<Enter><EndOfJob>")
        self.derpg("run", "p.derpg", "--keys", "keys", says="keys:1: the blanks at the end")
        self.assertEqual(self.read("OUT.txt"), "AAA001\n BB002\n")

    def test_a_script_in_another_encoding(self):
        for encoding in ("utf-16", "cp1252", "utf-8-sig"):
            self.write("keys", "#\r\nÄéö001<Enter>\r\n<EndOfJob>".encode(encoding))
            self.derpg("run", "p.derpg", "--keys", "keys")
        self.assertEqual(self.read("OUT.txt"), "Äéö001\n" * 3)

    def test_after_the_end_a_screen_is_shown_and_keys_are_told_of(self):
        self.write("keys", "<EndOfJob>\n<Screen>\nA")
        done = self.derpg("run", "p.derpg", "--keys", "keys", says="keys:3: the job ended before")
        self.assertEqual(done.stdout.count("\n"), SCREEN_ROWS)

    def test_the_job_ends_though_the_pipe_stays_open(self):
        process = self.key_a_record_through_a_pipe()
        process.stdin.write("<EndOfJob><EndOfJob>")
        process.stdin.flush()
        self.assertEqual(process.wait(), 0)

    def test_a_signal_closes_the_data_sets(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.key_a_record_through_a_pipe()
            process.send_signal(number)
            self.assertEqual(process.wait(), 128 + number)
            self.assertEqual(self.names(), ["OUT.txt", "p.derpg"])
        self.assertEqual(self.read("OUT.txt"), "AAA001\n" * 2)

    def test_the_recovery_from_a_crash_is_told_of(self):
        process = self.key_a_record_through_a_pipe()
        process.kill()
        process.wait()
        self.derpg("run", "p.derpg", "--keys", "-", keys="<EndOfJob>", says="journal")
        self.assertEqual(self.read("OUT.txt"), "AAA001\n")

    def test_a_second_writer_is_refused(self):
        self.key_a_record_through_a_pipe()
        self.derpg("run", "p.derpg", status=2, says="OUT")

    def test_a_mounted_folder_takes_the_records(self):
        (self.folder / "data").mkdir()
        self.derpg("run", "p.derpg", "--mount", "d1=data", "--keys", "-",
                   keys="AAA001<Enter><EndOfJob>")
        self.assertEqual(self.read("data/OUT.txt"), "AAA001\n")


class Batch(Case):
    def test_the_report_has_fields_tables_and_indicators(self):
        self.write("p.derpg", BATCH)
        report = self.report("p.derpg")
        self.assertEqual([report["fields"][name] for name in ("PRICE", "WORD", "TAB", "*TOT9")],
                         ["-12.50", "AB  ", ["A", "B"], "0"])
        self.assertEqual(report["indicators"], [20])

    def test_printed_lines_go_to_standard_output_or_a_file(self):
        self.write("p.derpg", BATCH)
        self.assertEqual(self.derpg("run", "p.derpg", "--date", "1981-06-15").stdout,
                         "DATE 061581\n")
        self.assertEqual(self.derpg("run", "p.derpg", "--date=1980-01-10", "--printer", "out").stdout, "")
        self.assertEqual(self.read("out"), "DATE 011080\n")
        self.derpg("run", "p.derpg", "--printer", "/dev/full", status=2, says="/dev/full")

    def test_source_with_errors_is_not_run(self):
        self.write("p.derpg", BATCH.replace("SETON", "SETIN"))
        self.assertEqual(self.derpg("run", "p.derpg", status=1, says="p.derpg:13:28").stdout, "")

    def test_an_abnormal_end_has_its_code_and_line(self):
        self.write("p.derpg", LOOP)
        report = self.report("p.derpg", "--limit", "5000", status=3,
                             says="p.derpg:10: abnormal end 9206: ")
        self.assertEqual((report["end"], report["code"], report["line"]), ("abnormal", "9206", 10))

    def test_an_uncaught_miss_names_the_indicator_that_it_lacks(self):
        self.write("IN.txt", "")
        for line, columns in (("          READ REC                    90", "58-59"),
                              ("7         CHAINREC                    90", "54-55"),
                              ("7         DELETREC                    90", "54-55")):
            with self.subTest(line):
                self.write("p.derpg", f"""\
     ZJ  MISS
     Z 1 MAIN       E                                 EOJ
     A          F IN             1          DEVICE(DISK D1)
     A          R REC
     A            CODE           1
     C           MAIN      BEGSR
     C           {line}
     C                     ENDSR
""")
                self.derpg("run", "p.derpg", status=3, says=f"an indicator in columns {columns}")

    def test_a_signal_stops_a_loop(self):
        self.write("p.derpg", LOOP)
        process = self.start("run", "p.derpg")
        self.assertEqual(process.stdout.readline(), "LOOPING\n")
        process.terminate()
        self.assertEqual(process.wait(), 128 + signal.SIGTERM)


class Chaining(Case):
    def setUp(self):
        super().setUp()
        self.write("first.derpg", chaining("'NEXT'"))

    def test_the_next_job_takes_the_shared_fields_and_the_paper(self):
        self.write("next.derpg", chaining(None, "SHARER(N)"))
        self.assertEqual(self.derpg("run", "first.derpg").stdout, "001\n002\n")

    def test_a_module_goes_before_source(self):
        self.write("NEXT.derpg", chaining(None, "SHARER(N)"))
        self.derpg("compile", "NEXT.derpg", "-o", "NEXT.module")
        self.write("NEXT.derpg", "not a program")
        self.assertEqual(self.derpg("run", "first.derpg").stdout, "001\n002\n")

    def test_a_job_on_another_drive(self):
        self.write("first.derpg", chaining("'NEXT' D2"))
        self.write("jobs/NEXT.derpg", chaining(None, "SHARER(N)"))
        self.assertEqual(self.derpg("run", "first.derpg", "--mount", "D2=jobs").stdout, "001\n002\n")

    def test_a_job_that_cannot_be_loaded(self):
        report = self.report("first.derpg", status=2, says="cannot chain to NEXT: there is no")
        self.assertEqual((report["end"], report["fields"]["N"]), ("abnormal", "1"))
        self.write("NEXT.derpg", BATCH.replace("SETON", "SETIN"))
        self.derpg("run", "first.derpg", status=1, says="NEXT.derpg:13:28: error")

    def test_the_limit_holds_for_a_ring_of_jobs(self):
        self.write("NEXT.derpg", chaining("'FIRST'"))
        self.assertEqual(self.report("first.derpg", "--limit", "500", status=3)["code"], "9206")

    def test_errors_and_records_outlast_their_job(self):
        self.write("first.derpg", ENTRY.replace("NE                       1",
                                                " E" + " " * 33 + "EOJ('NEXT')"))
        self.write("NEXT.derpg", ENTRY)
        self.write("OUT.txt", "OLD000\n")
        report = self.report("first.derpg", "--mode", "replace", "--keys", "-",
                             keys="AAAX<Reset>001<Enter>\nBBBY<Reset>002<Enter><EndOfJob>")
        self.assertEqual([error["line"] for error in report["errors"]], [1, 2])
        self.assertEqual(self.read("OUT.txt"), "AAA001\nBBB002\n")


class OnATerminal(Case):
    def test_a_long_run_shows_progress_and_wipes_it(self):
        self.write("loop.derpg", LOOP)
        terminal, stderr = pty.openpty()
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([DERPG, "run", "loop.derpg"], cwd=self.folder, stderr=stderr,
                              stdout=subprocess.DEVNULL, env={**os.environ, "TERM": "xterm"}) as job:
            os.close(stderr)
            shown = b""
            while b"\r" not in shown:
                shown += os.read(terminal, 200)
            job.terminate()
            while b"\r\033[K" not in shown:
                shown += os.read(terminal, 200)
        self.assertRegex(shown, rb"^Running: [\d.]+ million instructions")


if __name__ == "__main__":
    unittest.main()
