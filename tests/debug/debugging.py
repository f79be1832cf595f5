"""What the tests of `derpg debug` share."""
import re

from harness import Case

COUNT = """\
     ZJ  COUNT
     Z 1 MAIN       E                                 EOJ
     A          F CODES          2          NUMENT(3)
     A          T TAB            2
     C           MAIN      BEGSR
     C                     MOVEL'ALPHA'   NAME    8
     C           LOOP      TAG
     C                     ADD  1         N       30
     C                     EXSR SUM
     C           N         COMP 3                        20
     C           N         CABLT5         LOOP
     C                     Z-ADD7         R1      10
     C                     ENDSR
     C           SUM       BEGSR
     C                     ADD  1.25      TOTAL   52
     C                     ENDSR
** CODES
AA
BB
CC
"""

DIVIDE = """\
     ZJ  DIVIDE
     Z 1 MAIN       E                                 EOJ
     C           MAIN      BEGSR
     C                     Z-ADD9         A       30
     C                     EXSR SHARE
     C                     ENDSR
     C           SHARE     BEGSR
     C           A         DIV  B         B       30
     C                     ENDSR
"""


class DebugCase(Case):
    def setUp(self):
        super().setUp()
        self.write("count.derpg", COUNT)

    def session(self, commands, *arguments, program="count.derpg"):
        self.write("commands", commands + "\n")
        return self.derpg("debug", program, "--commands", "commands", *arguments)

    def says(self, commands, expected, *arguments, **program):
        """Compares the lines of output, with the place of each stop cut down to @line."""
        done = self.session(commands, *arguments, **program)
        self.assertNotIn(": error: ", done.stderr)
        short = re.sub(r"STOPPED AT SRC_REF: (\d+), SOURCE: \w+, PROC: [^,\n]+", r"@\1", done.stdout)
        self.assertEqual(short.splitlines(), expected)

    def refuses(self, command, wrong_part, message, **program):
        lines = self.session(command, **program).stderr.splitlines()
        self.assertIn(message, lines[0])
        self.assertEqual(lines[1][lines[2].index("^"):len(lines[2])], wrong_part, lines)
