"""What is raised. The messages are those of the command."""

from pathlib import Path


class Error(Exception):
    """The base of all errors of partongrid."""


class SettingError(Error, ValueError):
    """A config key or an argument has a value that cannot be used."""

    key: str
    """The dotted key, such as `theory.masses`, or the argument's name."""


class FileError(Error):
    """A file or directory is not what it has to be."""

    path: Path
    line: int | None
    """The line of the fault, counted from 1."""


class IoError(Error, OSError):
    """The operating system refused an operation; `errno` has its reason."""

    path: Path

    def __reduce__(self) -> tuple[object, ...]:
        # Or `errno` would be lost on the way back from another process.
        return type(self), self.args, {**vars(self), "errno": self.errno}


class ConfigWarning(UserWarning):
    """Something may not be what the config's author meant."""


def setting_error(key: str, problem: str) -> SettingError:
    error = SettingError(f"{key}: {problem}")
    error.key = key
    return error
