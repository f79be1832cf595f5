"""derpg job, against readers and printers that the tests play on loopback."""
import json
import queue
import resource
import shutil
import socket
import sys
import threading
import unittest

from harness import ROOT, Case


def separator(kind, number, name, output_class="A"):
    line = (f"****{output_class}  {kind:^5}  JOB {number:4}  {name:8}  ROOM  9.15.00 AM 04 MAR 81  "
            f"PRINTER1  JOB {number:4}  {kind:^5}  {output_class}****\n")
    return "\n   JJJJJJJJJJ   11\n       JJ      111\n\n" + line * 4 + "\f"


def listing(number, name, *pages, output_class="A"):
    return (separator("START", number, name, output_class) + "".join(f"{p}\n\f" for p in pages) +
            separator("END", number, name, output_class))


def cards(*lines):
    return "".join(f"{line:80}\n" for line in lines).encode()


class Jobs(Case):
    def setUp(self):
        super().setUp()
        self.decks = queue.Queue()
        self.finished = threading.Event()
        self.addCleanup(self.finished.set)

    def serve(self, behave):
        """Gives the address of a device that does this with its first connection."""
        server = socket.create_server(("127.0.0.1", 0))

        def run():
            with server, server.accept()[0] as connection:
                behave(connection)

        threading.Thread(target=run, daemon=True).start()
        return f"127.0.0.1:{server.getsockname()[1]}"

    def reader(self):
        return self.serve(lambda line: self.decks.put(b"".join(iter(lambda: line.recv(9999), b""))))

    def printer(self, output, stays=False):
        def behave(connection):
            connection.sendall(output if isinstance(output, bytes) else output.encode())
            if stays:
                self.finished.wait()

        return self.serve(behave)

    def silent(self):
        return self.serve(lambda connection: self.finished.wait())

    def refusing(self):
        bound = socket.socket()
        self.addCleanup(bound.close)
        bound.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{bound.getsockname()[1]}"

    def job(self, *arguments, **expected):
        return self.derpg("job", *arguments, **expected).stdout

    def submit(self, deck, *options):
        self.write("deck.jcl", deck)
        self.job("submit", "deck.jcl", "--reader", self.reader(), *options)
        return self.decks.get(timeout=30)

    def refused(self, deck, says):
        self.write("deck.jcl", deck)
        self.job("submit", "deck.jcl", "--reader", self.refusing(), status=2, says=says)

    def collect(self, output, **expected):
        self.job("list", "--printer", self.printer(output), **expected)

    def jobs(self, *members):
        return [tuple(job[member] for member in ("number", *members))
                for job in json.loads(self.job("list", "--json"))["jobs"]]


class Decks(Jobs):
    def test_short_cards_are_padded_and_long_ones_run_on(self):
        deck = f"\ufeffA\tB\r\n\r\n{'X' * 80}   \r\n{'Y' * 161}"
        self.assertEqual(self.submit(deck),
                         cards("A       B", "", "X" * 80, "Y" * 80, "Y" * 80, "Y"))

    def test_records_take_the_same_number_of_cards_and_deleted_ones_none(self):
        self.write("week/orders.txt", f"ONE\n⌫\n{'2' * 81}\n")
        self.assertEqual(self.submit("/*include ORDERS d2\nEND\n", "--mount", "D2=week"),
                         cards("ONE", "", "2" * 80, "2", "END"))
        self.assertEqual(self.submit("/*INCLUDE ORDERS 200\n", "--mount", "D1=week"),
                         cards("ONE", "", "", "2" * 80, "2", ""))

    def test_a_data_set_on_a_diskette(self):
        self.write("rows", "NUT\nBOLT\n")
        self.derpg("disk", "new", "parts.imd")
        self.derpg("disk", "put", "parts.imd", "PARTS", "rows", "--length", "100")
        image = (self.folder / "parts.imd").read_bytes()
        self.assertEqual(self.submit("/*INCLUDE PARTS\n", "--mount", "D1=parts.imd"),
                         cards("NUT", "", "BOLT", ""))
        self.assertEqual((self.folder / "parts.imd").read_bytes(), image)

    def test_packed_fields_go_only_in_ebcdic(self):
        self.write("SUMS.txt", "A\u2812\u283c\n")
        self.refused("/*INCLUDE SUMS\n", "deck.jcl:1: record 1 of SUMS: '⠒' (U+2812) at position 2")
        self.assertEqual(self.submit("/*INCLUDE SUMS\n", "--ebcdic"), b"\xc1\x12\x3c" + b"\x40" * 77)
        self.assertEqual(self.submit("Ä\n", "--ebcdic", "--codepage", "273")[:2], b"\x4a\x40")

    def test_keyed_text_is_never_job_control(self):
        self.write("A.txt", "OK\n//EXTRA JOB\n")
        self.write("B.txt", "X" * 80 + "/*\n")
        self.refused("//J JOB\n//IN DD *\n/*INCLUDE A\n", "record 2 of A: the host would take '//'")
        self.refused("//J JOB\n//IN DD DATA\n/*INCLUDE B\n", "'/*' at position 81")
        self.refused("//J JOB\n//IN DD DATA,\n//  DLM='OK'\n/*INCLUDE A\n", "record 1 of A")
        self.assertIn(b"//EXTRA",
                      self.submit("//J JOB\n//IN DD DATA,DLM=$$\n/*INCLUDE A\n/*INCLUDE B\n$$\n"))

    def test_a_bad_deck_is_not_sent(self):
        self.refused("", "has no cards")
        self.refused("A\n/*INCLUDE\n", "deck.jcl:2: /*INCLUDE takes")
        self.refused("/*INCLUDE A D5\n", "deck.jcl:1: /*INCLUDE takes")
        self.refused("/*INCLUDE NONE\n", "deck.jcl:1: there is no file NONE.txt")
        self.refused("/*INCLUDE ../A\n", "cannot name a data set")
        self.refused("A €\n", "deck.jcl:1: '€' (U+20AC) at position 3 is not in code page 037")


