"""Run by Windows Python: carries each pickled call through xlwings' DLL, as XLPy does."""

import os
import pickle
import sys
from pathlib import Path

from workbook.excel.connection import Connection


def serve():
    while line := sys.stdin.readline().strip():
        dll, command, folder, module, function, arguments = pickle.loads(bytes.fromhex(line))
        os.chdir(folder)
        try:
            answer = "", Connection(Path(dll), command).call(module, function, *arguments)
        except ConnectionError as error:
            answer = str(error), None
        print(pickle.dumps(answer).hex(), flush=True)


if __name__ == "__main__":
    serve()
