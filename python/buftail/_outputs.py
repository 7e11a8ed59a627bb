"""Care for the files that results are saved in."""
import contextlib
import os
import shutil

from buftail._errors import Error, UsageError


def spare_inputs(output: bytes, inputs: list[bytes]) -> None:
    if os.path.isfile(output) and any(os.path.exists(given) and os.path.samefile(output, given)
                                      for given in inputs):
        raise UsageError(f"{os.fsdecode(output)} is an input of this result; write to another file")


def replace_file(path: bytes, content: bytes) -> None:
    """As the library does it: the file is either whole or as it was."""
    target = os.path.realpath(path)
    is_special = os.path.exists(path) and not os.path.isfile(path)
    draft = path if is_special else b"%s.%s" % (target, os.urandom(6).hex().encode())
    try:
        with open(draft, "wb") as stream:
            if os.path.isfile(target):
                shutil.copymode(os.fsdecode(target), os.fsdecode(draft))
            stream.write(content)
        if not is_special:
            os.replace(draft, target)
    except OSError as cause:
        error = Error(f"cannot write {os.fsdecode(path)}: {cause.strerror}")
        error.status = "io_error"
        raise error from cause
    finally:
        if not is_special:
            with contextlib.suppress(OSError):
                os.unlink(draft)
