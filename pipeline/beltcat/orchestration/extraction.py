"""Extract a document in a process of its own: pdfium is not thread-safe, and a bad PDF can crash it."""

import pickle
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

from beltcat.errors import BeltcatError
from beltcat.extract import extract
from beltcat.orchestration.children import exit_with_parent, start_child
from beltcat.printed import PrintedDocument


def extract_in_child(path: Path) -> PrintedDocument:
    with start_child(__name__, str(path), errors=subprocess.DEVNULL) as child:
        output = child.stdout.read() if child.stdout else b""
        child.wait()
    if child.returncode:
        raise BeltcatError(f"{path}: the reader crashed on this file (exit status {child.returncode})")
    result: PrintedDocument | BeltcatError = pickle.loads(output)
    if isinstance(result, BeltcatError):
        raise result
    return result


def _main(path: Path) -> None:
    exit_with_parent()
    result: PrintedDocument | BeltcatError
    try:
        with redirect_stdout(sys.stderr):
            result = extract(path)
    except BeltcatError as error:
        result = error
    pickle.dump(result, sys.stdout.buffer)


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
