import os
import platform
import subprocess
import venv

import numba
import yaml

from gensort.study import conda
from gensort.study.installation import PACKAGE


def test_the_environment_pins_the_launchers_python_and_libraries(tmp_path):
    *plain, python, by_pip = yaml.safe_load(conda.write_environment(tmp_path).read_text())[
        "dependencies"
    ]
    assert "pip" in plain
    assert f"python={platform.python_version()}".startswith(f"{python}.")
    assert f"numba=={numba.__version__}" in by_pip["pip"]
    assert not [line for line in by_pip["pip"] if line.startswith("gensort")]


def test_the_post_deploy_script_installs_the_launchers_own_files(tmp_path):
    script = conda.write_environment(tmp_path / "it's here").with_suffix(".post-deploy.sh")
    venv.create(tmp_path / "env")
    env = {"PATH": f"{tmp_path / 'env/bin'}{os.pathsep}{os.defpath}"}
    subprocess.run(["sh", script], env=env, check=True)
    code = "from gensort.study.installation import *; print(PACKAGE, SCHEMA.is_file())"
    printed = subprocess.check_output(["python", "-c", code], env=env, cwd=tmp_path, text=True)
    (package,) = (tmp_path / "env").glob("lib/*/site-packages/gensort")
    assert printed == f"{package} True\n"
    assert (package / "version.py").read_bytes() == (PACKAGE / "version.py").read_bytes()


def test_a_change_in_the_launchers_code_makes_another_environment(tmp_path, monkeypatch):
    (package := tmp_path / "package").mkdir()
    monkeypatch.setattr(conda, "PACKAGE", package)
    texts = []
    for code in ("one = 1", "one = 1", "one = 2"):
        (package / "module.py").write_text(code)
        texts.append(conda.write_environment(tmp_path).read_text())
    assert texts[0] == texts[1] != texts[2]
