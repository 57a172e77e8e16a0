import runpy

import pytest

from tests.support import ROOT

installer = runpy.run_path(str(ROOT / "packaging/windows/installer.py"))


@pytest.fixture
def bundle(tmp_path):
    folder = tmp_path / "Işık Kütüphanesi" / "KunyeDesk"
    (folder / "_internal/iç").mkdir(parents=True)
    for name in ("kunyedesk.exe", "_internal/iç/a $0 ğ.txt"):
        (folder / name).write_text(name, encoding="utf-8")
    return folder


def test_the_uninstaller_names_each_file_and_empties_a_folder_before_removing_it(bundle):
    assert installer["removal"](bundle) == [
        r'Delete "$INSTDIR\kunyedesk.exe"',
        r'Delete "$INSTDIR\_internal\iç\a $$0 ğ.txt"',
        r'RMDir "$INSTDIR\_internal\iç"',
        r'RMDir "$INSTDIR\_internal"',
    ]


@pytest.mark.skipif(not installer["find_makensis"](), reason="NSIS is absent")
def test_the_installer_compiles_without_warnings_and_asks_for_no_rights(bundle):
    out = bundle.parent / "çıktı"
    made = installer["make_installer"](bundle, "1.2.3", out)
    assert list(out.iterdir()) == [made] == [out / "KunyeDesk-1.2.3-windows-setup.exe"]
    assert made.read_bytes().startswith(b"MZ")
    assert b'level="asInvoker"' in made.read_bytes()


def test_a_missing_nsis_is_named(bundle, monkeypatch):
    for name in ("PATH", "PROGRAMFILES", "PROGRAMFILES(X86)"):
        monkeypatch.setenv(name, str(bundle))
    with pytest.raises(SystemExit, match="needs NSIS"):
        installer["make_installer"](bundle, "1.2.3", bundle.parent)
