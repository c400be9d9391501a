"""`fbc init` and `fbc schema`: what somebody needs to begin a spec."""

from contextlib import ExitStack
from pathlib import Path

from fbc.api.settings import StrPath
from fbc.model.codes import commands, output
from fbc.model.diagnostics import Diagnostic, InputError
from fbc.model.spelling import either
from fbc.platforms import PLATFORMS
from fbc.reader import schema_text


def init_spec(file: StrPath = "plant.yaml", *, platform: str = "generic") -> None:
    """Writes a short, commented spec. Raises `InputError` rather than overwrite anything."""
    path, text = Path(file), _starter(platform)
    try:
        with ExitStack() as undo:
            with path.open("xb") as created:
                undo.callback(path.unlink)
                created.write(text.encode())
            undo.pop_all()
    except FileExistsError:
        message, hint = f"{path} exists already", "give `fbc init` the name of a new file"
        raise InputError([Diagnostic(commands.FILE_EXISTS, message, hint=hint)]) from None
    except OSError as error:
        message = f"cannot write {path}: {error.strerror}"
        hint = "check that its folder exists, and that you may write there"
        raise InputError([Diagnostic(output.OUTPUT_FAILED, message, hint=hint)]) from None


def _starter(platform: str) -> str:
    if platform not in PLATFORMS:
        hint = f"choose {either([f'`{name}`' for name in PLATFORMS])}"
        message = f"there is no platform {platform}"
        raise InputError([Diagnostic(commands.BAD_USAGE, message, hint=hint)])
    return PLATFORMS[platform].starter()


def spec_schema() -> str:
    """The JSON Schema of a spec, as JSON text."""
    return schema_text()
