"""Input at and past the limits of docs/limits.md. What refusing it costs is in bench/limits.c."""
import json
import unittest

from harness import Case

MEGABYTE = 1 << 20


def program(length):
    return f"""\
     ZJ  DATA
     Z 1 MAIN       E                                 EOJ
     A          F ROWS        {length:4}          DEVICE(DISK D1)
     A          R ROW
     A            X              2
     C           MAIN      BEGSR
     C                     ENDSR
"""


class Limits(Case):
    def setUp(self):
        super().setUp()
        self.write("p.derpg", program(2))

    def load(self, csv, **expected):
        self.write("in.csv", csv)
        return self.derpg("import", "p.derpg", "ROWS", "in.csv", **expected)

    def refuse(self, csv, says):
        self.load(csv, status=2, says=says)
        self.assertEqual(self.names(), ["in.csv", "p.derpg"])

    def test_a_cell(self):
        self.refuse("X\nA\n" + "a" + "\u0301\u0316" * 1024,
                    "in.csv: row 3, column A (X): the cell is over the limit of 4096 bytes")
        self.refuse("X," + "\u00a0" * 2049 + "\n", "row 1, column B: the cell is over the limit")
        self.load("X\n" + "AB".ljust(4096))
        self.assertEqual(self.read("ROWS.txt"), "AB\n")

    def test_a_title_may_be_longer_than_a_cell(self):
        self.load("T" * 5000 + "\nX\nAB\n")
        self.assertEqual(self.read("ROWS.txt"), "AB\n")

    def test_columns(self):
        self.refuse("X\n" + "," * 16384, "row 2, column XFE: the row is over the limit of 16384")
        self.load("X" + "," * 16383 + "\nAB" + "," * 16383)
        self.assertEqual(self.read("ROWS.txt"), "AB\n")

    def test_rows_that_no_data_set_could_hold(self):
        self.write("p.derpg", program(1024))
        self.refuse("X\n" + "A\n" * 262145,
                    "in.csv: the file is over the limit of 262144 records of 1024 bytes")

    def test_faults_are_not_counted_without_end(self):
        self.refuse("X\n" + "ABC\n" * 9999, "and 9979 more")
        self.refuse("X\n" + "ABC\n" * 20000, "and at least 9980 more")

    def test_a_data_set_is_counted_before_it_is_read(self):
        self.write("p.derpg", program(1024))
        self.write("ROWS.txt", "\u4e00\n" + "\n" * 262144)
        self.derpg("export", "p.derpg", "ROWS", status=2,
                   says="ROWS.txt: the file is over the limit of 262144 records of 1024 bytes")

    def test_an_export_of_many_pieces_is_whole(self):
        values = [f'{chr(65 + i % 26)}"' for i in range(40000)]
        self.write("ROWS.txt", "\n".join(values) + "\n")
        self.derpg("export", "p.derpg", "ROWS", "-o", "out.json")
        self.assertEqual(json.loads(self.read("out.json")), [{"X": value} for value in values])
        self.load(self.derpg("export", "p.derpg", "ROWS").stdout)
        self.assertEqual(self.read("ROWS.txt").split(), values)

    def test_a_failed_export_leaves_the_old_file(self):
        self.write("out.csv", "old")
        self.derpg("export", "p.derpg", "ROWS", "-o", "out.csv", status=2,
                   says="there is no file ROWS.txt")
        self.assertEqual(self.read("out.csv"), "old")
        self.write("ROWS.txt", "AB\n")
        self.derpg("export", "p.derpg", "ROWS", "-o", "/dev/full", status=2, says="No space left")

    def test_files_that_are_too_large(self):
        for name, megabytes, command in [
            ("big.derpg", 16, ["compile", "big.derpg"]),
            ("big.csv", 16, ["import", "p.derpg", "ROWS", "big.csv"]),
            ("big.keys", 16, ["run", "p.derpg", "--keys", "big.keys"]),
            ("big.imd", 16, ["disk", "list", "big.imd"]),
            ("big.dump", 32, ["dump", "explain", "big.dump"]),
            ("ROWS.txt", 800, ["export", "p.derpg", "ROWS"]),
            ("derpg.json", 32, ["run", "p.derpg"]),
        ]:
            with self.subTest(name):
                with open(self.folder / name, "wb") as sparse:
                    sparse.truncate(megabytes * MEGABYTE + 1)
                said = self.derpg(*command, status=2).stderr
                self.assertRegex(said, f"{name}: .* {megabytes} MB")

    def test_a_test_is_not_recorded_beside_a_file_that_no_data_set_could_be(self):
        with open(self.folder / "FILM.txt", "wb") as sparse:
            sparse.truncate(4096 * MEGABYTE)
        self.derpg("run", "p.derpg", "--record", "test", status=2,
                   says="FILM.txt: the file is over the limit of 800 MB")

    def test_a_message_quotes_only_the_ends_of_a_great_deal_of_input(self):
        self.write("derpg.json", {"<" + "é" * 100000 + ">": 1})
        said = self.derpg("run", "p.derpg", status=2).stderr
        self.assertRegex(said, 'derpg.json: "<é{100,300} … é{100,300}>" is not known here')

    def test_a_reader_that_leaves_is_not_complained_of(self):
        self.write("ROWS.txt", "AB\n" * 100000)
        self.write("long.derpg", "     Z* A REMARK\n" * 10000 + program(2))
        for command in ["export", "p.derpg", "ROWS"], ["compile", "long.derpg", "--listing", "-"]:
            process = self.start(*command)
            process.stdout.close()
            self.assertEqual(process.stderr.read(), "")
            self.assertEqual(process.wait(), 2)


if __name__ == "__main__":
    unittest.main()