class Connections(Jobs):
    def test_a_reader_that_fails_leaves_no_job_and_the_data_set_untouched(self):
        self.write("deck.jcl", "/*INCLUDE A\n")
        for count in (1, 100000):
            self.write("A.txt", "RECORD\n" * count)
            before = (self.folder / "A.txt").stat()
            for reader, says in ((self.refusing(), "refused the connection"),
                                 (self.serve(lambda line: None), "dropped the connection"),
                                 (self.serve(lambda line: line.recv(9)), "dropped the connection"),
                                 (self.silent(), "was silent for 1 s")):
                self.job("submit", "deck.jcl", "--reader", reader, "--timeout", "1", status=2,
                         says=f"the card reader at {reader} {says}")
            self.assertEqual((self.folder / "A.txt").stat().st_mtime_ns, before.st_mtime_ns)
        self.assertEqual(self.jobs(), [])
        self.assertEqual(self.names(), ["A.txt", "deck.jcl", "spool"])

    def test_a_printer_that_fails(self):
        self.submit("//PAY JOB\n")
        for printer, says in ((self.refusing(), "refused the connection"),
                              (self.printer(""), "dropped the connection"),
                              (self.silent(), "was silent for 1 s, and job 1 is not ready")):
            self.job("print", "1", "--printer", printer, "--timeout", "1", status=2, says=says)
        self.job("print", "1", status=2, says="job 1 has no output yet")

    def test_output_that_is_cut_off_is_kept_and_goes_on(self):
        self.submit("//PAY JOB\n")
        output = listing(7, "PAY", "FIRST", "SECOND")
        middle = output.index("COND")
        self.collect(output[:middle], status=2, says="what came is in the spool")
        self.assertEqual(self.job("get", "1", says="still printing"), "FIRST\n\fSE\n")
        self.assertEqual(self.job("get", "1", "--printer", self.printer(output[middle:], True)),
                         "FIRST\n\fSECOND\n")

    def test_output_that_a_crash_left_is_filed(self):
        self.write("spool/incoming.out", listing(7, "PAY", "KEPT"))
        self.collect(listing(8, "TAX", "NEW"))
        self.assertEqual(self.jobs("name"), [(1, "PAY"), (2, "TAX")])
        self.assertEqual(self.read("spool/incoming.out"), "")

    def test_output_that_a_full_disk_held_up_is_filed_once(self):
        self.submit("//PAY JOB\n")
        outputs = [listing(7, "PAY", "SHORT"), listing(8, "TAX", "LONG\n" * 2000)]
        self.write("spool/incoming.out", "".join(outputs))
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, limits[1]))
        try:
            self.job("list", "--printer", self.refusing(), status=2, says="File too large")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        self.collect("\n")
        self.assertEqual(self.jobs("name"), [(1, "PAY"), (2, "TAX")])
        self.assertEqual([self.read(f"spool/job-{n}.out") for n in (1, 2)], outputs)

    def test_an_endless_printer_is_cut_off(self):
        def flood(connection):
            try:
                while True:
                    connection.sendall(b"X" * 65535 + b"\n")
            except OSError:
                pass

        self.job("list", "--printer", self.serve(flood), status=2, says="limit of 64 MB")

    def test_bad_usage(self):
        self.write("deck.jcl", "A\n")
        self.job("submit", "deck.jcl", status=2, says="--reader ADDRESS:PORT")
        for address in ("127.0.0.1", "3505x:", ":1", "127.0.0.1:70000"):
            self.job("submit", "deck.jcl", "--reader", address, status=2, says="ADDRESS:PORT")
        self.job("hold", status=2, says="the action is")
        self.job("print", "x", status=2, says="JOB is a number")
        self.job("purge", "1", "--json", status=2, says="--json")
        self.job("list", "--spool", "deck.jcl", status=2, says="not a folder")
        self.assertEqual(self.names(), ["deck.jcl"])


