"""Prints the man page, which is made from derpg's own --help: manual.py DERPG"""
import os
import re
import subprocess
import sys

ENDING = r""".SH EXAMPLES
.TP
.B derpg run orders.derpg \-\-keys orders.keys
Key a job from a script.
.TP
.B derpg export week32.imd:PROGRAM STOCK \-o stock.csv
Decode a data set on a diskette image, by the program that is stored with it.
.SH FILES
.TP
.I derpg.json
A folder's project file: its programs, mounts, code page and host.
.TP
.I ~/.config/derpg/workbench.ini
The window's settings.
.TP
.I share/derpg/examples
Example programs with their data. Copy one before running it, since a job writes beside its program.
.TP
.I share/doc/derpg
The manual, in Markdown."""


def ask(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8",
                          env={**os.environ, "LC_ALL": "C.UTF-8"}).stdout


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("…", "...")
    text = re.sub(r"`(.*?)`", r"\\fB\1\\fR", text)
    return "\n".join(r"\&" + line for line in text.splitlines())


def paragraph(text: str) -> str:
    """A list of terms and their meanings becomes tagged paragraphs; other text is filled."""
    lines = [line for line in text.splitlines() if not re.match(r"[A-Z][\w ]*:$", line)]
    rows = [re.match(r"  (\S.*\S) {2,}(\S.*)", line) for line in lines]
    if all(rows):
        return "\n".join(f".TP\n.B {roff(row[1])}\n{roff(row[2])}" for row in rows if row)
    return ".PP\n" + roff("\n".join(line.strip() for line in text.splitlines()))


def command_section(derpg: str, name: str, summary: str, printed: set[str]) -> str:
    """Paragraphs of plain text that an earlier command has printed are left out."""
    usage, *parts = ask(derpg, name, "--help").strip().split("\n\n")
    body = [paragraph(part) for part in parts
            if part != summary and not part.startswith("Help Options")]
    fresh = [part for part in body if part.startswith(".TP") or part not in printed]
    printed.update(body)
    return "\n".join([f".SS {roff(usage.splitlines()[1].strip())}", roff(summary), *fresh])


def main(derpg: str) -> None:
    _, summary, commands, closing = ask(derpg, "--help").strip().split("\n\n")
    more_help, statuses = closing.split("Exit status: ")
    print(f'.TH DERPG 1 "" "{ask(derpg, "--version").strip()}"\n.nh\n.ad l')
    print(".SH NAME\nderpg, derpg\\-workbench \\- develop and run IBM 5280 DE/RPG programs")
    print(".SH SYNOPSIS\n.B derpg\nCOMMAND [OPTION]...\n.br\n.B derpg\\-workbench\n[FILE|FOLDER]...")
    print(f".SH DESCRIPTION\n{roff(summary)}\n.B derpg\\-workbench\ndoes the same in a window,")
    print("and opens programs, their folders, diskette images and dumps.")
    print(paragraph(more_help))
    print(".SH COMMANDS")
    printed: set[str] = set()
    for name, purpose in re.findall(r"^  (\w+) .*  (\S.*)$", commands, re.MULTILINE):
        print(command_section(derpg, name, purpose, printed))
    print('.SH "EXIT STATUS"')
    for status, meaning in re.findall(r"(\d+) (.*?)(?:; (?=\d)|\.$)", " ".join(statuses.split())):
        print(f".TP\n.B {status}\n{roff(meaning[0].upper() + meaning[1:])}")
    print(ENDING)


if __name__ == "__main__":
    main(sys.argv[1])
