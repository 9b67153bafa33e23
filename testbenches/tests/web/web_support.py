"""What the tests of the WebAssembly build share. .ci/web runs them, and VFDSIM is the native program."""
import subprocess

from support import ROOT

WEB = ROOT / "build" / "web"
AVR_EXAMPLES = ROOT / "testbenches" / "examples" / "avr"


def build_for_uno(source, folder, *flags):
    """Returns the ELF file; the HEX file is beside it."""
    elf = folder / f"{source.stem}.elf"
    subprocess.run(["avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000", "-Os", "-std=gnu99", f"-I{AVR_EXAMPLES}", *flags,
                    source, "-o", elf], check=True)
    subprocess.run(["avr-objcopy", "-O", "ihex", elf, elf.with_suffix(".hex")], check=True)
    return elf
