"""Runs the derpg that $DERPG names as a user would, in a folder of the test's own."""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DERPG = str(Path(os.environ.get("DERPG", ROOT / "build/app/derpg")).resolve())

# Keys a name and a quantity into OUT.
ENTRY = """\
     ZJ  ENTRY                                        TFILE(OUT)
     Z 1 REC       NE                       1
     A          F SCREEN         7          DEVICE(CRT)
     A          R REC
     A            NAME           3          CHECK(LC)
     A            QTY            3  0       TADD(*TOT1)
     A          F OUT            7          DEVICE(DISK D1)
"""

# Prints a line, and leaves fields, a table and an indicator.
BATCH = """\
     ZJ  BATCH
     Z 1 MAIN       E                                 EOJ
     A          F PAPER         40          DEVICE(PRINTER)
     A          R LINE
     A                                     1'DATE'
     A            TODAY          6  0      6
     A          F CODES          1          NUMENT(2)
     A          T TAB            1
     C           MAIN      BEGSR
     C                     Z-ADDUDATE     TODAY
     C                     Z-SUB12.5      PRICE   52
     C                     MOVEL'AB'      WORD    4
     C                     SETON                     20
     C                     WRITELINE
     C                     ENDSR
** CODES
A
B
"""

LOOP = """\
     ZJ  LOOP
     Z 1 MAIN       E                                 EOJ
     A          F PAPER         40          DEVICE(PRINTER)
     A          R LINE
     A                                     1'LOOPING'
     C           MAIN      BEGSR
     C                     WRITELINE
     C                     WRITELINE
     C           AGAIN     TAG
     C                     GOTO AGAIN
     C                     ENDSR
"""


def chaining(to, share="SHARE(N)"):
    """A job that adds one to N, prints it, and then starts the job `to`."""
    ending = f"EOJ({to})" if to else "EOJ"
    return f"""\
     ZJ  LINK                                         {share}
     Z 1 MAIN       E                                 {ending}
     A          F PAPER         40          DEVICE(PRINTER)
     A          R LINE
     A            N              3  0      1
     C           MAIN      BEGSR
     C                     ADD  1         N
     C                     WRITELINE
     C                     ENDSR
"""


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="derpg-cli-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            content = json.dumps(content)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def derpg(self, *arguments, status=0, keys="", says=None):
        done = subprocess.run([DERPG, *arguments], cwd=self.folder, input=keys, timeout=60,
                              capture_output=True, encoding="utf-8",
                              env={**os.environ, "G_DEBUG": "fatal-warnings"})
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        if says is not None:
            self.assertIn(says, done.stderr)
        return done

    def report(self, *arguments, **expected):
        self.derpg("run", *arguments, "--report", "report.json", **expected)
        return json.loads(self.read("report.json"))

    def start(self, *arguments):
        process = subprocess.Popen([DERPG, *arguments], cwd=self.folder, encoding="utf-8",
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process