class Output(Jobs):
    def test_separators_share_it_out_among_the_jobs(self):
        for name in ("PAY", "TAX", "PAY"):
            self.submit(f"//* FIRST\n//{name} JOB (1),CLASS=A\n")
        self.collect("\f" + listing(12, "TAX", "TAX LOG") + listing(11, "PAY", "LOG", "SLIPS") +
                     listing(40, "OTHER", "NOT OURS") + "\n\f" +
                     listing(11, "PAY", "LABELS", output_class="B"))
        self.assertEqual(self.jobs("name", "state", "host_number"),
                         [(1, "PAY", "ready", 11), (2, "TAX", "ready", 12),
                          (3, "PAY", "waiting", 0), (4, "OTHER", "ready", 40)])
        self.assertEqual(self.job("get", "1"), "LOG\n\fSLIPS\n\fLABELS\n")
        self.collect(listing(11, "PAY", "AFTER A COLD START"))
        self.assertEqual(self.job("get", "3"), "AFTER A COLD START\n")

    def test_separator_lines_without_pages(self):
        self.collect("".join(f"****A  START  JOB{n:05}  J{n}\r\nLINE {n}\r\n"
                             f"****A   END   JOB{n:05}  J{n}\r\n" for n in (5, 6)))
        self.assertEqual([self.job("print", job) for job in "12"], ["LINE 5\n", "LINE 6\n"])

    def test_parts_and_lines(self):
        self.collect(listing(1, "PAY", "A1\nA2", "B1\nB2\nB3", "C1"))
        self.assertEqual(self.job("print", "1", "2", "1"),
                         "──── Part 2 of 3 ────\nB2\nB3\n──── Part 3 of 3 ────\nC1\n")
        self.assertEqual(self.job("get", "1", "2", "--only"), "B1\nB2\nB3\n")
        self.job("get", "1", "1", "1", "--lines", "2", "-o", "some")
        self.assertEqual(self.read("some"), "A2\n\fB1\n")
        self.job("print", "1", "4", status=2, says="job 1 has no part 4: it has 3")
        self.job("print", "2", status=2, says="there is no job 2")

    def test_it_is_only_text(self):
        self.collect(b"TOTAL   \r_____ 12\n\x1b[2J\x00\xa3\n")
        self.assertEqual(self.job("print", "1"), "TOTAL 12\n [2J £\n")

    def test_routing(self):
        text = "$(touch made) `touch made`; touch made"
        self.collect(listing(1, "$(X)", text))
        self.job("route", "1", "paper")
        self.assertEqual(self.read("paper"), listing(1, "$(X)", text).removesuffix("\f"))
        self.job("route", "1", "--command", "tee 'a copy' ';' $HOME")
        self.assertEqual(self.read("a copy"), self.read("paper"))
        self.assertEqual(self.names(), ["$HOME", ";", "a copy", "paper", "spool"])
        jam = f"{sys.executable} -c 'import sys; sys.stdin.read(); sys.exit(\"paper jam\")'"
        self.job("route", "1", "--command", jam, status=2, says="status 1: paper jam")
        self.job("route", "1", "--command", "./none", status=2, says="cannot be run")
        self.job("route", "1", status=2, says="either a FILE or --command")

    def test_purging(self):
        self.collect(listing(1, "PAY", "A") + listing(2, "TAX", "B"))
        self.job("purge", "2", "3", status=2, says="there is no job 3")
        self.assertEqual(self.jobs(), [(1,), (2,)])
        self.job("purge", "2")
        self.assertFalse((self.folder / "spool/job-2.out").exists())
        self.submit("A\n")
        self.assertEqual(self.jobs(), [(1,), (3,)])

    def test_submissions_at_once_get_their_own_numbers(self):
        self.write("deck.jcl", "A\n")
        started = [self.start("job", "submit", "deck.jcl", "--reader", self.reader())
                   for _ in range(6)]
        self.assertEqual(sorted(each.stdout.read() for each in started),
                         [f"JOB {number}\n" for number in range(1, 7)])


class Stored(Jobs):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "tests/formats/spool-1", self.folder / "spool")

    def test_version_1(self):
        self.assertEqual(self.jobs("name", "state", "cards", "host_number"),
                         [(1, "POST", "ready", 5, 17), (3, "STOCK", "waiting", 2, 0)])
        self.assertEqual(self.job("get", "1"), "JOB LOG\n\f2 ORDERS POSTED\n")

    def test_an_index_that_cannot_be_read_is_left_alone(self):
        good = self.read("spool/spool.json")
        for text, says in ((good.replace('"version" : 1', '"version" : 2'), "version 2"),
                           (good[:200], "spool.json"), (good.replace("ready", "gone"), "job 1")):
            self.write("spool/spool.json", text)
            self.job("purge", "1", status=2, says=says)
            self.job("list", "--printer", self.refusing(), status=2, says=says)
            self.assertEqual(self.read("spool/spool.json"), text)

    def test_output_outlives_a_lost_index(self):
        (self.folder / "spool/spool.json").unlink()
        self.submit("A\n")
        self.assertEqual(self.jobs(), [(2,)])


if __name__ == "__main__":
    unittest.main()
