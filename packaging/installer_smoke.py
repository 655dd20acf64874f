"""`installer_smoke.py INSTALLER ZIP WINDOW_SMOKE PUBLISHED`, on Windows or under Wine.

Installs MinQuota, runs the smoke test on it, opens files as a double click does, upgrades it and
uninstalls it. The folder that it published is kept as PUBLISHED, for another system to verify.
"""

import ctypes
import os
import shutil
import subprocess
import sys
import tempfile
import time
import winreg
import zipfile
from collections.abc import Callable
from ctypes import wintypes
from pathlib import Path

import smoke
from minquota.runtime import system
from minquota.runtime.version import __version__
from smoke import Office, require

IN_APPS = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\MinQuota"
CLASSES = r"Software\Classes"
EXTENSIONS = (".minquota", ".pb")
PROGRAMS = Path(os.environ["LOCALAPPDATA"], "Programs", "MinQuota")
WINDOW = PROGRAMS / "minquota-gui.exe"
SHORTCUT = Path(os.environ["APPDATA"], r"Microsoft\Windows\Start Menu\Programs\MinQuota.lnk")
WM_CLOSE = 0x10

user32 = ctypes.WinDLL("user32")
user32.FindWindowW.restype = wintypes.HWND
user32.PostMessageW.argtypes = (wintypes.HWND, wintypes.UINT, wintypes.WPARAM, wintypes.LPARAM)


def main() -> None:
    installer, archive, window_smoke, published = map(Path, sys.argv[1:])
    require(
        not registered(IN_APPS, "DisplayName") and not PROGRAMS.exists(),
        "It would replace the MinQuota that is installed here. Uninstall that first.",
    )
    # Wine starts its desktop with the first window, and it would hold that program's pipes open.
    user32.GetDesktopWindow()
    with tempfile.TemporaryDirectory(prefix="minquota-smoke-") as scratch:
        office = Office(PROGRAMS, smoke.furnished_desk(Path(scratch)))
        with smoke.timed("install"):
            install(installer, archive)
        shutil.copy(window_smoke, PROGRAMS)
        smoke.run_steps(office)
        (PROGRAMS / window_smoke.name).unlink()
        shutil.rmtree(published, ignore_errors=True)
        shutil.copytree(office.desk / smoke.PUBLISHED, published)
        with smoke.timed("double_click"):
            double_click(office)
        # A user may save a project anywhere, even beside the program.
        project = PROGRAMS / "Wybory w Łodzi.minquota"
        project.write_bytes(b"the user's work")
        with smoke.timed("upgrade"):
            upgrade(installer, office)
        with smoke.timed("uninstall"):
            uninstall(project)
    shutil.rmtree(PROGRAMS)


def install(installer: Path, archive: Path) -> None:
    others = {extension: file_type(extension) for extension in EXTENSIONS}
    require(subprocess.call([installer, "/S"]) == 0, "The installer failed.")
    require(SHORTCUT.exists(), "The Start menu lacks MinQuota.")
    require(registered(IN_APPS, "DisplayVersion") == __version__, "Apps lacks MinQuota.")
    for extension in EXTENSIONS:
        if others[extension]:
            require(file_type(extension) == others[extension], f"It took over {extension}.")
        else:
            command = registered(rf"{CLASSES}\{file_type(extension)}\shell\open\command")
            require(command == f'"{WINDOW}" "%1"', f"A double click on {extension} runs {command}.")
    # The steps run only on what was installed, so the portable zip must hold the same.
    with zipfile.ZipFile(archive) as portable:
        for member in portable.infolist():
            path = PROGRAMS.parent / member.filename
            if not member.is_dir() and path.name != "register-file-type.cmd":
                is_same = path.exists() and path.read_bytes() == portable.read(member)
                require(is_same, f"The installer and the zip differ in {member.filename}.")
        packed = {PROGRAMS.parent / name for name in portable.namelist()}
    beyond = {path.name for path in PROGRAMS.rglob("*") if path not in packed}
    require(beyond == {"uninstall.exe"}, f"The zip lacks {beyond}.")


def double_click(office: Office) -> None:
    folder = office.desk / "Wybory w Łodzi"
    folder.mkdir()
    os.environ["MINQUOTA_HOME"] = str(office.desk)
    if "WINEPREFIX" in os.environ:
        let_wine_see_the_users_file_types()
    for extension in EXTENSIONS:
        if "MinQuota" in file_type(extension):
            path = folder / f"Głosy z Bałut{extension}"
            office.run("minquota", "convert", "company.pb", path)
            open_and_close(path)


def let_wine_see_the_users_file_types() -> None:
    """Windows merges them into HKEY_CLASSES_ROOT. Wine 8 has only the computer's there."""
    with winreg.OpenKey(winreg.HKEY_CURRENT_USER, CLASSES) as classes:
        root = wintypes.HKEY(winreg.HKEY_CLASSES_ROOT)
        ctypes.windll.advapi32.RegOverridePredefKey(root, wintypes.HKEY(classes.handle))


def open_and_close(path: Path) -> None:
    """The shell chooses the program. A window takes a file's name once it has read the file."""
    title = f"{path.name} – MinQuota"
    os.startfile(path)
    wait_until(lambda: user32.FindWindowW(None, title), f"No window opened {path.name}.")
    user32.PostMessageW(user32.FindWindowW(None, title), WM_CLOSE, 0, 0)
    wait_until(lambda: not system.is_in_use(WINDOW), "MinQuota goes on after its window closed.")


def upgrade(installer: Path, office: Office) -> None:
    of_old_version = PROGRAMS / "_internal" / "old.dll"
    of_old_version.touch()
    with office.start("minquota-gui") as running:
        status = subprocess.call([installer, "/S"])
        running.kill()
    require(status != 0 and of_old_version.exists(), "It upgraded a program that was running.")
    require(subprocess.call([installer, "/S"]) == 0, "The upgrade failed.")
    require(not of_old_version.exists(), "The upgrade left a file of the old version.")
    office.run("minquota", "inspect", "company.pb")


def uninstall(project: Path) -> None:
    subprocess.check_call(registered(IN_APPS, "QuietUninstallString"))
    # The uninstaller ends at once, and a copy of it does the work.
    wait_until(lambda: not registered(IN_APPS, "DisplayName"), "Apps still lists MinQuota.")
    left = list(PROGRAMS.rglob("*"))
    require(left == [project], f"In place of the user's project alone, it left {left[:5]}.")
    require(not SHORTCUT.exists(), "The Start menu still has MinQuota.")
    for extension in EXTENSIONS:
        require("MinQuota" not in file_type(extension), f"{extension} is still MinQuota's.")


def wait_until(condition: Callable[[], object], complaint: str) -> None:
    deadline = time.monotonic() + smoke.SECONDS_FOR_ONE_PROGRAM
    while not condition():
        require(time.monotonic() < deadline, complaint)
        time.sleep(0.2)


def file_type(extension: str) -> str:
    key = rf"{CLASSES}\{extension}"
    return registered(key) or registered(key, root=winreg.HKEY_LOCAL_MACHINE)


def registered(key: str, name: str = "", root: int = winreg.HKEY_CURRENT_USER) -> str:
    """Empty if the registry has no such value."""
    try:
        with winreg.OpenKey(root, key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except FileNotFoundError:
        return ""


if __name__ == "__main__":
    main()
