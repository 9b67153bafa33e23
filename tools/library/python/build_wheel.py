"""Packs the vfdsim package as a wheel. Usage: build_wheel.py VERSION WHEEL

It is plain Python with no dependencies, so the build needs neither pip nor setuptools.
"""
import base64
import hashlib
import sys
import zipfile
from pathlib import Path


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def main(version: str, wheel: str) -> None:
    here = Path(__file__).resolve().parent
    about = f"vfdsim-{version}.dist-info"
    files = {f"vfdsim/{path.name}": path.read_bytes() for path in sorted((here / "vfdsim").iterdir()) if path.is_file()}
    files[f"{about}/LICENSE"] = (here.parents[2] / "LICENSE").read_bytes()
    files[f"{about}/METADATA"] = (f"Metadata-Version: 2.1\nName: vfdsim\nVersion: {version}\nLicense: MIT\n"
                                  "Summary: VFD controllers, over libvfdsim\nRequires-Python: >=3.9\n").encode()
    files[f"{about}/WHEEL"] = b"Wheel-Version: 1.0\nGenerator: vfdsim\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{about}/RECORD"] = f"{record}{about}/RECORD,,\n".encode()
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)


if __name__ == "__main__":
    main(*sys.argv[1:])
