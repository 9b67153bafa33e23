"""Nothing that a stand-in accepts is ignored in silence."""
import unittest
from pathlib import Path

from stand_in_audit import ignored_in_c, ignored_in_python

HERE = Path(__file__).resolve().parent
STAND_INS = HERE.parents[2] / "sim/mcu/host/stand_ins"


class Audit(unittest.TestCase):
    maxDiff = None

    def test_all_that_is_ignored_is_listed_with_its_reason(self):
        # vfdsim_left_out stands in for no platform. It makes up values, and all that it touches is reported.
        files = {path: path.read_text() for path in sorted(STAND_INS.glob("*/*.*")) if path.stem != "vfdsim_left_out"}
        ignored = ignored_in_c([text for path, text in files.items() if path.suffix in (".h", ".c", ".cpp")])
        ignored |= ignored_in_python({path.stem: text for path, text in files.items() if path.suffix == ".py"})
        lines = (HERE / "off_the_bus.txt").read_text().splitlines()
        listed = {word for line in lines if not line.startswith("#") for word in line.split()}
        self.assertEqual(sorted(ignored - listed), [], "simulate each, raise a doubt, or list it in off_the_bus.txt")
        self.assertEqual(sorted(listed - ignored), [], "these are listed, but are no longer ignored")

    def test_each_way_of_ignoring_in_c_is_found(self):
        for text, names in [
                ("void f(int a, int b) { g(a); /* b */ }", "f(b)"),
                ("void f(int a, int b) { (void)b; g(a, \"b\"); }", "f(b)"),
                ("void f(int a, const Pin&) { g(a); }", "f(unnamed)"),
                ("void f(int a, ...) { g(a); }", "f(...)"),
                ("void f(void (*run)(int, int), int a = 3) { g(a); }", "f(run)"),
                ("static inline int f(void) { return HAL_OK; }", "f()"),
                ("struct A { A(int a, int b) : a_(a) {} void f(int a) const override {} };", "A::A(b) A::f()"),
                ("template <typename... T> void f(T... pins) { g(); }", "f(pins)"),
                ("#define f(a, b) \\\n g(a)\n#define h(...) ((void)0)\n#define i(a, ...) g(a)", "f(b) h() i(...)"),
                ("#define f(a) do { (void)(a); } while (0)\n#define FAST", "f() FAST()"),
                ("typedef struct { int rate, mode; } S;\nvoid f(S* s) { s->mode = s->rate; }", ".mode"),
                ("#define f(a, ...) g(a, __VA_ARGS__)\nint h(int a) { if (a) { return g(a); } }", "")]:
            self.assertEqual(ignored_in_c([text]), set(names.split()), text)

    def test_each_way_of_ignoring_in_python_is_found(self):
        for text, names in [
                ("def f(a, *more, b=1, **rest): return g(a)", "m.f(more) m.f(b) m.f(rest)"),
                ("class A:\n def f(self, a):\n  'Text.'\n  pass\n def g(self): return 0", "m.A.f() m.A.g()"),
                ("extend(time, sleep=lambda count: wait(1))", "m.sleep(count)"),
                ("def f(self, rate): self.rate = rate", ".rate"),
                ("def f(self, a):\n def g(): return h(a)\n return g", "")]:
            self.assertEqual(ignored_in_python({"m": text}), set(names.split()), text)
