import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import nullcontext

import pytest
from packaging.utils import canonicalize_name

import bundle
import catalogues
import contents
import licences
import signing
import systems
import wine
from minquota.runtime.resources import resource
from minquota_gui.about import required_libraries


def entries(*paths):
    return [(path, path.rsplit("/")[-1], "BINARY") for path in paths]


def test_a_library_goes_only_if_nothing_that_stays_is_linked_to_it():
    links = {
        "libqgtk3.so": ["libgtk.so", "libglib.so"],
        "libgtk.so": ["libcairo.so"],
        "libqxcb.so": ["libQt6Core.so"],
        "libQt6Core.so": ["libglib.so"],
    }
    staying = entries(
        "PySide6/Qt/plugins/platforms/libqxcb.so", "libQt6Core.so", "libglib.so", "by-name.so"
    )
    going = entries("PySide6/Qt/plugins/platformthemes/libqgtk3.so", "libgtk.so", "libcairo.so")
    datas = [("libgtk.so", "elsewhere", "SYMLINK"), ("icon.png", "icon.png", "DATA")]
    pruned = contents.pruned(staying + going, datas, lambda source: links.get(source, []))
    assert pruned == (staying, datas[1:])


@pytest.mark.parametrize(
    ("path", "unused"),
    [
        (r"PySide6\plugins\platforms\qwindows.dll", False),
        (r"PySide6\plugins\styles\qmodernwindowsstyle.dll", False),
        (r"PySide6\plugins\tls\qschannelbackend.dll", True),
        (r"PySide6\opengl32sw.dll", True),
        ("ucrtbase.dll", True),
        ("api-ms-win-crt-math-l1-1-0.dll", True),
        (r"PySide6\translations\qtbase_pl.qm", False),
        ("PySide6/Qt/translations/qtbase_ja.qm", True),
        ("babel/locale-data/root.dat", False),
        ("babel/locale-data/de.dat", False),
        ("babel/locale-data/de_CH.dat", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", False),
        ("PySide6/Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so", True),
    ],
)
def test_each_systems_plugins_are_told_apart(path, unused):
    assert contents.is_unused(path) == unused


def test_tools_are_excluded_and_what_runs_is_not():
    excluded = set(contents.excluded_modules())
    assert {"pytest", "hypothesis", "readline"} <= excluded
    assert not {"minquota", "minquota_gui", "pandas", "yaml", "google", "PySide6"} & excluded


def test_the_parts_of_rich_that_the_terminal_uses_need_nothing_that_is_excluded():
    """The smoke test has no terminal, and so shows no progress."""
    sources = "".join(path.read_text("utf-8") for path in catalogues.source_files())
    parts = set(re.findall(r"from (rich\.\w+) import", sources))
    assert "rich.live" in parts
    code = f"import sys, {', '.join(parts)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not set(loaded) & set(contents.UNUSED_MODULES)


def test_every_copy_of_the_cpp_runtime_becomes_the_newest(tmp_path):
    current = tmp_path / "msvcp140.dll"
    current.touch()
    versions = {"python's": (14, 42), "Qt's": (14, 29), str(current): (14, 44)}
    mangled = (r"numpy.libs\msvcp140-263139962577.dll", "numpy's", "BINARY")
    binaries = [
        ("VCRUNTIME140.dll", "python's", "BINARY"),
        (r"PySide6\VCRUNTIME140.dll", "Qt's", "BINARY"),
        (r"PySide6\MSVCP140.dll", "Qt's", "BINARY"),
        mangled,
    ]
    assert set(systems.with_newest_cpp_runtime(binaries, tmp_path, versions.get)) == {
        ("vcruntime140.dll", "python's", "BINARY"),
        ("msvcp140.dll", str(current), "BINARY"),
        (r"PySide6\VCRUNTIME140.dll", "python's", "BINARY"),
        (r"PySide6\MSVCP140.dll", str(current), "BINARY"),
        mangled,
    }


def test_an_old_cpp_runtime_stops_the_build(tmp_path):
    with pytest.raises(SystemExit, match=r"No current msvcp140\.dll"):
        systems.with_newest_cpp_runtime(entries("msvcp140.dll"), tmp_path, lambda _: (14, 29))


@pytest.mark.parametrize("name", ["MinQuota-1.2.0.zip", "MinQuota-1.2.0.tar.gz"])
def test_the_archive_holds_the_folder_and_its_checksum_names_it(tmp_path, name):
    (tmp_path / "MinQuota").mkdir()
    (tmp_path / "MinQuota" / "minquota").write_text("program")
    archive = tmp_path / name
    bundle.pack(tmp_path / "MinQuota", archive)
    bundle.write_checksum(archive)
    shutil.unpack_archive(archive, tmp_path / "unpacked")
    assert (tmp_path / "unpacked" / "MinQuota" / "minquota").read_text() == "program"
    written = archive.with_name(f"{archive.name}.sha256").read_text().split()
    assert written == [hashlib.sha256(archive.read_bytes()).hexdigest(), archive.name]


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are for Linux")
def test_the_desktop_entry_names_the_program_wherever_it_lies(tmp_path):
    folder = tmp_path / "Łódź 100% $afe"
    (folder / "_internal" / "minquota_resources").mkdir(parents=True)
    shutil.copy(resource("icon.svg"), folder / "_internal" / "minquota_resources")
    for path in systems.desktop_files():
        shutil.copy(path, folder)
    environment = {**os.environ, "XDG_DATA_HOME": str(tmp_path / "data")}
    subprocess.run([folder / "add-to-menu.sh"], env=environment, check=True, capture_output=True)
    entry = (tmp_path / "data" / "applications" / "minquota.desktop").read_text("utf-8")
    assert [line for line in entry.splitlines() if line.startswith("Exec=")] == [
        rf'Exec="{tmp_path}/Łódź 100%% \\$afe/minquota-gui" %f'
    ]
    assert (tmp_path / "data" / "mime" / "packages" / "minquota.xml").exists()


def test_the_notices_for_windows_name_what_came_with_python(tmp_path):
    (tmp_path / "conda-meta").mkdir()
    for name, file in (("openssl", "libcrypto-3.dll"), ("tk", "tk86t.dll")):
        (texts := tmp_path / name / "info" / "licenses").mkdir(parents=True)
        (texts / "LICENSE").write_text(f"The terms of {name}")
        record = {"name": name, "version": "3", "license": "MIT", "files": [f"Library/bin/{file}"]}
        record["extracted_package_dir"] = str(tmp_path / name)
        (tmp_path / "conda-meta" / f"{name}.json").write_text(json.dumps(record))
    binaries = [("libcrypto-3.dll", str(tmp_path / "DLLs" / "libcrypto-3.dll"), "BINARY")]
    runtime, *of_tools, openssl = licences.windows_notices(binaries, tmp_path, tmp_path)
    assert [notice.name for notice in of_tools] == ["MinGW-w64", "NSIS"]
    assert "vcruntime140" in runtime.text
    assert (openssl.name, openssl.text) == ("openssl", "MIT\n\nThe terms of openssl")


def test_a_library_from_elsewhere_stops_the_build_for_windows(tmp_path):
    shim = ("icuuc.dll", str(tmp_path / "system32" / "icuuc.dll"), "BINARY")
    with pytest.raises(SystemExit, match=r"licence is unknown: .*icuuc\.dll"):
        licences.windows_notices([shim], tmp_path / "python", tmp_path / "python")


def test_wine_gets_the_locked_libraries_of_windows_and_all_that_minquota_needs():
    names = [requirement.split("==")[0] for requirement in wine.locked_requirements()]
    needed = {canonicalize_name(library.name) for library in required_libraries()}
    assert needed | {"pefile", "pyinstaller", "pytest"} <= set(names)
    assert names.count("numpy") == 1
    assert "macholib" not in names


@pytest.mark.parametrize(
    ("code", "works"),
    [
        ("open(argv[1], 'a').write(' signed')", True),
        ("open(argv[2], 'w').write('program signed')", True),
        ("pass", False),
        ("open(argv[2], 'w').write('half'); exit(1)", False),
    ],
)
def test_a_program_is_signed_or_the_build_stops(tmp_path, monkeypatch, code, works):
    (program := tmp_path / "Łódź 1.exe").write_text("program")
    command = f'"{sys.executable}" -c "from sys import *; {code}" {{file}} {{signed}}'
    monkeypatch.setenv(signing.COMMAND_VARIABLE, command)
    with nullcontext() if works else pytest.raises(SystemExit, match="did not sign"):
        signing.sign(program)
    assert program.read_text() == ("program signed" if works else "program")
